"""What all searches share: the best sequence so far, a budget, and the compiled costs."""
