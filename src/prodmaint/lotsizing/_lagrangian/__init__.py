"""Lagrangian relaxation: `subgradient` finds the multipliers, and `smoothing` makes a plan."""
