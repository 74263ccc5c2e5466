"""Divide lives into the samples that are fitted: by component, by mode and perhaps by unit."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from prodmaint._reader import faults
from prodmaint._reader.numbers import is_missing

_MOST_COMPONENTS = 20_000


class Sample(NamedTuple):
    """The records of one fit."""

    unit: str
    """Empty where the units are pooled."""
    component: str
    mode: str
    rows: NDArray[np.intp]
    """Positions among the lives."""
    data: dict[str, Any]
    """The arguments of :func:`prodmaint.lifetimes.fit`."""

    @property
    def part(self) -> str:
        """What fails, on whichever unit."""
        return ": ".join(filter(None, (self.component, self.mode)))

    @property
    def name(self) -> str:
        return ": ".join(filter(None, (self.unit, self.part)))


def samples(lives: pd.DataFrame, label: str, repeated: bool, by_unit: bool) -> Iterator[Sample]:
    """Yield them in the order of their first rows."""
    owners = pd.DataFrame(index=range(len(lives)))
    owners["unit"] = lives["unit"].to_numpy() if by_unit else ""
    owners["component"] = lives["component"].to_numpy() if "component" in lives else ""
    positions: Any = owners.groupby(["unit", "component"], sort=False).indices
    faults.check_limit(label, len(positions), _MOST_COMPONENTS, "components")
    data = {c: lives[c].to_numpy() for c in ("time", "count", "entry", "lower") if c in lives}
    data["failed"] = (lives["event"] == "failed").to_numpy()
    modes = lives["mode"].to_numpy() if "mode" in lives else None
    work = 0
    for unit, component in owners.drop_duplicates().itertuples(index=False):
        rows = positions[unit, component]
        records = {column: values[rows] for column, values in data.items()}
        kinds = [] if modes is None else dict.fromkeys(modes[rows][records["failed"]])
        if modes is None or not (named := [mode for mode in kinds if not is_missing(mode)]):
            yield Sample(unit, component, "", rows, records)
            continue
        faults.check_limit(label, work := work + len(named) * len(rows), 10**8, "modes times rows")
        for mode in named:
            of_mode = _for_one_mode(records, modes[rows] != mode, repeated)
            yield Sample(unit, component, mode, rows, of_mode)


def _for_one_mode(records: dict[str, Any], other_mode: Any, repeated: bool) -> dict[str, Any]:
    """Count a failure in another mode as a survivor, or among repeated failures as nothing."""
    other = records["failed"] & other_mode
    changed = {"failed": records["failed"] & ~other}
    if repeated:
        changed["count"] = np.where(other, 0, records["count"])
    elif "lower" in records:
        passed = np.maximum(records["lower"], records["entry"])
        changed["time"] = np.where(other, passed, records["time"])
    return records | changed
