"""Branch and price: `tree` sets the targets, and its compiled `kernels` solve the nodes."""
