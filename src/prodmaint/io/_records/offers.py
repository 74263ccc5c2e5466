"""Where a table's structure fits several layouts, ask which, and show the lives that each gives."""

from collections.abc import Callable, Iterator
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
import pandas as pd

from prodmaint import ProdmaintError
from prodmaint._reader import Table, TableError, titles, units
from prodmaint._reader.hints import flag
from prodmaint._show import words
from prodmaint.io._records import event_column, event_words, structure
from prodmaint.io._records.layouts import LAYOUTS
from prodmaint.io._records.lives import lives_of

MOST_ROWS = 25_000
"""A longer table is tried on its first rows, since each offer reads it again."""
_SETTLING = {"date", "installed", "ended", "lower", "upper", "entry"}


class Offer(NamedTuple):
    """One way to read a table, as the flags that declare it."""

    layout: str
    columns: dict[str, int]
    """By role; one that has none, under "", is ignored."""
    time_unit: str | None = None
    repeated: bool = False


class Offers:
    """Made before a table's layout is guessed, while its columns have no roles yet."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._titled = {role: structure.titled(table, role) for role in ("unit", "time", "date")}
        self._dated, self._times = structure.dated(table), structure.times(table)
        self._series = None
        names = [column for column in structure.groups(table) if column not in self._times]
        self._owners: list[dict[str, int]] = [{}]
        if len(names) == 1 and not self._titled["unit"]:
            self._owners = [{"unit": names[0]}, {"": names[0]}]
        self._offers: list[Offer] = []
        if len(table.row_numbers) < 2 or table.faults.refused:
            return
        self._series = self._find_series()
        if not _SETTLING & {role for role, _ in table.hints.columns}:
            self._offers = list(self._with_dates() if self._dated else self._two_ages())

    def ask(self, frame: pd.DataFrame, read: Callable[[Offer], pd.DataFrame]) -> None:
        """Add the question to the table's faults, or else to the ``frame`` that the guess gave.

        There it waits for the fit, since ``--repeated`` answers it.
        """
        table = self._table
        offers = self._offers if table.faults or self._is_in_doubt() else []
        if self._series and ("time" in table or table.faults or offers):
            offers = [*self._running_on(*self._series), *offers]
        lines, failed = self._tried(offers, read)
        # A refusal that comes again under a declared layout is about something else.
        reasons = tuple(table.faults.sentences())
        if table.faults.refused and any(fault.startswith(reasons) for fault in failed.values()):
            return
        unfit = []
        if self._dated or self._series or not lines:
            for layout, fault in failed.items():
                unfit.append(f"Not as {layout}: {fault.removeprefix(f'{table.label}, ')}")
        if table.faults.refused and not lines:
            table.faults.advise("\n  ".join([".", *unfit]) if unfit else "")
        elif table.faults.refused:
            table.faults.refused = False
            table.refuse(self._question("which layout does it have?", lines + unfit))
        elif table.faults and lines:
            table.fault(table.header_row, self._question("it may have another layout.", lines))
        elif len(lines) > 1:
            plain = self._is_plainly_a_series(frame)
            lead = "which layout does it have?"
            if not plain:
                lead += f" It is read as {'a log' if 'date' in table else 'ages'}."
            question = f"{table.label}: {self._question(lead, lines + unfit)}"
            frame.attrs["which_layout"] = question, plain
            table.roles.unread -= {column for offer in offers for column in offer.columns.values()}

    def _question(self, lead: str, lines: list[str]) -> str:
        if len(self._table.row_numbers) > MOST_ROWS:
            lead += f" The lives below are those of its first {MOST_ROWS:,} rows."
        return "\n  ".join([f"{lead} Add the flags of the right line:", *lines])

    def _tried(
        self, offers: list[Offer], read: Callable[[Offer], pd.DataFrame]
    ) -> tuple[list[str], dict[str, str]]:
        """Return a line for each offer that gives lives, and why each other layout gives none."""
        lines, fitting = [], set()
        failed: dict[str, str] = {}
        for flags, offer in {self._flags(offer): offer for offer in offers}.items():
            try:
                lives = lives_of(read(offer), offer.repeated)
            except ProdmaintError as error:
                fault = error.faults[0] if isinstance(error, TableError) else str(error)
                failed.setdefault(offer.layout, fault)
                continue
            if not (lives.frame["event"] == "failed").any():
                continue
            fitting.add(offer.layout)
            row = LAYOUTS[offer.layout].row
            if offer.repeated:
                row = "a repair that leaves its unit as old as it was"
            elif "entry" in offer.columns:
                row = "a unit that was watched from one age to the other"
            low = words.amount(lives.frame.get("lower", lives.frame["time"]).min())
            high = words.amount(lives.frame["time"].max())
            found = f"{event_words.tally(lives.frame, '', '')}, aged {low} to {high}"
            lines.append(f"{flags}  if a row is {row}: {found} {lives.clock.time_unit or ''}")
        unfit = {layout: fault for layout, fault in failed.items() if layout not in fitting}
        return [f"{line.rstrip()}." for line in lines], unfit

    def _flags(self, offer: Offer) -> str:
        flags = [flag("layout", offer.layout)]
        for role, position in offer.columns.items():
            if self._titled.get(role) != [position]:
                flags.append(self._table.roles.flag(role or None, position))
        if offer.time_unit:
            flags.append(flag("time-unit", offer.time_unit))
        return " ".join([*flags, "--repeated"] if offer.repeated else flags)

    def _find_series(self) -> tuple[int, int] | None:
        """Return the columns of units and times, if a unit has several rows."""
        table = self._table
        if structure.titled(table, "lower") and not self._titled["time"]:
            return None
        if (pair := structure.unit_and_clock(table)) is None:
            return None
        parts = table.cells("component") if "component" in table else [""] * len(table.row_numbers)
        owners = [
            owner for owner in zip(table.cells(pair[0]), parts, strict=True) if owner[0] != ""
        ]
        return pair if len(set(owners)) < len(owners) else None

    def _running_on(self, unit: int, time: int) -> Iterator[Offer]:
        columns = {"unit": unit, "time": time}
        yield from (Offer(layout, columns) for layout in ("ages", "meter", "readings"))
        yield Offer("ages", columns, repeated=True)

    def _with_dates(self) -> Iterator[Offer]:
        """Two dates in a row, or a date beside a length of time."""
        table, dated = self._table, self._dated[:3]
        timed = [position for position in self._times if structure.names_time(table, position)]
        lengths = timed[:2]
        if not timed and len(self._times) == 1 and structure.could_measure(table, self._times[0]):
            lengths = self._times
        meters, clocks = structure.meters(table), structure.times_of_day(table)
        full = [position for position in dated if event_column.is_full_of_dates(table, position)]
        if (
            table.roles.given("time")
            or not full
            or not (lengths or meters or dated[1:] or clocks[1:])
        ):
            return
        yield from (Offer("ages", {"time": position}) for position in lengths)
        for installed, ended in permutations(dated, 2):
            yield Offer("lives", {"installed": installed, "ended": ended})
        for owner in self._owners:
            yield from (Offer("meter", owner | {"time": position}) for position in meters)
            if clocks[1:] and not dated[1:]:
                yield Offer("stops", {"date": full[0], "restart_time": clocks[1]} | owner)
            for stop, restart in permutations(dated, 2):
                yield Offer("stops", {"date": stop, "restart": restart} | owner)
            for length in lengths:
                for unit in self._units_of(length):
                    yield Offer("stops", {"date": full[0], "length": length} | owner, unit)
            yield from (Offer("log", {"date": position} | owner) for position in full)

    def _units_of(self, length: int) -> list[str | None]:
        table = self._table
        if table.hints.time_unit:
            return [None]
        if not table.roles.is_plain(length):
            return ["hours"]
        return [None] if units.of_title(table.titles[length]) else ["minutes", "hours", "days"]

    def _two_ages(self) -> Iterator[Offer]:
        table, pair = self._table, self._times
        if len(pair) != 2 or table.roles.given("time"):
            return
        for position in self._titled["time"] or pair:
            # To leave out a list of another length would be to leave out lives.
            if self._titled["time"] or len({len(table.amounts(column)) for column in pair}) == 1:
                yield Offer("ages", {"time": position})
        told = structure.failures_first(table, pair)
        has_events = bool(set(structure.titled(table, "event")) - set(pair))
        for first, second in permutations(pair):
            if told in ([], [first, second]) and not has_events:
                yield Offer("lists", {"failures": first, "survivors": second})
            yield Offer("inspections", {"lower": first, "upper": second})
            yield Offer("ages", {"entry": first, "time": second})
            if self._titled["unit"]:
                yield Offer("ages", {"entry": first, "time": second}, repeated=True)
            for owner, end in product(self._owners, ("restart", "length")):
                yield Offer("stops", {"time": first, end: second} | owner)

    def _is_in_doubt(self) -> bool:
        """Say whether the guess left a column of the structure without the role of its title."""
        table, roles = self._table, self._table.roles
        if not self._offers or len(self._dated) > 2:
            return False
        sure = {
            position
            for role, position in roles.positions.items()
            if role == roles.keys[position] or titles.is_alias(role, roles.keys[position])
        }
        if self._dated:
            return "installed" not in table and len(set(self._dated + self._times) & sure) < 2
        if "entry" in table or "lower" in table:
            return not sure.issuperset(self._times)
        # Without events, ages of a like size beside the times could be the survivors'.
        low, high = sorted(max(table.amounts(position), default=0) for position in self._times)
        return "event" not in table and high < 10 * low

    def _is_plainly_a_series(self, frame: pd.DataFrame) -> bool:
        """Say whether each unit's times follow a pattern that lives of their own would not."""
        table = self._table
        if not self._series or "entry" not in frame or "lower" in frame:
            return False
        if frame["entry"].any() or (frame["count"] != 1).any():
            return False
        unit = pd.Series(table.cells(self._series[0]), table.row_numbers).astype(str)
        rows = frame.assign(unit=unit)[unit[frame.index] != ""].sort_values("time", kind="stable")
        parts = rows.groupby([column for column in ("unit", "component") if column in rows])
        # The gaps between sorted lives vary by 0.7 of their mean or more, but for chance.
        gaps = parts["time"].diff().dropna()
        if len(gaps) >= 8 and gaps.std(ddof=0) < (0.7 - 1.2 / np.sqrt(len(gaps))) * gaps.mean():
            return True
        # Only a unit's last row fails, which among lives of their own has a chance of one in n.
        failed = rows["event"] == "failed"
        chance = np.prod(1 / parts["time"].transform("size")[failed].to_numpy(float))
        return bool(chance < 1e-4 and (parts.cumcount(ascending=False)[failed] == 0).all())
