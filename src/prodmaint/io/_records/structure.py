"""What a table's columns could be, going by what they hold and whatever their titles' language."""

from collections import defaultdict
from itertools import pairwise, product
from statistics import median

from prodmaint._reader import Table, dates, durations, titles, units, vocabulary
from prodmaint._reader.cells import trimmed
from prodmaint._reader.numbers import NumberError
from prodmaint._reader.table import word
from prodmaint.io._records import event_words

_CODES = {"-1", "0", "1", "2"}
_GREATEST_CODE = 9
_OTHER_ROLES = ("unit", "component", "mode", "event", "count")
_FAILED = vocabulary.any_of(vocabulary.TITLES["events"]["one_is_failed"])
_SURVIVED = vocabulary.any_of(vocabulary.TITLES["events"]["one_is_censored"])
_ROWS_SEEN, _COLUMNS_SEEN = 2000, 8


def titled(table: Table, role: str) -> list[int]:
    """Return the columns that the user or their titles give a role."""
    roles = table.roles
    if role in table:
        return [roles.positions[role]]
    named = [position for position in roles.free() if roles.keys[position] == role]
    return roles.given(role) or named or roles.aliases(role)


def dated(table: Table) -> list[int]:
    return list(filter(table.roles.is_dated, _open(table)))


def times(table: Table) -> list[int]:
    """Return the columns that could hold ages or lengths of time."""
    roles, found = table.roles, []
    named, clocks = titled(table, "time") + roles.aliases("lower"), times_of_day(table)
    for position in _open(table):
        cells = list(map(word, roles.sample(position)))
        unlike_ages = not cells or "0" in cells or len(set(cells)) < len(cells)
        are_codes = set(cells) <= _CODES and unlike_ages
        if (are_codes and position not in named) or roles.mismatch("time", position):
            continue
        if position in clocks or (
            titles.names_rows(roles.keys[position]) and position not in named
        ):
            continue
        if roles.is_numeric(position):
            found.append(position)
    return found


def times_of_day(table: Table) -> list[int]:
    """Return the columns that give the hours of dates which have none."""
    roles, time = table.roles, table.roles.positions.get("time")
    days = [*roles.given("date"), *roles.given("restart"), *dated(table)]
    found = [position for position in _open(table) if is_time_of_day(table, position)]
    ends = roles.given("restart_time")
    numbers = {*found, *ends, *roles.given("length"), *filter(roles.is_numeric, _open(table))}
    # Beside one date and nothing else, 6:30 could as well be a length.
    is_alone = len(days) + len(numbers) < 3
    if is_alone or not days or any(":" in text for text in roles.sample(days[0])):
        return [position for position in found if position == time]
    sure = [position for position in found if position == time or _is_after_dawn(table, position)]
    # A length comes after the hours that it is the length of.
    return [position for position in found if position <= max([*sure, *ends], default=-1)]


def is_time_of_day(table: Table, position: int) -> bool:
    cells = table.roles.sample(position)
    return bool(cells) and all(
        ":" in text and dates.readings(f"2000-01-01 {text}") for text in cells
    )


def could_measure(table: Table, position: int) -> bool:
    """Tell amounts from the numbers of work orders, which count off or lie close together."""
    amounts = table.amounts(position) or [0]
    return max(amounts) > 1.5 * min(amounts) and max(amounts) - min(amounts) != len(amounts) - 1


def meters(table: Table) -> list[int]:
    """Return the columns whose numbers run on from row to row, for all units or for each."""
    owners = [None, *(titled(table, "unit") or groups(table)[:_COLUMNS_SEEN])]
    found = []
    for position in times(table)[:_COLUMNS_SEEN]:
        steps = (_steps(table, owner, position) for owner in owners)
        runs_on = any(len(each) > 3 and min(each) * max(each) > 0 for each in steps)
        if runs_on and (names_time(table, position) or could_measure(table, position)):
            found.append(position)
    return found


def names_time(table: Table, position: int) -> bool:
    """Say whether a column's title or its cells name a time."""
    if position in titled(table, "time") or units.of_title(table.titles[position]):
        return True
    return any(durations.seconds(text) for text in table.roles.sample(position))


def groups(table: Table) -> list[int]:
    """Return the columns that could name each row's unit, since their values recur."""
    found = []
    for position in sorted(set(_open(table)) - set(times_of_day(table))):
        cells = table.cells(position)[:_ROWS_SEEN]
        names = set(map(word, set(cells)))
        are_events = names <= event_words.TRUTHS.keys() or any(
            len(name) > 1 and event_words.meaning(name) for name in names
        )
        if "" in names or are_events or table.roles.is_dated(position):
            continue
        if 1 < len(names) < len(cells):
            found.append(position)
    return found


def unit_and_clock(table: Table) -> tuple[int, int] | None:
    """Find a column of units, and one of times that run on through each unit's rows.

    With titles for both, the rows may be in any order. Otherwise the order must show it.
    """
    owners, clocks = titled(table, "unit"), titled(table, "time")
    numbers = times(table)
    clocks = [position for position in clocks if position in numbers]
    if len(owners) == len(clocks or numbers) == 1:
        return owners[0], (clocks or numbers)[0]
    pairs = product((owners or groups(table))[:_COLUMNS_SEEN], (clocks or numbers)[:_COLUMNS_SEEN])
    return next((pair for pair in pairs if _runs_on(table, *pair)), None)


def failures_first(table: Table, pair: list[int]) -> list[int]:
    """Order two lists of ages by their titles; return none if those do not tell them apart."""
    leanings = []
    for position in pair:
        title_key = table.roles.keys[position]
        if event_words.meaning(title_key) == "censored" or _SURVIVED.search(title_key):
            leanings.append(1)
        else:
            leanings.append(-1 if _FAILED.search(title_key) else 0)
    if leanings[0] == leanings[1]:
        return []
    return pair if leanings[0] < leanings[1] else pair[::-1]


def earlier_first(table: Table, pair: list[int]) -> list[int]:
    """Order two columns of dates by the first row in which they differ, however that is read."""
    for cells in zip(*map(table.cells, pair), strict=True):
        left, right = (dates.readings(trimmed(cell)) for cell in cells)
        if left != right and (orders := left.keys() & right.keys()):
            backwards = all(right[order].timetuple() < left[order].timetuple() for order in orders)
            return pair[::-1] if backwards else pair
    return pair


def _is_after_dawn(table: Table, position: int) -> bool:
    """Most times of day come after five o'clock, and most stops are shorter than five hours."""
    moments = (dates.readings(f"2000-01-01 {text}")[""] for text in table.roles.sample(position))
    return median(moment.hour for moment in moments) >= 5


def _open(table: Table) -> list[int]:
    """Return the column of times, and those that nothing points to another role."""
    roles = table.roles
    found = [
        position
        for position in roles.free()
        if not roles.is_aside(position) and not _has_another_role(table, position)
    ]
    return sorted([*found, roles.positions["time"]]) if "time" in table else found


def _has_another_role(table: Table, position: int) -> bool:
    title_key = table.roles.keys[position]
    named = [role for role in _OTHER_ROLES if role == title_key or titles.is_alias(role, title_key)]
    if named == ["event"] and table.roles.is_numeric(position):
        # A column "failed" may list the ages at which units did.
        has_unit = units.of_title(table.titles[position]) is not None
        return not has_unit and max(table.amounts(position)) <= _GREATEST_CODE
    return bool(named)


def _runs_on(table: Table, unit: int, clock: int) -> bool:
    """Say whether the times rise within each unit, and not just because the table is sorted."""
    steps, overall = _steps(table, unit, clock), _steps(table, None, clock)
    if 2 * len(steps) <= len(overall) or min(overall) * max(overall) >= 0:
        return False
    return min(steps) > 0 or (max(steps) < 0 and clock in titled(table, "time"))


def _steps(table: Table, unit: int | None, clock: int) -> list[float]:
    """Return the changes from each row to its unit's next; none unless all cells are numbers."""
    by_unit = defaultdict(list)
    try:
        for row in table.body.rows[:_ROWS_SEEN]:
            by_unit[None if unit is None else row[unit]].append(table.number(row[clock], time=True))
    except NumberError:
        return []
    return [later - time for series in by_unit.values() for time, later in pairwise(series)]
