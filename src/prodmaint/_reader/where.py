"""``--where TITLE=A,B``: keep only the rows that have one of some values."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from prodmaint._reader.cells import Cell, trimmed
from prodmaint._reader.faults import first_few
from prodmaint._reader.hints import flag

_MOST_NAMED = 8


def matches(cells: list[Cell], typed: list[str]) -> tuple[list[bool], list[str]]:
    """Return which cells have one of the values, and the values that no cell has.

    Case and spacing do not count. A value that holds a comma may be typed whole, or in quotes.
    """
    keys = {cell: _key(cell) for cell in set(cells)}
    present = set(keys.values())
    wanted = {
        _key(value): value
        for text in typed
        for value in ([text] if _key(text) in present else _split(text))
    }
    absent = [value for key, value in wanted.items() if key not in present]
    return [keys[cell] in wanted for cell in cells], absent


def tally(cells: list[Cell]) -> str:
    """List a column's commonest values with their counts."""

    def with_count(value: tuple[str, int]) -> str:
        text, count = value
        return f"{text[:40]!r} ({count})" if text else f"blank ({count})"

    return first_few(Counter(map(trimmed, cells)).most_common(), _MOST_NAMED, with_count)


def keeping(title: str, values: Iterable[str]) -> str:
    """Write the flag that keeps the rows with these values."""
    quoted = (
        '"' + value.replace('"', '""') + '"' if not value or {",", '"'} & set(value) else value
        for value in values
    )
    return flag("where", f"{title}={','.join(quoted)}")


def _split(text: str) -> list[str]:
    return next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True))


def _key(cell: Cell) -> str:
    text = unicodedata.normalize("NFKC", trimmed(cell)).casefold()
    return re.sub(r"(?<=\d)\.0+$|\.$", "", " ".join(text.split()))
