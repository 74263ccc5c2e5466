"""The one reader behind every command. It notes each fault and reads on, to report all at once."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from itertools import compress, islice
from typing import Any, TypeVar

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._reader import conversion, dates, durations, faults, margins, titles, units, where
from prodmaint._reader.body import Body
from prodmaint._reader.cells import Cell, trimmed
from prodmaint._reader.column_units import ColumnUnits
from prodmaint._reader.faults import TableError
from prodmaint._reader.grid import Grid, Source, grids
from prodmaint._reader.header import Sought, is_data, key, locate
from prodmaint._reader.hints import Hints
from prodmaint._reader.numbers import FORMULA_ERROR, Notation, NumberError, is_missing
from prodmaint._reader.roles import Roles
from prodmaint._reader.transposed import transposed

T = TypeVar("T")
Check = Callable[[str, Any], Any]


class Table:
    """A table whose header has been found. Its first required column identifies the rows."""

    def __init__(
        self,
        source: Source | Grid,
        role: str,
        hints: Hints,
        required: Sequence[str],
        optional: Sequence[str] = (),
        *,
        most: int = faults.MOST_ROWS,
        expected: Sequence[str] = (),
        layouts: Sequence[str] = (),
        shops: bool = False,
        jobs_as: str | None = None,
        converter: conversion.Converter | None = None,
        plan_for: Collection[str] | None = None,
    ) -> None:
        """``expected`` are titles that the user chose, such as the items of a demand table.

        ``layouts`` are the roles of other layouts. With them, the caller decides which layout the
        table has, and then calls ``roles.require``. A table with a ``converter`` of its own does
        not share the command's units. A plan says which names it is a ``plan_for``; it may be
        empty.
        """
        columns = [*required, *optional]
        given = [title for _, title in hints.columns]
        sought = Sought(columns + given, layouts, expected[:10])
        found = grids(source, role, hints.encoding, shops, jobs_as)
        # A saved name may have the apostrophe that keeps its cell from being a formula.
        names = {mark + name for name in plan_for or () for mark in ("", "'")}
        grid, position = locate(found if plan_for is None else _plan_sheets(found), sought)
        above = [row for row in islice(grid.rows(), position) if any(map(trimmed, row))]
        if jobs_as == "columns" and grid.shop is None:
            grid, position = transposed(grid, position, required[0]), 0
        self.label, self.hints, self.subject = grid.label, hints, required[0]
        self.grid, self.header_row = grid, grid.first_row + position
        self.faults = faults.Faults(self.label, grid.noun)
        self.questions: list[str] = []
        self.doubts: dict[str, str] = {}
        """The questions about unclear columns, by the flag that leaves each out."""
        self.layout = ""
        """What the rows are, for the answer to say. By default, so many of the subject."""
        self.remarks: list[str] = []
        """What else the answer is to say of how the table was read."""
        self.left_out: list[str] = []
        self.body = Body(
            grid, position, faults.MOST_ROWS if hints.where else most, self.faults, names
        )
        self.titles, self.row_numbers = self.body.titles, self.body.numbers
        if self.faults and not self.row_numbers:
            self.faults.refused = True  # Every row is wider than the header, and that is the cause.
        if above and margins.complete(self.titles, above[-1]):
            above.pop()
        if above:
            self.left_out.append(f"{faults.counted(len(above), 'row')} above the header")
        self._take_units(bool(expected), names)
        self.roles = Roles(self.body, hints, self.faults, self.header_row, columns, expected)
        if self.subject not in self and not any(self.roles.titled(None, title) for title in given):
            self._check_header(expected or names)
        self._names: dict[str, int] = {}
        self._notation = Notation(self._texts, grid.separator == ";" and len(self.titles) > 1)
        self._drop_total(names)
        self._choose_rows()
        faults.check_limit(self.label, len(self.row_numbers), most, "rows")
        self.units = ColumnUnits(
            self.label,
            self.body,
            self.roles,
            converter or hints.converter,
            self.faults,
            self.header_row,
        )
        if not layouts:
            self.roles.require(required, optional)
        if not self.row_numbers and not self.faults and plan_for is None:
            self.refuse("the header has no rows below it")

    def __contains__(self, column: str) -> bool:
        return column in self.roles.positions

    def fault(self, row: int, message: str, kind: Hashable = None) -> None:
        self.faults.add(row, message, kind)

    def refuse(self, message: str) -> None:
        """Say that the layout is wrong or unclear, and nothing else about this table."""
        self.faults.refuse(self.header_row, message)

    def ask(self, message: str) -> None:
        """Note a doubt that the answer is to repeat, if there is an answer."""
        self.questions.append(message)

    def unclear(self, position: int, question: str, fatal: bool = True) -> None:
        """Ask about a column that may have to be left out. One suggestion covers all such."""
        ignoring = self.roles.flag(None, position)
        if fatal:
            self.faults.add(self.header_row, question, flag=ignoring)
        else:
            self.doubts[ignoring] = question
            self.ask(question)

    def cells(self, column: str | int) -> list[Cell]:
        """Look at a column, by role or position, without counting it as read."""
        position = column if isinstance(column, int) else self.roles.positions[column]
        return [row[position] for row in self.body.rows]

    def keep(self, kept: Sequence[bool]) -> None:
        """Leave out the other rows."""
        self.body.rows[:] = compress(self.body.rows, kept)
        self.row_numbers[:] = compress(self.row_numbers, kept)
        self.roles.forget_samples()

    def ask_which_rows(self, position: int, counted: Callable[[str], bool] | None = None) -> None:
        """Ask whether all rows count. The example keeps those ``counted``, or the commonest."""
        cells, title = self.cells(position), self.roles.titles[position]
        values = [text for text, _ in Counter(map(trimmed, cells)).most_common()]
        kept = list(filter(counted, values)) if counted else values
        example = where.keeping(title, kept if 0 < len(kept) < min(len(values), 9) else values[:1])
        self.roles.unread.discard(position)
        self.ask(
            f"which rows count? Column {title!r} has {where.tally(cells)}, and all are read. To "
            f"keep only some, name them, as in {example}. If all count, add "
            f"{self.roles.flag(None, position)}"
        )

    def values(
        self,
        column: str | int,
        read: Callable[[str, Cell], T],
        default: Any = None,
        blank: bool = False,
        advice: str = "",
    ) -> list[T]:
        """Read a column, by role or position. ``default`` stands in if it is absent or faulty.

        ``advice`` follows the fault of a missing value.
        """
        position = column if isinstance(column, int) else self.roles.positions.get(column)
        if position is None:
            return [default] * len(self.row_numbers)
        self.roles.unread.discard(position)
        self.roles.read.add(position)
        title = column if isinstance(column, str) else f"column {self.titles[position]!r}"
        cells = self.cells(position)
        found, wrong = dict.fromkeys(cells, default), {}
        for value in found:
            after = advice if advice and is_missing(value) else ""
            try:
                if value != "":
                    found[value] = read(title, value)
                elif not blank:
                    wrong[value] = f"{title} is blank{after}", "blank"
            except InvalidInputError as error:
                requirement = error.requirement + after
                advised = InvalidInputError(error.field, error.value, requirement, error.owner)
                wrong[value] = str(advised), requirement
            except NumberError as error:
                message = f"{title} is {str(value)[:80]!r}, {error}{after}"
                wrong[value] = message, error.reason + after
        if wrong:
            for number, value in zip(self.row_numbers, cells, strict=True):
                if value in wrong:
                    message, kind = wrong[value]
                    self.fault(number, message, (position, kind))
        return list(map(found.__getitem__, cells))

    def number(self, value: Cell, percent: bool = False, time: bool = False) -> float:
        """Read one cell as a number; a whole one as an int, for an error to show it as typed."""
        try:
            number = self._notation.read(value, percent) if isinstance(value, str) else value
        except NumberError as error:
            if not time or (seconds := durations.seconds(str(value))) is None:
                raise
            if not self.hints.time_unit:
                advice = "To read it as a duration, add --time-unit hours, minutes or days"
                raise NumberError(f"{error}. {advice}") from None
            number = seconds / units.SECONDS[self.hints.time_unit]
        if faults.LARGEST_NUMBER < abs(number) < math.inf:
            raise NumberError(f"but must be at most {faults.LARGEST_NUMBER:g} in size")
        return int(number) if number.is_integer() and abs(number) < 1e15 else number

    def numbers(
        self,
        column: str | int,
        check: Check = checks.non_negative,
        default: Any = math.nan,
        wanted: conversion.Dimension | None = None,
        advice: str = "",
    ) -> list[Any]:
        """Read a column of numbers, in the command's units.

        A cell may be blank only where the default means "none". A role says what the numbers
        measure, unless that is ``wanted``. A column that is given by position has a name for a
        title.
        """
        wanted = wanted or self.hints.converter.dimension(str(column))
        kinds = wanted.kinds if wanted else ()
        position = column if isinstance(column, int) else self.roles.positions.get(column)
        share = "share" in kinds and self.is_share(position)

        def read(title: str, value: Cell) -> Any:
            typed = value.removesuffix("%") if share and isinstance(value, str) else value
            return check(title, self.number(typed, time="time" in kinds))

        numbers = self.values(column, read, default, not default, advice)
        if wanted is None or position is None:
            return numbers
        return self.units.converted(position, numbers, wanted, isinstance(column, int))

    def is_share(self, position: int | None) -> bool:
        """Say whether a column's title has it in per cent."""
        measure = None if position is None else units.of_title(self.titles[position])
        return measure is not None and measure.top.kind == "share"

    def amounts(self, position: int) -> list[float]:
        """Return those cells of a column that are numbers, without counting it as read."""
        return margins.amounts(self.cells(position), partial(self.number, time=True))

    def words(self, column: str, meanings: Mapping[str, T], default: T, choices: str) -> list[T]:
        """Read a column in which each cell is one of some words, however it is capitalised."""

        def read(title: str, value: Cell) -> T:
            if (typed := word(value)) not in meanings:
                raise InvalidInputError(title, trimmed(value), f"be {choices}")
            return meanings[typed]

        return self.values(column, read, default)

    def dates(self, column: str, advice: str = "") -> tuple[list[datetime | None], str | None]:
        """Read a column of dates, and return the order of their parts too."""
        (found,), order = self.dates_of(column, advice=advice)
        return found, order

    def dates_of(
        self, *columns: str, optional: str = "", advice: str = ""
    ) -> tuple[list[list[datetime | None]], str | None]:
        """Read columns of dates that settle their order together. One may have gaps."""
        cells = (value for column in columns for value in self.cells(column))
        texts = [dates.without_time(trimmed(value)) for value in cells]
        order = self.hints.date_order or self._date_order(columns, texts)

        def read(title: str, value: Cell) -> datetime | None:
            return None if title == optional and is_missing(value) else date(order, title, value)

        found = [self.values(each, read, blank=each == optional, advice=advice) for each in columns]
        return found, order

    def names(self) -> list[str]:
        """Read the names of the rows, which must differ."""
        return self.distinct(self.values(self.subject, name, ""))

    def distinct(self, names: list[str]) -> list[str]:
        for number, each in zip(self.row_numbers, names, strict=True):
            if each and (first := self._names.setdefault(each, number)) != number:
                message = f"{self.subject} {each!r} is repeated from {self.grid.noun} {first}"
                self.fault(number, message, "repeated")
        return names

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Add the file and row to an error that a model raises about one of our rows."""
        try:
            yield
        except InvalidInputError as error:
            owners = {f"{self.subject} {each!r}": row for each, row in self._names.items()}
            if error.owner not in owners:
                raise
            raise TableError(f"{self.label}, row {owners[error.owner]}: {error}") from None

    def _take_units(self, of_names: bool, names: Collection[str]) -> None:
        """Move a first row of units into the titles, which may be those ``of_names``."""
        rows = self.body.rows
        if (found := margins.units_in(rows)) is None or trimmed(rows[0][0]) in names:
            return
        first, row = rows.pop(0), f"{self.grid.noun} {self.row_numbers.pop(0)}"
        self.remarks.append(f"{row} as the units of the titles")
        if margins.has_name(first):
            self.ask(f"{row} is read as units. If {first[0]!r} is a name, give it its numbers")
        for position, unit in found.items():
            title = self.titles[position]
            named, below = units.parse(units.label(title)), units.parse(unit)
            if named and below and named != below:
                self.fault(self.header_row, f"{title!r} names another unit than {row}, {unit!r}")
            self.titles[position] = margins.with_unit(title, unit, of_names)

    def _check_header(self, names: Collection[str]) -> None:
        """Refuse a file that starts with its data. A DataFrame has titles in any case."""
        if self.header_row and self.body.rows:
            first_row = list(map(trimmed, self.body.rows[0]))
            if is_data(self.titles, first_row, names):
                self.refuse(self.roles.headerless())

    def _date_order(self, columns: Sequence[str], by_row: list[str]) -> str | None:
        texts = list(dict.fromkeys(by_row))
        if not (found := dates.orders(texts)):
            return None
        order, *rivals = found
        spelt = [text for text in texts if order in dates.readings(text)]
        if any(each and not {order, ""} & each.keys() for each in map(dates.readings, texts)):
            return order  # The column mixes orders, and the cells of the other will be faults.
        if rivals == ["mdy"] and all(re.match(r"\d+\.", text) for text in spelt):
            self.ask("its dates are read with the day first. If not, add --date-order mdy")
        elif rivals:
            choices = " or ".join(found)
            column, place = divmod(by_row.index(spelt[0]), len(self.row_numbers))
            message = (
                f"{columns[column]} is {spelt[0]!r}, and no date in the column settles which part "
                f"is the day. Add --date-order {choices}"
            )
            self.fault(self.row_numbers[place], message)
        elif all(len(dates.readings(text).keys() - {"ymd"}) == 1 for text in spelt):
            days = [each[""].day for each in map(dates.readings, texts) if "" in each]
            if len(days) > 2 and max(days) <= 12:
                self.ask(
                    "only its dates with a day above 12 are text. Has a spreadsheet swapped the "
                    "day and the month in the others? Then export it again"
                )
        return order

    def _texts(self) -> Iterator[str]:
        positions = self.roles.positions
        names = {positions.get(each) for each in (self.subject, "unit") if each != "time"}
        for position in set(range(len(self.titles))) - names - self.roles.ignored:
            yield from (value for value in self.cells(position) if isinstance(value, str))

    def _choose_rows(self) -> None:
        for title, typed in self.hints.where.items():
            if not self.row_numbers or not (positions := self.roles.titled("=", title)):
                continue
            cells = self.cells(positions[0])
            kept, absent = where.matches(cells, typed)
            lacking = f"no row has {title} = {' or '.join(map(repr, absent))}"
            if not any(kept):
                self.refuse(f"{lacking}, as --where asks. It has {where.tally(cells)}")
                return
            if absent:
                self.ask(f"{lacking}, though --where names it. It has {where.tally(cells)}")
            self.keep(kept)
            if others := [cell for cell, each in zip(cells, kept, strict=True) if not each]:
                rows = faults.counted(len(others), self.grid.noun)
                self.left_out.append(f"{rows} whose {title} is {where.tally(others)}")

    def _drop_total(self, names: Collection[str]) -> None:
        """Leave out a last row that is called a total and is one; ask if it is only one of them."""
        rows = self.body.rows
        self.left_out += [f"the totals in row {number}" for number in self.body.totals[:5]]
        if more := self.body.totals[5:]:
            self.left_out.append(f"{len(more)} more totals")
        called = trimmed(rows[-1][0]) if len(rows) > 1 else ""
        named = titles.TOTAL.fullmatch(key(called)) is not None
        if called in names or not (named or (len(rows) > 3 and re.fullmatch(r"\D{3,}", called))):
            return
        adds_up = margins.adds_up(rows, partial(self.number, time=True), named)
        row = f"{self.grid.noun} {self.row_numbers[-1]}"
        if named and adds_up:
            rows.pop()
            self.row_numbers.pop()
            self.left_out.append(f"the totals in {row}")
            faults.warn(f"{self.label}, {row}: left out as a total.")
        elif named or adds_up:
            what = "sums no column" if named else "is the sum of the others"
            self.ask(
                f"{row} is called {called!r} and {what}. It is read like the rest. If it is a "
                "total, delete it"
            )


def _plan_sheets(sheets: list[Grid]) -> list[Grid]:
    """Prefer the sheet called plan, since our own workbooks have others with the same titles."""
    return [grid for grid in sheets if grid.sheet.casefold() == "plan"] or sheets


def word(value: Cell) -> str:
    """Reduce a word to what tells it from others."""
    typed = dates.folded(unicodedata.normalize("NFKC", trimmed(value)))
    return re.sub(r"[\s_]+|(?<=\w)-|(?<=\d)[.,]0+$|\.$", "", typed)


def date(order: str | None, title: str, value: Cell) -> datetime:
    found = dates.readings(text := trimmed(value), bare=True)
    if (day := found.get("") or found.get(order or "")) is None:
        if not found:
            raise InvalidInputError(title, text, "be a date, such as 2024-01-31")
        raise InvalidInputError(title, text, f"be a date in the order {order}, like the others")
    if not 1900 < day.year < 2200:
        raise InvalidInputError(title, text, "be a real date, not one that stands for none")
    return day


def name(title: str, value: Cell) -> str:
    """Read a name as typed, but for the apostrophe that keeps one from being a formula in a CSV."""
    text = re.sub(r"^'(?='*[=+\-@])", "", re.sub(r"[\r\n\t]+|[\xa0\u202f]", " ", trimmed(value)))
    if len(text) > faults.LONGEST_NAME:
        raise InvalidInputError(title, text, f"have at most {faults.LONGEST_NAME} characters")
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
        raise InvalidInputError(title, text, "hold no control characters")
    if FORMULA_ERROR.fullmatch(text):
        raise InvalidInputError(title, text, "be a name, not a formula's error")
    return unicodedata.normalize("NFC", text)
