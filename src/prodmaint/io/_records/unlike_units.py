"""Say when one fit pools units that plainly differ, so that it suits none of them."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import NDArray

from prodmaint import lifetimes
from prodmaint.io._records.samples import Sample

# Among many components, some would be flagged by chance at the first level.
_LEVEL, _LEVEL_AMONG_MANY, _MANY = 0.01, 0.001, 10


def questions(
    label: str, fits: Mapping[str, lifetimes.Fit], samples: Mapping[str, Sample], unit: NDArray[Any]
) -> list[str]:
    """``unit`` holds the unit of each life."""
    level = _LEVEL if len(fits) <= _MANY else _LEVEL_AMONG_MANY
    unlike = []
    for name, sample in samples.items():
        owners = unit[sample.rows]
        if name not in fits or "" in owners or not 1 < len(set(owners)) < len(owners):
            continue
        chance, rates = lifetimes.compare_units(fits[name], owners, **sample.data)
        if chance <= level:
            ranked = sorted(rates, key=rates.__getitem__)
            extremes = f"{ranked[-1]} fails most often, and {ranked[0]} least"
            unlike.append(f"{name} ({extremes})" if name else extremes)
            if len(unlike) > _MANY:  # The test is slow where units differ.
                break
    if not unlike:
        return []
    named = "; ".join(unlike[:_MANY]) + ("; and more" if unlike[_MANY:] else "")
    return [
        f"{label}: the units differ by more than chance: {named}. One lifetime for them all suits "
        "none, and hides wear. To fit each on its own, add --by-unit."
    ]
