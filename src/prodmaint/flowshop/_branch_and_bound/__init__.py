"""Branch and bound: `tree` runs the proof, and its compiled `kernels` bound the nodes."""
