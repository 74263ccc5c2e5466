"""A table of components whose rows may be of several units, and whose costs sums or rates."""

from collections.abc import Sequence
from typing import Any

from prodmaint import InvalidInputError
from prodmaint._reader import Table, columns, mismatch, name
from prodmaint._reader.conversion import RATE
from prodmaint._reader.header import nearest
from prodmaint._reader.hints import flag
from prodmaint._reader.units import of_title
from prodmaint._show import words


def require_costs(table: Table, required: Sequence[str], optional: Sequence[str] = ()) -> list[str]:
    """Require the roles, but take a sum for a rate, and return them as the table has them."""
    found = [_sum_or_rate(table, role) if role.endswith("_rate") else role for role in required]
    lacks_a_cost = any(role not in required and role not in table for role in found)
    advice = ". A cost is a sum, unless its role ends in _rate" if lacks_a_cost else ""
    table.roles.require(found, optional, advice)
    return found


def _sum_or_rate(table: Table, rate: str) -> str:
    roles, total = table.roles, rate.removesuffix("_rate")
    if rate in table and roles.given(total) and not roles.is_given(rate):
        roles.release(rate)
    if rate in table:
        for position in roles.titled(None, total):
            if position in roles.free():
                roles.settled.add(position)
                table.ask(
                    f"it has both {rate} and {total}, and the rate is used. To use the sum, add "
                    f"{roles.flag(None, roles.positions[rate])}. To keep the rate, add "
                    f"{roles.flag(None, position)}"
                )
        return rate
    if roles.claim(total):
        measure = of_title(table.titles[roles.positions[total]])
        if measure is None or not any(unit.kind == "time" for unit in measure.per):
            roles.absent.pop(rate, None)
            return total
        roles.take(rate, roles.positions.pop(total))  # As "PM cost (EUR/h)" is.
        return rate
    free = [table.titles[position] for position in roles.free()[:1000]]
    misspelt = nearest(rate, (t for t in free if not mismatch.of_role(rate, RATE, t)), 0.7)
    return rate if misspelt else total


def into_rate(table: Table, rows: list[dict[str, Any]], task: str, durations: list[float]) -> None:
    """Turn each row's sum for a ``task``, pm or repair, into the rate that the models take."""
    total = f"{task}_cost"
    if total not in table:
        return
    table.remarks.append(f"{total} is a sum without downtime, spread over the {task}_duration")
    for number, row, duration in zip(table.row_numbers, rows, durations, strict=True):
        cost = row.pop(total)
        row[f"{total}_rate"] = cost / duration if duration else 0.0
        if cost > 0 and duration == 0:
            table.fault(
                number,
                f"{total} is a sum, but {task}_duration is 0, and this model charges by the time "
                "taken. Give it a duration above 0, however short",
            )


def of_unit(parts: Table, unit: str | None) -> tuple[list[str], list[str]]:
    """Keep one unit's rows if asked to. Return each row's component, and a name of its own."""
    roles, units = parts.roles, []
    if roles.claim("unit"):
        units = parts.values("unit", name, "", blank=True)
    if unit is not None and not parts.faults.refused:
        known = list(dict.fromkeys(units))
        if (chosen := columns.resolve([unit], known)[0]) is None:
            wanted = f"be in the column unit of {parts.label}: {words.listing(known) or 'none is'}"
            raise InvalidInputError("unit", unit, wanted)
        parts.keep([each == chosen for each in units])
        if others := len(units) - len(parts.row_numbers):
            parts.left_out.append(f"{words.count(others, 'row')} of other units than {chosen}")
    names = kinds = parts.values("component", name, "")
    if unit is None and len(set(units)) > 1 and len(set(kinds)) < len(kinds):
        names = [f"{each} {kind}" for each, kind in zip(units, kinds, strict=True)]
        parts.ask(
            f"its {len(set(units))} units are planned as one line, which stops as a whole. To "
            f"plan one alone, add {flag('unit', units[0])}"
        )
    return kinds, parts.distinct(names)


def prices(
    costs: Table, rows: list[dict[str, Any]], parts: Table, kinds: list[str]
) -> list[dict[str, Any]]:
    """Return the costs of each row of ``parts``, from the ``rows`` of a table of their own."""
    names = costs.names()
    by_name = dict(zip(names, rows, strict=True))
    found = columns.resolve(kinds, names)
    if len(names) == 1 and kinds == [""]:  # A single fit has no name.
        found = list(names)
    if not costs.faults.refused:
        for row, kind, match in zip(parts.row_numbers, kinds, found, strict=True):
            if match is None and (kind or not parts.faults):
                parts.fault(row, f"component {kind!r} has no row in {costs.label}")
    if idle := sorted(set(names) - set(found)):
        costs.ask(f"{parts.label} has no {words.listing(idle)}, so the answer has none either")
    return [by_name.get(match or "", {}) for match in found]
