"""Get the cells out of a file or a DataFrame, before anything is known of what they mean."""

import datetime
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from numbers import Real
from pathlib import Path

import numpy as np
import pandas as pd

from prodmaint._errors import InvalidInputError
from prodmaint.io import _faults, _text
from prodmaint.io._faults import TableError

Source = str | os.PathLike[str] | pd.DataFrame
Cell = str | float
"""Text, which is empty for a blank cell, or a number that a workbook or DataFrame holds as one."""


@dataclass(frozen=True)
class Grid:
    """One way to read a source: a sheet of a workbook, or a text file split at one separator."""

    label: str
    rows: Callable[[], Iterator[list[Cell]]]
    separator: str = ""
    first_row: int = 1
    """The number by which the user knows the first of the rows."""


def grids(source: Source, role: str, encoding: str | None) -> list[Grid]:
    """Return the possible readings of a source. The content decides its kind, not the suffix."""
    if isinstance(source, pd.DataFrame):
        return [Grid(f"the {role} table", lambda: _frame_rows(source), first_row=0)]
    if not isinstance(source, str | os.PathLike):
        raise InvalidInputError(role, source, "be a file's path or a DataFrame")
    label, sheet = os.fspath(source), None
    if ":" in label and not os.path.exists(label):  # noqa: PTH110 (Path raises on long names.)
        path, _, name = label.rpartition(":")
        if path.lower().endswith((".xlsx", ".xlsm")) or os.path.isfile(path):  # noqa: PTH113
            label, sheet = path, name
    data = _load(label)
    if data.startswith(b"PK\x03\x04"):
        from prodmaint.io._workbook import sheets

        return [Grid(f"{label}:{name}", rows) for name, rows in sheets(data, label, sheet).items()]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise TableError(
            f"{label}: an old .xls workbook, or one with a password. Save it as a plain .xlsx."
        )
    if sheet is not None:
        raise TableError(f"{label}: not a workbook, so it has no sheet {sheet!r}.")
    text = _text.decode(data, label, encoding)
    return [Grid(label, rows, mark) for mark, rows in _text.splits(text, label).items()]


def cell(value: object) -> Cell:
    """Bring a typed value into the reader's two kinds."""
    if isinstance(value, str):
        return value
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    if isinstance(value, Real):
        if value != value:
            return ""
        # Whole numbers become text, so that a long article number keeps all of its digits.
        return str(value) if isinstance(value, int | np.integer) else float(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)


def _load(label: str) -> bytes:
    try:
        with Path(label).open("rb") as file:
            data = file.read(_faults.MOST_BYTES + 1)
    except OSError as error:
        raise TableError(f"{label}: {error.strerror}.") from None
    _faults.check_limit(label, len(data), _faults.MOST_BYTES, "bytes")
    return data


def _frame_rows(frame: pd.DataFrame) -> Iterator[list[Cell]]:
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame
    yield list(map(cell, frame.columns))
    for row in frame.itertuples(index=False, name=None):
        yield list(map(cell, row))
