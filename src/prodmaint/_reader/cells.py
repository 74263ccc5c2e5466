"""The two kinds of value that a cell may hold, and what a sheet shows besides them."""

import datetime
import re
from collections.abc import Sequence
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd

Cell = str | float
"""Text, which is empty for a blank cell, or a number that a workbook or DataFrame holds as one."""
UNCALCULATED = "(a formula with no saved value)"
"""Ends the error value that stands in for such a cell, as #DIV/0! does for a division by 0."""


class Looks(NamedTuple):
    """Rows and columns are counted from 1."""

    merged: Sequence[tuple[int, int, int, int]] = ()
    """The first column and row, and the last, of each range."""
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: Sequence[range] = ()
    zeros: frozenset[tuple[int, int]] = frozenset()
    """The row and column of each formula whose saved 0 may never have been calculated."""
    totals: frozenset[int] = frozenset()
    """The rows that a table marks as its totals, or whose formula adds up the cells above."""


def trimmed(value: Cell) -> str:
    """Return a cell as text, without the spaces and invisible marks around it."""
    if not isinstance(value, str):
        return repr(value).removesuffix(".0")
    return value.strip().strip("\ufeff\u200b\u200e\u200f").strip()


def is_rule(row: Sequence[Cell]) -> bool:
    """Say whether a row is a line of dashes, as printed lists and Markdown have."""
    filled = [text for value in row if (text := trimmed(value))]
    return bool(filled) and all(re.fullmatch(r"[-=_*+:|─═ ]{3,}", text) for text in filled)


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
