"""Simulated annealing: `chains` cools, and its compiled `kernels` move and value a plan."""
