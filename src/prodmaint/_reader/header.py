"""Find the header of a table: which reading of the source, which row, and which column is which."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

from prodmaint._reader import dates, titles, units
from prodmaint._reader.cells import is_rule, trimmed
from prodmaint._reader.delimited import SEPARATORS
from prodmaint._reader.faults import TableError
from prodmaint._reader.grid import Grid
from prodmaint._reader.numbers import is_missing, looks_numeric

_ROWS_SEARCHED, _COLUMNS_GUESSED = 50, 30


class Sought(NamedTuple):
    """The titles by which a header is known."""

    columns: Sequence[str]
    """The first is the one that identifies the rows."""
    roles: Collection[str]
    """Of other layouts. They, and their aliases, count for less."""
    expected: Collection[str]
    """Names from another table."""


def is_value(text: str) -> bool:
    return looks_numeric(text) or bool(dates.readings(text))


def key(title: str) -> str:
    """Reduce a title to what tells columns apart: "Set-up Cost (EUR)" and setup_cost agree."""
    title = re.sub(r"(?<=.)[(\[].{0,40}[)\]]$", "", unicodedata.normalize("NFKC", title))
    return re.sub(r"[\W_]+", "", title.casefold())


def nearest(title: str, candidates: Iterable[str], cutoff: float = 0.8) -> str | None:
    """Return the candidate of which the title may be a misspelling."""
    keys, typed = {key(candidate): candidate for candidate in candidates}, key(title)[:100]
    close = difflib.get_close_matches(typed, keys, 1, cutoff)
    close = close or [each for each in keys if each and sorted(each) == sorted(typed)]
    return keys[close[0]] if close else None


def locate(grids: Sequence[Grid], sought: Sought) -> tuple[Grid, int]:
    """Return the reading, and the position of the row in it, that is most like the header."""
    scored = [(_best_row(grid, sought), grid) for grid in grids]
    (score, position), grid = max(scored, key=lambda pair: pair[0][0])
    if position < 0:
        for _ in grid.rows():  # If it only seemed empty because it is damaged, this says so.
            pass
        raise TableError(f"{grid.label}: it is empty. It needs a header, and rows below that.")
    rivals = [other.label for (theirs, _), other in scored if theirs[:2] == score[:2] > (0, 0)]
    if not grid.separator and len(rivals) > 1:
        raise TableError(f"Several sheets could be this table. Name one: {', '.join(rivals)}.")
    return grid, position


def _best_row(grid: Grid, sought: Sought) -> tuple[tuple[bool, float, int, float], int]:
    """Score rows by known titles, then by width, and last by how well the rows below fit."""
    rows: list[list[str]] = []
    with suppress(TableError):
        for row in islice(grid.rows(), _ROWS_SEARCHED):
            rows.append(list(map(trimmed, row)))
    best: tuple[tuple[bool, float, int, float], int] = (False, -1, 0, 0), -1
    widest_text, above, in_data = 0, list[str](), False
    for position, cells in enumerate(rows):
        if not (filled := list(filter(None, cells))) or is_rule(cells):
            in_data = False
            continue
        keys = set(map(key, filled))
        has_subject = key(sought.columns[0]) in keys
        has_values = any(map(is_value, filled[:_COLUMNS_GUESSED]))
        # Numbers below a row of text as wide are data, whatever words stand beside them.
        is_titled = has_values and not has_subject and len(filled) <= widest_text
        below = [row for row in rows[position + 1 :] if any(row)]
        in_data = is_titled or _continues([above, cells, next(iter(below), [])], in_data, sought)
        is_below_titles = not has_values and _kinds(cells).items() < _kinds(above).items()
        if not is_below_titles:  # A row of units does not hide the titles above it.
            above = cells
        if in_data:
            continue
        cornered = _has_blank_corner(cells, rows[position + 1 : position + 2])
        cornered = cornered and not (is_below_titles and are_units(cells))
        if cornered:
            widest_text = max(widest_text, len(filled) + 1)
        elif not has_values:
            widest_text = max(widest_text, len(filled))
        matches = _matches(filled, keys, sought, cornered)
        as_wide = sum(len(row) == len(cells) for row in below)
        score = has_subject, matches, len(filled), as_wide / max(len(below), 1)
        if score[1:3] > best[0][1:3]:
            best = score, position
    return best


def _continues(rows: list[list[str]], in_data: bool, sought: Sought) -> bool:
    """Say whether the second of three rows is data, below its titles or below data like it."""
    above, cells, _ = rows
    upper, own = _kinds(above), _kinds(cells)
    if len(above) == len(cells) == 1 and set(above[0]) & set(cells[0]) & set(SEPARATORS):
        return True  # These are lines that another separator splits.
    known = set(map(key, [*sought.columns, *sought.expected]))
    hits = sum(key(cells[column]) in known for column in own)
    if set(own.values()) <= {"text"}:
        return in_data and not hits and own.items() <= upper.items()
    shared = own.keys() & upper.keys()
    # An index has no title, so the columns before the first title do not count.
    spanned = [column for column in own if column >= min(upper, default=0)]
    if hits > 1 or 2 * len(shared) <= len(spanned):
        return False
    if any(upper[column] not in ("text", own[column]) for column in shared):
        return False
    return not _has_values_as_titles(rows, in_data, sought)


def _has_values_as_titles(rows: list[list[str]], in_data: bool, sought: Sought) -> bool:
    """Periods, items and machines may have numbers or dates for titles."""
    above, cells, below = rows
    upper, own, lower = map(_kinds, rows)
    if names := [column for column in lower if below[column] in sought.expected]:
        return not any(cells[column] in sought.expected for column in names if column in own)
    if any(own[column] == "text" != lower[column] for column in own.keys() & lower):
        return not in_data
    if not cells[0] and lower.get(0) == "text":
        return not in_data
    if is_value(cells[0]) or {"number", "date"} <= set(own.values()):
        return False
    values = [cells[column] for column, kind in own.items() if kind != "text"]
    are_labels = len(set(values)) == len(values) > 1
    if are_labels and above[0] and (counts_off(values) or "number" not in own.values()):
        return True
    corner = key(cells[0])
    is_known = corner in map(key, sought.columns) or titles.names_rows(corner)
    return is_known and (upper.keys() != own.keys() or (are_labels and not in_data))


def is_data(header: Sequence[str], row: Sequence[str], names: Collection[str]) -> bool:
    """Say whether a header is like the row below it. ``names`` are those of another table."""
    if names:
        return header[0] in names and row[0] in names
    own, lower = _kinds(header), _kinds(row)
    if set(own.values()) <= {"text"} or min(lower, default=0) < min(own):
        return False
    if own.get(0) == "text" and len(header) > 2 and counts_off(header[1:]):
        return False
    return all(lower.get(column, kind) == kind for column, kind in own.items())


def are_units(cells: Sequence[str]) -> bool:
    filled = [text for text in cells if not is_missing(text)]
    return bool(filled) and all(units.parse(text) and not is_value(text) for text in filled)


def counts_off(texts: Sequence[str]) -> bool:
    """Say whether texts are whole numbers, each one more than the last."""
    if not all(re.fullmatch(r"\d{1,15}", text) for text in texts):
        return False
    return all(int(later) == int(text) + 1 for text, later in pairwise(texts))


def _kinds(cells: Sequence[str]) -> dict[int, str]:
    """Say what each of a row's first filled cells holds."""
    kinds = {}
    for column, text in enumerate(cells[:_COLUMNS_GUESSED]):
        if looks_numeric(text):
            kinds[column] = "number"
        elif not is_missing(text):
            kinds[column] = "date" if dates.readings(text) else "text"
    return kinds


def _matches(filled: list[str], keys: set[str], sought: Sought, cornered: bool) -> float:
    """Count the sought titles in a row. A misspelt one, or another layout's, counts for less."""
    known = set(map(key, sought.columns))
    matches = float(len(known & keys))
    if key(sought.columns[0]) in keys:
        matches += 0.5
    if cornered:
        matches += 0.25
    unknown = [title for title in filled[:_COLUMNS_GUESSED] if key(title) not in known]
    matches += len({nearest(title, sought.columns) for title in unknown} - {None}) / 2
    other_keys = list(map(key, unknown))
    matches += 0.6 * sum(
        any(each == role or titles.is_alias(role, each) for each in other_keys)
        for role in sought.roles
    )
    # One name alone may as well be the first cell of a row of data.
    names = len(keys.intersection(map(key, sought.expected)))
    return matches + names if matches or names > 1 else matches


def _has_blank_corner(cells: list[str], below: list[list[str]]) -> bool:
    """Say whether a row has a title for each column of the next, but for its name or index."""
    if len(cells) < 2 or cells[0] or not below or not below[0] or not below[0][0]:
        return False
    name, *numbers = filter(None, below[0])
    is_name = not is_value(name) or (name in ("0", "1") and not any(map(is_value, cells)))
    return (
        is_name and len(numbers) == len(list(filter(None, cells))) and any(map(is_value, numbers))
    )
