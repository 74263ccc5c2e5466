"""The end of reading: raise what is wrong, or say how each table was read and what is in doubt."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from prodmaint._reader import dates, faults, titles, units
from prodmaint._reader.calendar import Calendar
from prodmaint._reader.conversion import dimension
from prodmaint._reader.faults import TableError
from prodmaint._reader.header import is_value, key
from prodmaint._reader.hints import flag
from prodmaint._reader.notes import Notes
from prodmaint._reader.table import Table

_MOST_NAMED = 20
_more_to_come = ContextVar("more_to_come", default=False)


@contextmanager
def before_another_table() -> Iterator[None]:
    """Within the block, a flag may be meant for a table that is read after it."""
    token = _more_to_come.set(True)
    try:
        yield
    finally:
        _more_to_come.reset(token)


def finish(*tables: Table, calendar: Calendar | None = None) -> Notes:
    """Raise every fault of a command's tables. If there is none, return what there is to say."""
    converter = tables[0].hints.converter
    found = [text for table in tables for text in table.faults.sentences()]
    # A mistyped flag is reported alone, since the other faults may follow from it.
    idle = [] if _more_to_come.get() else list(_idle_hints(tables))
    if found := idle or [*found, *converter.disagreements()]:
        raise TableError(*found)
    notes = Notes(time_unit=str(converter.time_unit or ""), hints=tables[0].hints)
    for table in tables:
        roles = table.roles
        read = set(range(len(table.titles))) - roles.unread - roles.ignored
        unread = list(_unread(table))
        asked = *table.questions, *table.units.doubts(), *table.body.questions(read), *unread
        notes.questions += [
            f"{table.label}: {question}" + "." * (question[-1] not in ".?") for question in asked
        ]
        notes.reading.append(_reading(table))
    notes.questions += _whole_days(tables)
    if calendar is not None:
        notes.calendar = calendar.in_unit(converter.time_unit)
        notes.time_unit = str(notes.calendar.unit)
        notes.reading.append(notes.calendar.in_words())
        notes.questions += notes.calendar.doubts()
    for question in notes.questions:
        faults.warn(question)
    return notes


def _reading(table: Table) -> str:
    """Say in one sentence how a table was read."""
    roles, count = table.roles, len(table.row_numbers)
    layout = table.layout or f"{count} {table.subject}{'s' * (count != 1)} (rows)"
    renamed = [
        f"{roles.titles[p]!r} as {role}"
        for role, p in roles.positions.items()
        if roles.keys[p] != key(role)
    ]
    read = {*roles.positions.values(), *roles.read, *roles.settled, table.units.by_row}
    unused = [repr(title) for p, title in enumerate(table.titles) if title and p not in read]
    columns = [f"the column{'s' * (len(unused) > 1)} {_listed(unused)}"] * bool(unused)
    others = [each for each in table.units.others if each]
    parts = [
        ", ".join(filter(None, [layout, table.units.in_words()])),
        f"amounts in {_listed(others)}" * bool(others),
        *table.remarks,
        _listed(renamed),
        f"left out: {' and '.join(table.left_out + columns)}" * bool(table.left_out + columns),
    ]
    return " ".join(f"{table.label}: {'; '.join(filter(None, parts))}.".splitlines())


def _listed(texts: list[str]) -> str:
    return ", ".join(texts[:_MOST_NAMED]) + f" and {len(texts) - _MOST_NAMED} more" * bool(
        texts[_MOST_NAMED:]
    )


def _whole_days(tables: tuple[Table, ...]) -> list[str]:
    """Say so if days became hours or the reverse, since a plant may not run around the clock."""
    converter = tables[0].hints.converter
    target = converter.target
    unexplained = {
        unit for table in tables for found in table.units.unexplained() for unit in found
    }
    for unit, column in converter.seen["time"].items():
        if (
            target
            and unit in unexplained
            and units.is_under_a_day(unit) != units.is_under_a_day(target)
        ):
            return [
                f"{column} is in {unit}, and is turned into {target}. A day is taken as 24 running "
                "hours. If the plant runs for fewer, give running hours in the table."
            ]
    return []


def _idle_hints(tables: tuple[Table, ...]) -> Iterator[str]:
    hints, labels = tables[0].hints, " or ".join(dict.fromkeys(table.label for table in tables))
    roles = set(map(key, hints.roles))
    # A table that was refused has not been asked for all of its roles.
    whole = not any(table.faults.refused for table in tables)
    for title in hints.where:
        if ("=", title) not in hints.used:
            yield f"--where: there is no column {title!r} in {labels}."
    for role, title in [*hints.columns, *(("", title) for title in hints.ignored)]:
        typed = flag("column", f"{role}={title}") if role else flag("ignore", title)
        unasked = role and not whole and not {key(role), key(title)} & roles
        if (role, title) in hints.used or unasked:
            continue
        if role and key(role) not in roles:
            yield f"{typed}: there is no role {role!r} here, but {', '.join(hints.roles)}."
        elif any(key(title) in table.roles.keys for table in tables):
            yield f"{typed}: the table with that column has no {role}."
        else:
            yield f"{typed}: there is no column {title!r} in {labels}."


def _unread(table: Table) -> Iterator[str]:
    """Ask about each unread column that could matter, and warn of the rest."""
    roles, doubtful, idle = table.roles, [], []
    planning = table.subject not in ("time", "date")
    # No number can change what a log says, once its units and events are known.
    matters = dates.readings if table.subject == "date" else is_value
    for p in sorted(roles.unread | roles.ignored):
        if planning and (what := titles.outside(roles.keys[p])) and roles.sample(p):
            yield (
                f"column {roles.titles[p]!r} seems to ask for {what}, which this model does not "
                "have. The plan takes no account of it"
            )
        elif p in roles.ignored or p in roles.settled:
            continue
        elif titles.STATUS.fullmatch(roles.keys[p]) and len(set(table.cells(p))) > 1:
            table.ask_which_rows(p)
        elif roles.is_aside(p) or not any(map(matters, roles.sample(p))):
            idle += [p] * bool(table.titles[p])
        else:
            doubtful.append(p)
    if doubtful:
        listed = ", ".join(repr(roles.titles[p]) for p in doubtful[:_MOST_NAMED])
        # Only a role for numbers could be right, and only for a column of numbers.
        choices = [role for role in roles.absent if dimension(role) or role == "cycles_per_life"]
        first = next(filter(roles.is_numeric, doubtful), None)
        could = ""
        if choices and first is not None:
            example = roles.flag(choices[0], first)
            could = f"If one is the {' or '.join(choices)}, say so, as in {example}. "
        ways = " ".join(roles.flag(None, p) for p in doubtful[:_MOST_NAMED])
        yield (
            f"these columns hold numbers or dates, and are not used: {listed}. {could}If they do "
            f"not matter, add {ways}"
        )
    if idle:
        listed = ", ".join(repr(table.titles[p]) for p in idle[:_MOST_NAMED])
        faults.warn(f"{table.label}: these columns are not used: {listed}.")
