"""Get the cells out of a file or a DataFrame, before anything is known of what they mean."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import delimited, faults, taillard
from prodmaint._reader.cells import Cell, Looks, cell
from prodmaint._reader.faults import TableError

Source = str | os.PathLike[str] | pd.DataFrame

_contents: ContextVar[dict[str, bytes]] = ContextVar("contents")


@dataclass(frozen=True)
class Grid:
    """One way to read a source: a sheet of a workbook, or a text file split at one separator."""

    label: str
    rows: Callable[[], Iterator[list[Cell]]]
    separator: str = ""
    first_row: int = 1
    """The number by which the user knows the first of the rows."""
    looks: Looks = field(default_factory=Looks)
    noun: str = "row"
    """What the user calls one of the rows."""
    shop: taillard.Shop | None = None
    """What a benchmark's text file said of its layout."""
    questions: tuple[str, ...] = ()
    sheet: str = ""


def grids(
    source: Source | Grid,
    role: str,
    encoding: str | None,
    shops: bool = False,
    jobs_as: str | None = None,
) -> list[Grid]:
    """Return the possible readings of a source. The content decides its kind, not the suffix.

    With ``shops``, a flow shop in Taillard's format counts too.
    """
    if isinstance(source, Grid):
        return [source]
    if isinstance(source, pd.DataFrame):
        return [Grid(f"the {role} table", lambda: _frame_rows(source), first_row=0)]
    if not isinstance(source, str | os.PathLike):
        raise InvalidInputError(role, source, "be a file's path or a DataFrame")
    label, sheet = split(os.fspath(source))
    data = content_of(label)
    if data.startswith(b"PK\x03\x04"):
        from prodmaint._reader.workbook import sheets

        found = sheets(data, label, sheet).items()
        return [
            Grid(f"{label}:{name}", rows, looks=looks, sheet=name) for name, (rows, looks) in found
        ]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise TableError(
            f"{label}: an old .xls workbook, or one with a password. Save it as a plain .xlsx."
        )
    text = delimited.decode(data, label, encoding)
    if shops and (listed := taillard.shops(text, label, jobs_as)):
        return [_shop(listed, label, sheet)]
    if sheet is not None:
        raise TableError(f"{label}: not a workbook, so it has no sheet {sheet!r}.")
    return [Grid(label, rows, mark) for mark, rows in delimited.splits(text, label).items()]


def _shop(listed: list[taillard.Shop], label: str, wanted: str | None) -> Grid:
    numbers, questions = [str(n + 1) for n in range(len(listed))], []
    if wanted is None and len(listed) > 1:
        questions.append(f"it holds {len(listed)} shops, and the first is used. {label}:2 is next")
    elif wanted is not None and wanted not in numbers:
        raise TableError(f"{label}: it has no shop {wanted!r}, but 1 to {len(listed)}.")
    shop = listed[numbers.index(wanted or "1")]
    if shop.guessed:
        questions.append(
            "it has as many jobs as machines, and each line is taken for a machine, as Taillard "
            "has it. If a line is a job, add --jobs-as rows; if not, --jobs-as columns"
        )
    rows = partial(iter, shop.rows)
    return Grid(label, rows, first_row=0, noun="job", shop=shop, questions=tuple(questions))


def split(label: str) -> tuple[str, str | None]:
    """Return a source's file, and its sheet if it names one."""
    if ":" in label and not os.path.exists(label):  # noqa: PTH110 (Path raises on long names.)
        path, _, name = label.rpartition(":")
        if path.lower().endswith((".xlsx", ".xlsm")) or os.path.isfile(path):  # noqa: PTH113
            return path, name
    return label, None


@contextmanager
def recorded_in(contents: dict[str, bytes]) -> Iterator[None]:
    """Keep each file that the block reads, by its path. A pipe could not be read again."""
    token = _contents.set(contents)
    try:
        yield
    finally:
        _contents.reset(token)


def content_of(label: str) -> bytes:
    try:
        with Path(label).open("rb") as file:
            data = file.read(faults.MOST_BYTES + 1)
    except OSError as error:
        raise TableError(f"{label}: {error.strerror}.") from None
    faults.check_limit(label, len(data), faults.MOST_BYTES, "bytes")
    _contents.get({})[label] = data
    return data


def _frame_rows(frame: pd.DataFrame) -> Iterator[list[Cell]]:
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame
    yield list(map(cell, frame.columns))
    for row in frame.itertuples(index=False, name=None):
        yield list(map(cell, row))
