"""The figures of earlier releases that were wrong, and so need not be repeated."""

import pytest

# Up to 0.6.0 the intervals of a fit missed their level. For the stored records, their ends
# were off by up to a fifth.
INTERVALS = {"shape_low", "shape_high", "scale_low", "scale_high"}


def allowing_for_corrections(then):
    """Return stored values, with wider tolerances for those that have been corrected."""
    if isinstance(then, list):
        return [allowing_for_corrections(item) for item in then]
    if not isinstance(then, dict):
        return then
    return {
        key: pytest.approx(value.expected, rel=0.2)
        if key in INTERVALS
        else allowing_for_corrections(value)
        for key, value in then.items()
    }
