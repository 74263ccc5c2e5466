"""What the tables of all plans have: names that must be the problem's, and marks for a PM."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence

from prodmaint import InvalidInputError
from prodmaint._reader import Cell, Hints, Source, Table, dates
from prodmaint._reader.cells import trimmed
from prodmaint._reader.columns import squeezed
from prodmaint._reader.header import key, nearest
from prodmaint._reader.numbers import is_missing
from prodmaint._reader.table import word
from prodmaint._reader.vocabulary import CELLS
from prodmaint._show import words
from prodmaint._show.cells import printable

_MARKS = dict.fromkeys(CELLS["pm"], True) | dict.fromkeys(CELLS["no_pm"], False)
_MOST_GUESSES = 20


class Names:
    """Finds a problem's names in a table's cells, whatever saving and editing did to them."""

    def __init__(self, subject: str, names: Iterable[str]) -> None:
        self.subject, self.names = subject, list(names)
        self._found: list[dict[object, str | None]] = [{} for _ in _FORMS]
        for found, form in zip(self._found, _FORMS, strict=True):
            for name in self.names:
                made = form(_plain(name))
                found[made] = None if made in found else name
        self._guesses = 0
        self._by_number: dict[object, str] = {}

    def as_saved(self) -> set[str]:
        return set(map(_plain, self.names))

    def find(self, cell: Cell) -> str | None:
        """Return the name that a cell stands for: as it is, or else by the first looser form."""
        typed = _plain(trimmed(cell))
        if self._by_number:
            return self._by_number.get(_as_spreadsheets_keep_it(typed))
        texts = [typed[1:], typed] if re.match(r"'+[=+\-@]", typed) else [typed]
        pairs = zip(self._found, _FORMS, strict=True)
        return next(
            filter(None, (found.get(form(t)) for found, form in pairs for t in texts)), None
        )

    def read(self, title: str, cell: Cell) -> str:
        if (name := self.find(cell)) is not None:
            return name
        self._guesses += 1
        guess = nearest(trimmed(cell), self.names[:2000]) if self._guesses < _MOST_GUESSES else None
        wanted = f"be one of the {self.subject}s"
        if guess and trimmed(cell).isdecimal() == guess.isdecimal():  # 10 may be J10, or J11.
            wanted += f" (did you mean {guess!r}?)"
        raise InvalidInputError(title, trimmed(cell), wanted)

    def check_numbers(self, table: Table, cells: Iterable[Cell], whole: bool) -> None:
        """Follow a plan that counts the names off, if it is ``whole``, and otherwise refuse it."""
        typed = {_as_spreadsheets_keep_it(trimmed(cell)) for cell in cells if not is_missing(cell)}
        count, first = len(self.names), 0 if 0 in typed else 1
        numbers = range(first, first + count)
        unknown = [number for number in typed if self.find(str(number)) is None]
        if not unknown or not typed <= set(range(count + 1)):
            return
        if len(unknown) < len(typed) and 0 not in unknown and not table.roles.is_numbered:
            return  # It has names, and some are wrong.
        counts = f"it counts the {self.subject}s from {first}"
        if whole and typed == set(numbers) and not self._are_numbered_otherwise():
            self._by_number = dict(zip(numbers, self.names, strict=True))
            table.ask(
                f"{counts}, so {first} is taken for {self.names[0]!r}, and {numbers[-1]} for "
                f"{self.names[-1]!r}. If that is wrong, write their names"
            )
        else:
            table.refuse(f"{counts}. Write their names instead: {words.listing(self.names, 3)}")

    def _are_numbered_otherwise(self) -> bool:
        """Among J2, J1 and J3, job 1 could be J1 as well as the first."""
        found = [re.findall(r"\d{1,15}", name) for name in self.names]
        numbers = [int(digits[-1]) for digits in found if digits]
        is_count = len(set(numbers)) == len(found) >= max(numbers, default=0)
        return is_count and numbers != sorted(numbers)

    def each_once(self, table: Table, whole: bool = True) -> list[str]:
        """Read the table's first role. If it is to be ``whole``, every name needs a row."""
        if table.subject in table:
            self.check_numbers(table, table.cells(table.subject), whole)
        listed = table.distinct(table.values(table.subject, self.read, ""))
        if whole:
            self.require_all(table, set(listed), "row")
        return listed

    def require_all(self, table: Table, present: Collection[str], place: str) -> None:
        if lacking := [repr(name) for name in self.names if name not in present]:
            message = f"there is no {place} for {self.subject} {words.listing(lacking, 10)}"
            table.fault(table.header_row, message)


def table_of(
    source: Source,
    hints: Hints,
    names: Names,
    required: Sequence[str],
    optional: Sequence[str] = (),
    results: Sequence[str] = (),
) -> Table:
    """Open a plan. The columns of ``results`` are those that we save beside the decisions."""
    table = Table(
        source, "plan", hints, required, optional, layouts=required, plan_for=names.as_saved()
    )
    theirs = set(map(key, results))
    table.roles.settled |= {p for p in table.roles.unread if table.roles.keys[p] in theirs}
    table.roles.unread -= table.roles.settled
    # A plan that names no jobs has no order of them.
    table.roles.require(required, optional, numbering=names.subject != "job")
    return table


def marks(table: Table, role: str | int) -> list[bool]:
    """Read a column in which PM marks a row."""
    return table.values(role, is_pm, False, blank=True)


def is_pm(title: str, cell: Cell) -> bool:
    if is_missing(cell) or word(cell) in _MARKS:
        return _MARKS.get(word(cell), False)
    raise InvalidInputError(title, trimmed(cell), "be PM or blank")


def check_order(table: Table) -> None:
    """Ask if a column of positions disagrees with the order of the rows, which is what counts."""
    for place, title in enumerate(table.roles.keys):
        if title == "position" and (numbers := table.amounts(place)) != sorted(numbers):
            table.ask(
                "the jobs are taken in the order of its rows, and not of its column "
                f"{table.titles[place]!r}. If that column is meant, sort the rows by it"
            )


def order_in_words(given: Sequence[str], best: Sequence[str]) -> str:
    moved = [n for n, (ours, theirs) in enumerate(zip(given, best, strict=True)) if ours != theirs]
    if not moved:
        return "Both plans run the jobs in the same order."
    first = moved[0]
    return (
        f"The best plan runs the jobs in the order {words.listing(best)}. That differs from yours "
        f"in {len(moved)} of the {len(given)} places, first in place {first + 1}, where you have "
        f"{given[first]}."
    )


def only_in(given: Sequence[str], best: Sequence[str], what: str) -> str:
    """Say what each plan has that the other lacks. ``what`` is such as "PM after"."""
    sentences = []
    for owner, own, other in ("yours", given, set(best)), ("the best plan", best, set(given)):
        if extra := [each for each in own if each not in other]:
            sentences.append(f"Only {owner} has {what} {words.listing(extra, 8)}.")
    return " ".join(sentences)


def _plain(text: str) -> str:
    """Return a text as it comes back from a saved table."""
    return unicodedata.normalize("NFC", printable(trimmed(text.replace("\r\n", "\n"))))


def _as_spreadsheets_keep_it(text: str) -> object:
    """They make 007 into 7, and 2026-01 into the first of that month."""
    if re.fullmatch(r"\d{1,15}([.,]0*)?", text):
        return int(re.split("[.,]", text)[0])
    is_month = re.fullmatch(r"\d{4}-\d\d", text)
    found = dates.readings(f"{text}-01" if is_month else text)
    return found.get("") or (next(iter(found.values())) if len(set(found.values())) == 1 else text)


_FORMS: list[Callable[[str], object]] = [str, squeezed, _as_spreadsheets_keep_it]
