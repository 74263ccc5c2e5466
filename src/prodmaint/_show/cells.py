"""A table's cells as text, column by column. A value that recurs is written once."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from prodmaint._reader.calendar import spelt
from prodmaint._show.words import amount

Texts = NDArray[np.object_]
Writer = Callable[["pd.Index[Any]"], list[str]]

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# A number is taken to have only so many digits if it differs from that by no more than noise.
_DIGITS, _NOISE = 9, 1e-12


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey and a workbook cannot hold."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def tidy(values: ArrayLike, size: float = 0) -> NDArray[np.float64]:
    """Turn 58.400000000000006 into 58.4. For differences, give the ``size`` of their terms."""
    values = np.asarray(values, dtype=float)
    with np.errstate(all="ignore"):
        decimals = _DIGITS - 1 - np.floor(np.log10(np.abs(values)))
        scale = 10.0 ** np.nan_to_num(decimals).clip(0, 22)  # Only these powers are exact.
        short = np.rint(values * scale) / scale
        return np.where(
            abs(short - values) <= _NOISE * np.maximum(abs(values), size), short, values
        )


def written(frame: pd.DataFrame, write: Writer, blank: str = "") -> Texts:
    """Return a text for each cell, by applying a writer to the distinct values."""
    made = np.empty(frame.shape, dtype=object)
    # The columns of floats go together, since a table may have thousands.
    floats = np.array([kind == np.float64 for kind in frame.dtypes], dtype=bool)
    block = frame.loc[:, floats].to_numpy(np.float64)
    made[:, floats] = _written(pd.Series(block.ravel()), write, blank).reshape(block.shape)
    for place in np.flatnonzero(~floats).tolist():
        made[:, place] = _written(frame.iloc[:, place], write, blank)
    return made


def _written(column: "pd.Series[Any]", write: Writer, blank: str) -> Texts:
    values: Any
    if column.dtype == object and pd.api.types.infer_dtype(column) not in ("string", "empty"):
        # Values of several types cannot be told apart by equality, since 1 equals True.
        codes = np.where(column.isna(), -1, np.cumsum(column.notna()) - 1)
        values = pd.Index(column.dropna(), dtype=object, tupleize_cols=False)
    else:
        codes, values = column.factorize()
    return np.array([*write(values), blank], dtype=object)[codes]


def shown(values: "pd.Index[Any]") -> list[str]:
    """Write values for people to read."""
    if isinstance(values, pd.DatetimeIndex):
        return spelt(values)
    if values.dtype == np.float64:
        return list(map(amount, values.tolist()))
    return [printable(_shown(value)) for value in values.tolist()]


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_shown, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return amount(value) if isinstance(value, float) else str(value)


def joined(texts: Texts, before: str, between: str = "") -> str:
    """Return all cells in one text, with one separator before each row and one between cells."""
    step = 2 if between else 1
    spaced = np.empty((len(texts), step * texts.shape[1] + 2 - step), dtype=object)
    spaced[:, 2::2] = between
    spaced[:, 0], spaced[:, 1::step] = before, texts
    return "".join(spaced.ravel().tolist())


def numeric(frame: pd.DataFrame) -> list[bool]:
    return [pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes]
