"""A job's time from its quantity, where the table has times for one piece, as in "Cut (min/pc)"."""

import re
from collections.abc import Sequence

from prodmaint._reader import faults, mismatch, titles, units
from prodmaint._reader.conversion import STOCK, TIME
from prodmaint._reader.table import Table
from prodmaint._reader.units import Unit

_PIECE = Unit("goods")


def set_aside(table: Table) -> None:
    """Keep the quantities from being taken for times. Call it before looking for machines."""
    table.roles.settled.update(_titled_as_quantity(table, table.roles.free()))
    table.roles.settled.update(table.roles.given("quantity"))


def job_times(table: Table, columns: Sequence[str | int]) -> list[list[float]]:
    """Read columns of times, by role or position, and return each as times of whole jobs."""
    roles = table.roles
    times = [table.numbers(column, wanted=TIME) for column in columns]
    if table.faults.refused:
        return times
    set_aside(table)
    positions = [roles.positions[col] if isinstance(col, str) else col for col in columns]
    found = roles.given("quantity") or _titled_as_quantity(table, roles.free())
    amounts = {position: table.units.amounts_timed(position) for position in positions}
    by_piece = [position for position in positions if any(amounts[position])]
    unclear = [p for p in positions if p not in by_piece and _is_unclear(roles.titles[p], found)]
    if found and not by_piece and not any(_counts_pieces(roles.titles[p]) for p in unclear):
        if roles.given("quantity"):
            by_piece = unclear
            amounts |= {position: [Unit("none")] * len(table.row_numbers) for position in unclear}
        elif unclear:
            table.ask(
                f"are the times in {_listed(table, unclear)} for one piece, or for a whole job? "
                f"They are taken for a whole job. For one piece, add "
                f"{roles.flag('quantity', found[0])}. For a whole job, add "
                f"{roles.flag(None, found[0])}"
            )
    elif unclear:
        table.ask(
            f"the times in {_listed(table, unclear)} are taken for a whole job, whatever its "
            "quantity. To say what they are for, write their unit as h/job, h/pc or h/100 pcs"
        )
    if not by_piece:
        return times
    timed = {amount for position in by_piece for amount in amounts[position] if amount}
    if not found:
        _ask_for_quantity(table, by_piece[0], timed)
        return times

    roles.take("quantity", roles.one_of("quantity", found)[0])
    quantities = _quantities(table, timed)
    table.remarks.append(f"the times in {_listed(table, by_piece)} are multiplied by the quantity")
    return [
        [
            float(f"{time * quantity:.13g}") if amount else time
            for time, quantity, amount in zip(column, quantities, amounts[position], strict=True)
        ]
        for position, column in zip(positions, times, strict=True)
    ]


def _is_unclear(title: str, quantities: list[int]) -> bool:
    """Say whether times that are not known to be for one piece may be so all the same."""
    if mismatch.is_a_lot(units.divisor(title)):
        return False
    return bool(quantities or units.divisor(units.label(title)) or _counts_pieces(title))


def _counts_pieces(title: str) -> bool:
    """Say whether a title has a number of pieces, as "Time for 100 pcs" has."""
    counts = filter(None, map(units.parse, re.findall(r"\d+ ?[^\W\d]+", title)))
    return any(count.top.kind == "goods" and not count.top.base for count in counts)


def _titled_as_quantity(table: Table, positions: Sequence[int]) -> list[int]:
    """Return the columns of numbers that are called a quantity, or are in the times' own goods."""
    roles = table.roles
    measures = filter(None, map(units.of_title, roles.titles))
    timed = {unit.base for measure in measures for unit in measure.per if unit.kind == "goods"}
    found = []
    for position in positions:
        key = roles.keys[position]
        if mismatch.of_role("", STOCK, roles.titles[position]):
            continue
        goods = _goods_of(roles.titles[position])
        # A frequency counts units in failure records, but no pieces.
        is_count = titles.is_alias("count", key) and not key.startswith("freq")
        called = is_count or titles.is_alias("quantity", key)
        counted = goods and goods.base in {*timed, ""} and not titles.is_alias("unit", key)
        if (called or counted) and roles.is_numeric(position):
            found.append(position)
    return found


def _goods_of(title: str) -> Unit | None:
    """Return the goods that a title counts: in its brackets, or as its only word."""
    measure = units.parse(
        units.label(title) or (title if re.fullmatch(r"[^\W\d]+\.?", title) else "")
    )
    return measure.top if measure and measure.top.kind == "goods" else None


def _quantities(table: Table, timed: set[Unit]) -> list[float]:
    """Read the quantities, which must count the goods that the times are for."""
    position = table.roles.positions["quantity"]
    title = table.roles.titles[position]
    measure = units.of_title(title)
    counted = _goods_of(title) or (measure.top if measure else Unit("none"))
    kinds = {unit.base for unit in (counted, *timed) if unit.kind != "none"}
    if mismatch.of_role("", STOCK, title) or len(kinds) > 1:
        wanted = " and ".join(sorted({unit.base or "pieces" for unit in timed}))
        table.fault(table.header_row, f"the times are for {wanted}, which {title!r} does not count")
    return [quantity * counted.factor for quantity in table.numbers(position)]


def _ask_for_quantity(table: Table, timed: int, amounts: set[Unit]) -> None:
    """Without a quantity a job can only be one piece, and only if nothing suggests more."""
    roles = table.roles
    unnamed = [
        position
        for position in range(len(roles.titles))
        if position not in {*roles.positions.values(), *roles.ignored}
        and not (roles.is_aside(position) or mismatch.of_role("", STOCK, roles.titles[position]))
        and roles.is_numeric(position)
    ]
    ignored = _titled_as_quantity(table, sorted(roles.ignored))
    ignored = [position for position in ignored if set(table.amounts(position)) != {1}]
    amount = min(amounts - {_PIECE}, default=None)
    cause = f"column {roles.titles[timed]!r} has times per {amount or 'piece'}"
    if ignored:
        table.refuse(f"{cause}, so the quantity {_listed(table, ignored)} cannot be ignored")
        return
    remedy = "give the table a column quantity"
    if unnamed:
        remedy += ", or add " + " or ".join(roles.flag("quantity", p) for p in unnamed[:5])
    # No other message may offer to ignore what could be the quantity.
    roles.settled.update(unnamed)
    is_doubted = any(roles.flag(None, position) in table.doubts for position in unnamed)
    if amount or is_doubted or (unnamed and table.faults):
        table.refuse(f"{cause}, but how many has each job? To say so, {remedy}")
    else:
        table.ask(f"{cause}, and each job is taken to be one piece. If a job has more, {remedy}")


def _listed(table: Table, positions: Sequence[int]) -> str:
    return faults.first_few([table.roles.titles[position] for position in positions], 5, repr)
