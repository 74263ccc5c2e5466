"""Whether records are dated, and which column of a dated log is which."""

from collections.abc import Mapping

from prodmaint._reader import Cell, Table, ending, titles, units, vocabulary
from prodmaint._reader.cells import trimmed
from prodmaint._reader.header import key
from prodmaint.io._records import ages, event_column, spans, structure

_NOT_DONE = vocabulary.any_of(vocabulary.CELLS["work_not_done"])


def are_dated(table: Table, asked_for: bool) -> bool:
    """Say whether records are dated rather than by age, and if so find the column of dates."""
    roles = table.roles
    if "time" in table and roles.is_dated(roles.positions["time"]):
        roles.take("date", roles.positions.pop("time"))
    dated = list(filter(roles.is_dated, roles.free()))
    pair = spans.found_in(table)
    titled = [position for position in roles.free() if roles.keys[position] == "date"]
    candidates = titled or roles.aliases("date") or dated
    told = asked_for or "date" in table or any(map(roles.given, ("date", *spans.ROLES)))
    if not told and _are_by_age(table, pair, candidates):
        return False
    _claim_dates(table, pair, candidates)
    return True


def claim(tables: list[Table], words: Mapping[str, str]) -> None:
    """Find the other columns of a log of failures and, if there is one, that of planned work."""
    for table in tables:
        roles = table.roles
        if _has_ages(table):
            roles.release("time")
        for role in {"count", "entry"} & roles.positions.keys():
            roles.release(role)
        for role in ("unit", "component", "mode"):
            roles.claim(role, aliased=True)
        event_column.claim(table, words, dated=True)
    for table, other in zip(tables, tables[::-1], strict=True):
        _borrow(table, other, "unit")
        _borrow(table, other, "component")
        table.roles.require(["date"])
        _settle_the_rest(table)
        table.roles.absent = {"date": None}
    if len(tables) > 1:
        failures, planned = tables
        _require_like(failures, planned, "unit")
        _require_like(failures, planned, "component")
        # Planned work needs no component, since it may be on the whole unit.
        _require_like(planned, failures, "unit")


def _are_by_age(table: Table, pair: list[int], candidates: list[int]) -> bool:
    """Ages come before dates. With both and a column of units, only the user can say."""
    roles = table.roles
    if roles.given("lower") or _has_ages(table):
        return True
    if not pair and not candidates:
        return True
    has_ages = any(map(roles.is_numeric, roles.aliases("time") + roles.aliases("lower")))
    if has_ages and roles.aliases("unit"):
        table.refuse(ages.UNCLEAR)
    return has_ages


def _claim_dates(table: Table, pair: list[int], candidates: list[int]) -> None:
    """Take the ``pair`` of a life's two dates, or else the one candidate for a log's date."""
    roles = table.roles
    if pair:
        for role, position in zip(spans.ROLES, pair, strict=True):
            roles.take(role, position)
    elif "date" not in table and (found := roles.one_of("date", roles.given("date") or candidates)):
        roles.take("date", found[0])


def _has_ages(table: Table) -> bool:
    return "time" in table and not structure.is_time_of_day(table, table.roles.positions["time"])


def _borrow(table: Table, other: Table, role: str) -> None:
    """Find a role's column by the names that it has in the other log."""
    if role in other and role not in table:
        names = set(map(trimmed, set(other.cells(role)))) - {""}
        found = [
            position
            for position in table.roles.free()
            if set(table.roles.sample(position) or [""]) <= names
        ]
        for position in table.roles.one_of(role, found):
            table.roles.take(role, position)


def _require_like(table: Table, other: Table, role: str) -> None:
    if role in other and role not in table:
        table.refuse(f"{other.label} has a {role}, so it needs one: --column {role}=TITLE")


def _settle_the_rest(table: Table) -> None:
    """Ask about columns that could say which rows count, or tell the rows apart."""
    roles, fatal = table.roles, {}
    for position in [each for each in sorted(roles.unread) if not roles.is_aside(each)][:20]:
        distinct = set(table.cells(position))
        if roles.is_dated(position) or not 1 < len(distinct) < max(len(table.row_numbers), 3):
            continue
        if not roles.is_plain(position):
            continue  # It has times of day, or durations.
        if units.of_title(roles.titles[position]) and roles.is_numeric(position):
            continue  # An amount with a unit, such as a stop's length, names nothing.
        is_status = "event" in table and titles.STATUS.fullmatch(roles.keys[position])
        if is_status or not all(map(_is_done, distinct)):
            table.ask_which_rows(position, _is_done)
        elif question := _ask_for_role(table, position, len(distinct)):
            fatal[roles.flag(None, position)] = question
    if fatal:
        table.refuse(".\n  ".join([*fatal.values(), *ending.at_once(list(fatal))]))


def _is_done(status: Cell) -> bool:
    return not _NOT_DONE.match(key(trimmed(status)))


def _ask_for_role(table: Table, position: int, distinct_values: int) -> str:
    """Ask if a column is the component. Return the question if it could be the unit or event."""
    roles, numeric = table.roles, table.roles.is_numeric(position)
    kinds = ("unit",) if numeric and distinct_values > 2 else ("unit", "event")
    could = [role for role in kinds if role not in table]
    is_fatal = bool(could)
    if "component" not in table and not numeric:
        could.append("component")
    if not could:
        return ""
    roles.unread.discard(position)
    question = (
        f"is column {roles.titles[position]!r} the {' or the '.join(could)}? Then add "
        f"{' or '.join(roles.flag(role, position) for role in could)}. If not, add "
        f"{roles.flag(None, position)}, or keep some rows only, as in {roles.only_first(position)}"
    )
    if is_fatal:
        return question
    table.ask(question)
    return ""
