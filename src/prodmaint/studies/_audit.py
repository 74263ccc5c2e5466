"""Hold a recorded study against values that have been computed again."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, Self

import pandas as pd

# A record keeps four decimals, and a value derived from its rounded ones can be a little further.
_ROUNDING = 2e-4
_DRIFT = 1e-5


def named(frame: pd.DataFrame, pattern: str) -> dict[str, float]:
    """Return a table's values by name. The pattern takes the keys of the row, then the column."""
    values: Any = frame.stack().dropna()
    return {pattern.format(*keys): value for keys, value in values.items()}


class Audit(NamedTuple):
    study: str
    recorded: int
    """The number of values in the record."""
    recomputed: int
    changes: list[str]

    @classmethod
    def of(
        cls,
        study: str,
        recorded: Mapping[str, float],
        fresh: Mapping[str, float],
        full: bool = False,
    ) -> Self:
        """Compare the values. In a ``full`` audit, each recorded one must also have come again."""
        changes = [
            f"{study} study, {name}: recorded as {recorded.get(name)}, and is now {value:.4f}"
            for name, value in fresh.items()
            if not math.isclose(
                recorded.get(name, math.nan), value, rel_tol=_DRIFT, abs_tol=_ROUNDING
            )
        ]
        if full:
            changes += [
                f"{study} study, {name}: recorded as {value}, and now has no value"
                for name, value in recorded.items()
                if name not in fresh
            ]
        return cls(study, len(recorded), len(fresh), changes)
