"""Beam search: `search` goes level by level, `guides` rank, and the `kernels` are compiled."""
