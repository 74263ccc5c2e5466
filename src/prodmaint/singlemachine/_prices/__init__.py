"""Dual prices of the jobs: `master` finds them, `bound` proves a least cost, `policy` plans."""
