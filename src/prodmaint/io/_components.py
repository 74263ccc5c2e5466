"""A table of components as ``fit`` writes it: for several units, and without their costs."""

from typing import Any

from prodmaint import InvalidInputError
from prodmaint._reader import Table, columns, name
from prodmaint._reader.hints import flag
from prodmaint._show import words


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


def prices(costs: Table, parts: Table, kinds: list[str], *roles: str) -> list[dict[str, Any]]:
    """Return the costs of each row of ``parts``, from a table of their own."""
    names = costs.names()
    by_name = dict(zip(names, columns.records(costs, *roles), strict=True))
    found = columns.resolve(kinds, names)
    if len(names) == 1 and kinds == [""]:  # A single fit has no name.
        found = list(names)
    if not costs.faults.refused:
        for row, kind, match in zip(parts.row_numbers, kinds, found, strict=True):
            if match is None and (kind or not parts.faults):
                parts.fault(row, f"component {kind!r} has no row in {costs.label}")
    if idle := sorted(set(names) - set(found)):
        costs.ask(f"{parts.label} has no {words.listing(idle)}, so the answer has none either")
    return [by_name.get(match or "", dict.fromkeys(roles, 0.0)) for match in found]
