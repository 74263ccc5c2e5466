"""What the tables call the machine, its parts and the money, for the answer to repeat."""

from collections.abc import Sequence

from prodmaint._reader import titles
from prodmaint._reader.cells import trimmed
from prodmaint._reader.table import Table

_SIGNS = frozenset("$€£¥₹")


def names(tables: Sequence[Table], role: str) -> list[str]:
    """Return the distinct names of each ``unit`` or ``component`` in the table of lifetimes."""
    for table in tables:
        if "shape" not in table:
            continue
        roles = table.roles
        # A column called unit may hold units of time.
        taken = {*roles.positions.values(), *roles.ignored, table.units.by_row}
        for position, key in enumerate(roles.keys):
            is_aliased = position not in taken and titles.is_alias(role, key)
            if is_aliased or position == roles.positions.get(role):
                return list(dict.fromkeys(filter(None, map(trimmed, table.cells(position)))))
    return []


def currency(tables: Sequence[Table]) -> str:
    """Return the unit of money in the titles, or else the one sign in the cells, or nothing."""
    converter = tables[0].hints.converter
    # The titles agree, so the longest says most: CAD, where another has $.
    titled = max(map(str, converter.seen["money"]), key=len, default="")
    signs: set[str] = set()
    for table in tables:
        for role, position in table.roles.positions.items():
            if (measured := converter.dimension(role)) and "money" in measured.kinds:
                signs |= _SIGNS.intersection("".join(table.roles.sample(position)))
    return titled or (signs.pop() if len(signs) == 1 else "")
