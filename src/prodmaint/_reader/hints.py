"""What the user says about a command's tables, in answer to the reader's questions."""

import re
import shlex
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._reader import dates
from prodmaint._reader.conversion import Converter
from prodmaint._reader.units import TIME_UNITS, Unit

Pairs = Mapping[str, str] | Iterable[str] | None
"""A mapping, or texts of the form ``LEFT=RIGHT``."""
Titles = Iterable[str] | None


class Hints:
    """Shared by the tables of one command, since a title may be in any of them."""

    def __init__(
        self,
        encoding: str | None = None,
        column: Pairs = None,
        ignore: Titles = None,
        time_unit: str | None = None,
        date_order: str | None = None,
        where: Pairs = None,
    ) -> None:
        self.encoding = encoding
        self.columns = [(role.casefold(), title) for role, title in pairs("column", column)]
        self.ignored = [checks.text("ignore", title) for title in listed(ignore)]
        self.time_unit = time_unit and checks.one_of("time_unit", time_unit, TIME_UNITS)
        self.date_order = date_order and checks.one_of("date_order", date_order, dates.ORDERS)
        self.converter = Converter(Unit("time", time_unit) if time_unit else None)
        self.where: dict[str, list[str]] = {}
        """For each title, the values of the rows to keep, as they were typed."""
        for title, values in pairs("where", where):
            self.where.setdefault(title, []).append(values)
        self.used: set[tuple[str, str]] = set()
        """The pairs of role and title that a table has taken up; an ignored title has no role,
        and one that chooses rows has the role "="."""
        self.roles: dict[str, None] = {}
        """All that the tables have looked for."""


def pairs(field: str, given: Pairs) -> list[tuple[str, str]]:
    if isinstance(given, Mapping):
        return [
            (str(left).strip(), str(each).strip())
            for left, right in given.items()
            for each in (right if isinstance(right, list | tuple | set) else [right])
        ]
    found = []
    for text in listed(given):
        # A title may hold an equals sign, and so may a word.
        left, mark, right = (str.rpartition if field == "word" else str.partition)(str(text), "=")
        if not mark or not right.strip():
            form = {"word": "WORD=MEANING", "where": "TITLE=A,B"}.get(field, "ROLE=TITLE")
            raise InvalidInputError(field, text, f"have the form {form}")
        found.append((left.strip(), right.strip()))
    return found


def flag(name: str, value: str) -> str:
    """Write a flag as it would be typed."""
    value = "".join(c if c.isprintable() else "?" for c in " ".join(value.split())[:400])
    if re.fullmatch(r"[\w=.,/+-]+", value):
        return f"--{name} {value}"
    # Double quotes work in every shell, but not around everything.
    return f"--{name} " + (shlex.quote(value) if re.search(r'["$`\\!]', value) else f'"{value}"')


def listed(given: Any) -> list[Any]:
    """Return the values of a flag that may be repeated: none, one or several."""
    if given is None:
        return []
    return [given] if isinstance(given, str | date) else list(given)
