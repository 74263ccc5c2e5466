"""The units of one table's columns: found in titles or in a column of units, and applied."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from prodmaint._reader import durations, mismatch, titles, units, vocabulary
from prodmaint._reader.body import Body
from prodmaint._reader.cells import Cell, trimmed
from prodmaint._reader.conversion import RATE, TIME, Converter, Dimension, UnitError, dimension
from prodmaint._reader.faults import Faults
from prodmaint._reader.roles import Roles
from prodmaint._reader.units import Measure, Unit

LIFETIME_ROLES = ("scale", "age", "oldest_age")
_LAST_LETTER = re.compile(r"[\W_]([^\W\d_])[)\]]?$")
_UNIT_ENDING = re.compile(f"({'|'.join(vocabulary.TITLES['unit_ending'])})$")


class ColumnUnits:
    def __init__(
        self, label: str, body: Body, roles: Roles, converter: Converter, faults: Faults, row: int
    ) -> None:
        self._label, self._body, self._roles = label, body, roles
        self.converter, self._faults, self._row = converter, faults, row
        self.times: dict[int, list[Unit]] = {}
        """For each column of times or rates that was read, the units of time that it names."""
        self.others: dict[str, None] = {}
        """The other units that were named."""
        self.questions: list[str] = []
        self._rates: set[int] = set()
        self._by_cell: dict[int, list[Measure | None]] = {}
        self.by_row = next(filter(self._names_units, roles.free()), None)
        """The position of a column that gives each row's unit of time."""
        self.explained: set[int] = set()
        """The columns of which the caller says itself how calendar time became running time."""
        if self.by_row is not None:
            roles.unread.discard(self.by_row)

    def converted(
        self, position: int, numbers: list[Any], wanted: Dimension, is_name: bool = False
    ) -> list[Any]:
        """Bring a column's numbers into the command's units. None stays as it is."""
        title = self._roles.titles[position]
        measures = self._by_cell[position] = self._measures(position, wanted, is_name)
        factors = {}
        for measure in dict.fromkeys(measures):
            try:
                factors[measure] = self.converter.factor(
                    measure, wanted, f"column {title!r} of {self._label}"
                )
            except UnitError as error:
                self._faults.add(self._row, f"column {title!r} has a unit {error}")
                return numbers
        named = [unit for measure in factors if measure for unit in (measure.top, *measure.per)]
        self._note(position, wanted, named)
        self._ask_if_mismatched(position, wanted)
        may_have_durations = "time" in wanted.kinds
        if set(factors.values()) <= {1} and not (may_have_durations and named):
            return numbers
        cells = [row[position] for row in self._body.rows]
        by_cell = self._duration_factors(cells, title, named) if may_have_durations else {}
        converted = []
        for number, cell, measure in zip(numbers, cells, measures, strict=True):
            factor = factors[measure]
            if cell in by_cell:
                amount = units.amount(measure)
                factor = by_cell[cell] / (amount.factor if amount else 1)
            converted.append(None if number is None else _rounded(number, factor))
        return converted

    def amounts_timed(self, position: int) -> list[Unit | None]:
        """Return the goods that each time in a converted column was for, such as 100 pieces."""
        measures = self._by_cell[position]
        amounts = {measure: units.amount(measure) for measure in set(measures)}
        return [amounts[measure] for measure in measures]

    def of_row(self, row: int, title: str, role: str, numbers: Sequence[Any]) -> list[Any]:
        """Convert a row whose first cell is its title, as "Capacity (h)" is among items as rows."""
        try:
            where, wanted = f"row {title!r} of {self._label}", dimension(role) or TIME
            factor = self.converter.factor(units.of_title(title), wanted, where)
        except UnitError as error:
            self._faults.add(row, f"{title!r} has a unit {error}")
            factor = 1
        return [None if number is None else _rounded(number, factor) for number in numbers]

    def in_words(self) -> str:
        """Say which unit of time the table was read in, as in "in hours (from days)"."""
        if not self.times:
            return ""
        if (unit := self.converter.time_unit) is None:
            return "in no named unit of time"
        named = dict.fromkeys(each for found in self.times.values() for each in found)
        if not named:
            return f"taken to be in {unit}"
        others = " and ".join(str(each) for each in named if each != unit)
        return f"in {unit} (converted from {others})" if others else f"in {unit}"

    def doubts(self) -> Iterator[str]:
        """Ask about a column whose numbers are taken as they are, beside ones with a unit."""
        yield from dict.fromkeys(self.questions)
        unit, seen = self.converter.time_unit, self.converter.seen["time"]
        changed = any(each != unit for found in self.times.values() for each in found)
        of_a_fit = self._is_of_a_fit()
        for position, found in self.times.items():
            title = self._roles.titles[position]
            # Several words in brackets, as in (north hall), are no unit that we lack.
            odd = (changed and not of_a_fit) or len(units.label(title).split()) == 1
            odd = odd and not (
                position in self._rates and str(unit) == "hours"
            )  # As the guide has it.
            if not found and seen and odd and self._roles.is_plain(position):
                yield (
                    f"column {title!r} names no unit of time that is known here, and is taken "
                    f"to be in {unit}. If it is not, end its title with its unit, as in (h)"
                )

    def unexplained(self) -> Iterator[list[Unit]]:
        return (found for position, found in self.times.items() if position not in self.explained)

    def of_lifetimes_alone(self) -> bool:
        """Say whether nothing in the table names a unit of time but its lifetimes."""
        of_lifetimes = {self._roles.positions.get(role) for role in LIFETIME_ROLES}
        return all(position in of_lifetimes for position, found in self.times.items() if found)

    def _note(self, position: int, wanted: Dimension, named: list[Unit]) -> None:
        """Keep the units that a column names, for the answer to say."""
        if wanted == RATE:
            self._rates.add(position)
        if wanted in (TIME, RATE):
            self.times[position] = [unit for unit in named if unit.kind in ("time", "usage")]
        if named and not self.times.get(position):
            self.others[" per ".join(filter(None, map(_singular, named)))] = None

    def _ask_if_mismatched(self, position: int, wanted: Dimension) -> None:
        """A unit that can be converted may still be the wrong one, as a sum is for a rate."""
        title = self._roles.titles[position]
        for role, taken in self._roles.positions.items():
            if taken == position and (seems := mismatch.of_role(role, wanted, title)):
                self.questions.append(
                    f"column {title!r} seems to be {seems}, but is read as {role}, which is "
                    f"{wanted.words}. If it is that, say so in its title. If not, convert it"
                )

    def _duration_factors(
        self, cells: list[Cell], title: str, named: list[Unit]
    ) -> dict[Cell, float]:
        """A cell such as "90 min" has its own unit, and was converted when it was read."""
        return {
            cell: self._clock_factor(cell, title, named)
            for cell in set(cells)
            if isinstance(cell, str) and durations.seconds(cell.rstrip("+")) is not None
        }

    def _measures(self, position: int, wanted: Dimension, is_name: bool) -> list[Measure | None]:
        """Return each row's unit."""
        title, rows = self._body.titles[position], self._body.rows
        if is_name and wanted != TIME:
            return [None] * len(rows)  # An item's name is its own, brackets and all.
        of_title = self._of_machine(title) if is_name else units.of_title(title)
        if wanted != TIME or self.by_row is None or not self._governs(position):
            return [of_title] * len(rows)
        typed = [trimmed(row[self.by_row]) for row in rows]
        found = {text: _time_in(text) for text in set(typed)}
        for number, text in zip(self._body.numbers, typed, strict=True):
            if text and found[text] is None:
                self._faults.add(number, f"the unit {text[:40]!r} is none that is known here")
            elif text and of_title and of_title != found[text]:
                message = f"its unit is {text!r}, but the title {title!r} names another"
                self._faults.add(number, message)
        return [found[text] or of_title for text in typed]

    def _of_machine(self, title: str) -> Measure | None:
        """In a machine's name, "(200 t)", "(3D)" and one letter of a series are no units."""
        if (found := units.of_title(title, is_name=True)) is None:
            return None
        if not found.per and found.top.kind in ("goods", "none"):
            return None
        if f"{found.top.factor:e}"[:8] != "1.000000":
            return None
        if (letter := _LAST_LETTER.search(title)) and letter[1].isascii() and not found.per:
            letters = {each[1] for each in map(_LAST_LETTER.search, self._body.titles) if each}
            return found if letters <= set("hHsdjm") and letter[1] != "m" else None
        return found

    def _names_units(self, position: int) -> bool:
        """Say whether a column gives each row's unit of time. A "unit" may also be a machine."""
        key, cells = self._roles.keys[position], self._roles.sample(position)
        if not cells or not titles.UNITS.fullmatch(key):
            return False
        return key == "timeunit" or all(_time_in(t) and t not in "DHJSWY" for t in cells)

    def _is_of_a_fit(self) -> bool:
        found = self.by_row is not None and self._roles.keys[self.by_row] == "timeunit"
        return found and "shape" in self._roles.positions

    def _governs(self, position: int) -> bool:
        """A column of units may be for one column, or beside lifetimes for those alone."""
        roles = self._roles
        if self._is_of_a_fit():
            rival = titles.FITTED.fullmatch(roles.keys[position])
            return bool(rival) or position in map(roles.positions.get, LIFETIME_ROLES)
        subject = _UNIT_ENDING.sub("", roles.keys[self.by_row or 0])
        return subject == roles.keys[position] or subject not in {*roles.keys} - {""}

    def _clock_factor(self, cell: str, title: str, named: list[Unit]) -> float:
        """A cell such as 1:30 was read as hours and minutes. Its title may say otherwise."""
        if cell.count(":") != 1:
            return 1.0
        if re.search(r"(?<![:\w])(mm?|min):(ss?|se[ck])", title.casefold()):
            return 1 / 60
        if any(unit.base in ("minutes", "seconds") for unit in named):
            self.questions.append(
                f"in column {title!r}, a time such as 1:30 is read as hours and minutes. For "
                "minutes and seconds, write its unit of time as mm:ss"
            )
        return 1.0


def _time_in(text: str) -> Measure | None:
    found = units.parse(text)
    if found is None or found.top.kind not in ("time", "usage"):
        return None
    return found if all(unit.kind == "goods" for unit in found.per) else None


def _singular(unit: Unit) -> str:
    if unit.kind == "none":
        return ""
    return str(unit) if unit.factor != 1 else units.one(unit)


def _rounded(number: float, factor: float) -> float:
    """Drop the last bit's noise, so that 90 minutes are 1.5 hours."""
    return number if factor == 1 else float(f"{number * factor:.15g}")
