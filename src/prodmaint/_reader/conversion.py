"""Bring a command's columns into one set of units, or say why that cannot be done.

Times are converted into the unit that the user names. Money and goods are never converted, since
the flags could then be in either unit: their columns have to agree.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from prodmaint._reader import units, vocabulary
from prodmaint._reader.units import TIME_UNITS, Kind, Measure, Unit


class UnitError(Exception):
    """Its message completes the sentence "column 'x' has a unit …"."""


class Dimension(NamedTuple):
    """What a role's numbers measure."""

    words: str
    kinds: tuple[Kind, ...]
    per_time: bool = False
    """Whether it is a rate in the command's unit of time."""
    per_period: bool = False
    """Whether it is for one period of a lot-sizing plan."""


TIME = Dimension("a time", ("time", "usage"))
RATE = Dimension("money for a unit of time", ("money",), per_time=True)
STOCK = Dimension("a quantity", ("goods",))
PERIOD_FLAG = "--period week, or day or month"
_USUAL_PERIODS = [Unit("time", base) for base in ("days", "weeks", "months")]
_DIMENSIONS = {
    "count": Dimension("a plain number", ()),
    "capacity": Dimension("a time or a quantity", ("time", "usage", "goods"), per_period=True),
    "holding_cost": Dimension("money for a unit and period", ("money", "share"), per_period=True),
    "quantity": Dimension("a quantity", ("goods",), per_period=True),
    "stock": STOCK,
    "unit_cost": Dimension("money for one piece", ("money",)),
    "setup_cost": Dimension("money for one lot", ("money",)),
    r".*_rate|tardiness_cost": RATE,
    r".*_cost": Dimension("a sum of money", ("money",)),
    r"(.*_)?(time|duration|age)|due|scale|entry|lower|upper": TIME,
}


def dimension(role: str) -> Dimension | None:
    return next((d for form, d in _DIMENSIONS.items() if re.fullmatch(form, role)), None)


class Converter:
    """Converts the columns of one command, and keeps the units that they were in."""

    def __init__(self, time_unit: Unit | None) -> None:
        self.target = time_unit
        self.period: Unit | None = None
        """The length of a lot-sizing period, once it is known."""
        self.period_guessed = False
        """Whether only a title such as "Holding cost per week" says so."""
        self.rates: Collection[str] = ()
        """The roles that are rates in this command, whatever they are called."""
        self.takes_shares = False
        """Whether the caller will turn a share into money."""
        self.seen: dict[str, dict[Unit, str]] = {"time": {}, "money": {}, "goods": {}}
        """For each family of units, those that were met, with the first column in each."""

    @property
    def time_unit(self) -> Unit | None:
        """The unit that all times are in, if anything names it."""
        return self.target or next(iter(self.seen["time"]), None)

    def dimension(self, role: str) -> Dimension | None:
        return RATE if role in self.rates else dimension(role)

    def factor(self, measure: Measure | None, wanted: Dimension, column: str) -> float:
        """Return what a column's numbers are to be multiplied by."""
        top, per = measure or Measure(Unit("none"))
        if not wanted.kinds:
            if top.factor != 1 or top.kind == "share":
                raise UnitError(f"that does not fit: it must be {wanted.words}")
            return 1.0
        if top.kind == "none" and "time" not in wanted.kinds:
            top = top._replace(kind=wanted.kinds[0])
        spans = [unit for unit in per if unit.kind in ("time", "usage")]
        _check_fit(Measure(top, per), len(spans), wanted)
        factor = self._top(top, bool(spans), column)
        for unit in per:
            if unit not in spans:
                factor /= unit.factor
                self.seen["goods"].setdefault(Unit("goods", unit.base), column)
            elif wanted.per_time:
                factor /= self._time(unit, column)
            else:
                factor /= self._periods(unit)
        return factor

    def disagreements(self) -> Iterator[str]:
        """Yield a fault for each family whose columns are in different units."""
        for family, seen in self.seen.items():
            pairs = [(a, b) for a in seen for b in seen if not _agree(a, b)]
            if not pairs or (family == "time" and self.target):
                continue
            found = " and ".join(f"{seen[unit]} is in {_shown(unit)}" for unit in pairs[0])
            if family == "time" and all(unit.kind == "time" for unit in seen):
                first, *others = sorted(
                    TIME_UNITS, key=lambda base: (Unit("time", base) not in seen, base != "hours")
                )
                yield (
                    f"{found}. To convert them, add --time-unit {first} (or "
                    f"{' or '.join(others)}). Times in flags must then be in that unit too."
                )
            else:
                yield f"{found}. Give them one unit, and say so in their titles."

    def _top(self, unit: Unit, for_a_span: bool, column: str) -> float:
        """Return the factor for the unit above the stroke."""
        if unit.kind in ("time", "usage"):
            return self._time(unit, column)
        if unit.kind == "share":
            if not self.takes_shares:
                raise UnitError("in per cent, which only the table of items can have")
            if not for_a_span:
                raise UnitError("that does not say for how long. Title it (% per year) or the like")
            return 0.01
        if unit.kind != "none":
            self.seen[unit.kind].setdefault(unit, column)
        return 1.0

    def _time(self, unit: Unit, column: str) -> float:
        self.seen["time"].setdefault(unit, column)
        if self.target is None:
            return 1.0
        if unit.kind != "time":
            raise UnitError(f"that cannot be turned into {self.target}")
        return units.ratio(unit, self.target)

    def _periods(self, unit: Unit) -> float:
        if not units.spans_time(unit):
            raise UnitError("that cannot be turned into periods")
        if unit.kind != "time":
            return 1.0
        if self.period is None:
            if unit not in _USUAL_PERIODS:
                raise UnitError(f"that needs the length of a period. Add {PERIOD_FLAG}")
            self.period, self.period_guessed = unit, True
        return units.ratio(unit, self.period)


def _check_fit(measure: Measure, spans: int, wanted: Dimension) -> None:
    """Refuse a unit that measures something else. It is divided by so many ``spans`` of time."""
    top, per = measure
    per_money = any(unit.kind in ("money", "share") for unit in per)
    if top.kind not in (*wanted.kinds, "none") or per_money:
        raise UnitError(f"that does not fit: it must be {wanted.words}")
    most_spans = 1 if wanted.per_time or wanted.per_period else 0
    if spans > most_spans:
        raise UnitError(f"that makes it a rate, but it must be {wanted.words}")
    if top.kind == "none" and top.factor != 1:
        raise UnitError("that is only a factor. Name what it counts too, as in (1000 h)")


def _agree(one: Unit, other: Unit) -> bool:
    """Money in no named currency agrees with any, and a dollar sign with any kind of dollar."""
    bases = {one.base, other.base} - {""}
    for sign, currencies in vocabulary.UNITS["signs"].items():
        if bases.intersection(currencies):
            bases.discard(sign)
    return len(bases) < 2 and one.factor == other.factor


def _shown(unit: Unit) -> str:
    return str(unit) or "plain money"
