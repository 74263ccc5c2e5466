"""The end of reading: raise what is wrong, or say how each table was read and what is in doubt."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from prodmaint._reader import as_of, dates, faults, naming, titles, units, vocabulary
from prodmaint._reader.calendar import Calendar
from prodmaint._reader.conversion import dimension
from prodmaint._reader.faults import TableError
from prodmaint._reader.header import is_value, key
from prodmaint._reader.hints import flag
from prodmaint._reader.notes import Notes
from prodmaint._reader.table import Table

_MOST_NAMED, _MOST_FLAGS = 20, 200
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
    for table in tables:
        as_of.check(table, calendar)
    found = [text for table in tables for text in table.faults.sentences()]
    # A mistyped flag is reported alone, since the other faults may follow from it.
    idle = [] if _more_to_come.get() else list(_idle_hints(tables))
    if found := idle or [*found, *converter.disagreements(), *_other_unclear_columns(tables)]:
        raise TableError(*found)
    notes = Notes(time_unit=str(converter.time_unit or ""), hints=tables[0].hints)
    notes.units, notes.parts = (naming.names(tables, role) for role in ("unit", "component"))
    notes.currency = naming.currency(tables)
    for table in tables:
        roles = table.roles
        read = set(range(len(table.titles))) - roles.unread - roles.ignored
        unread = list(_unread(table))
        asked = *table.questions, *table.units.doubts(), *table.body.questions(read), *unread
        notes.questions += [f"{table.label}: {faults.with_full_stop(each)}" for each in asked]
        notes.reading.append(_reading(table))
    notes.questions += at_once([way for table in tables for way in table.doubts])
    notes.questions += _whole_days(tables)
    if calendar is not None:
        notes.calendar = calendar.in_unit(converter.time_unit)
        notes.time_unit = str(notes.calendar.unit)
        notes.reading.append(notes.calendar.in_words())
        notes.questions += notes.calendar.doubts()
    for question in notes.questions:
        faults.warn(question)
    return notes


def _other_unclear_columns(tables: tuple[Table, ...]) -> Iterator[str]:
    """If a column stops the run, ask too about those that only the next run would come to."""
    ways = [way for table in tables for way in table.faults.flags]
    if ways and not any(table.faults.refused for table in tables):
        for table in tables:
            roles, asked = table.roles, table.doubts
            unread = {roles.flag(None, p): p for p in roles.free() if _could_matter(table, p)}
            unread = {way: p for way, p in unread.items() if way not in (*ways, *asked)}
            questions = list(asked.values())
            if unread:
                questions.append(_about_numbers(table, list(unread.values())))
            yield from (f"{table.label}: {faults.with_full_stop(each)}" for each in questions)
            ways += [*asked, *unread]
    yield from at_once(ways)


def at_once(ways: list[str]) -> list[str]:
    ways = list(dict.fromkeys(ways))[:_MOST_FLAGS]
    if len(ways) < 2:
        return []
    return [f"To settle all {len(ways)} unclear columns, if each guess fits, add {' '.join(ways)}."]


def _reading(table: Table) -> str:
    """Say in one sentence how a table was read."""
    roles = table.roles
    layout = table.layout or f"{faults.counted(len(table.row_numbers), table.subject)} (rows)"
    parts = [", ".join(filter(None, [layout, table.units.in_words()]))]
    if other_units := [unit for unit in table.units.others if unit]:
        parts.append(f"amounts in {faults.first_few(other_units, _MOST_NAMED)}")
    if roles.is_numbered:
        parts.append("the rows numbered from 1, since no column names them")
    parts += table.remarks
    renamed = [
        f"{roles.titles[position]!r} as {role}"
        for role, position in roles.positions.items()
        if roles.keys[position] != key(role)
    ]
    parts.append(faults.first_few(renamed, _MOST_NAMED))
    if left_out := _left_out(table):
        parts.append(f"left out: {' and '.join(left_out)}")
    return " ".join(f"{table.label}: {'; '.join(filter(None, parts))}.".splitlines())


def _left_out(table: Table) -> list[str]:
    """Name the rows and the columns that were not read."""
    roles = table.roles
    read = {*roles.positions.values(), *roles.read, *roles.settled, table.units.by_row}
    unused = [
        title for position, title in enumerate(table.titles) if title and position not in read
    ]
    if not unused:
        return table.left_out
    noun = "column" if len(unused) == 1 else "columns"
    return [*table.left_out, f"the {noun} {faults.first_few(unused, _MOST_NAMED, repr)}"]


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
    for position in sorted(roles.unread | roles.ignored):
        if planning and (what := titles.outside(roles.keys[position])) and roles.sample(position):
            yield (
                f"column {roles.titles[position]!r} seems to ask for {what}, which this model does "
                "not have. The plan takes no account of it"
            )
        elif position in roles.ignored or position in roles.settled:
            continue
        elif titles.STATUS.fullmatch(roles.keys[position]) and len(set(table.cells(position))) > 1:
            table.ask_which_rows(position)
        elif _could_matter(table, position):
            doubtful.append(position)
        elif table.titles[position]:
            idle.append(table.titles[position])
    if doubtful:
        yield _about_numbers(table, doubtful)
    if idle:
        listed = ", ".join(map(repr, idle[:_MOST_NAMED]))
        faults.warn(f"{table.label}: these columns are not used: {listed}.")


def _could_matter(table: Table, position: int) -> bool:
    # No number can change what a log says, once its units and events are known.
    matters = dates.readings if table.subject == "date" else is_value
    return not table.roles.is_aside(position) and any(map(matters, table.roles.sample(position)))


def _about_numbers(table: Table, positions: list[int]) -> str:
    """Ask about unread columns of numbers or dates, and name the roles that are still open."""
    roles, shown = table.roles, positions[:_MOST_NAMED]
    listed = ", ".join(repr(roles.titles[position]) for position in shown)
    # Only a role for numbers could be right, and only for a column of numbers.
    plain = vocabulary.ROLES["plain_numbers"]
    choices = [role for role in roles.absent if dimension(role) or role in plain]
    numeric = list(filter(roles.is_numeric, shown))
    pairs = [(role, p) for role in choices for p in numeric if not roles.mismatch(role, p)]
    could = ""
    if pairs:
        fitting = " or ".join(dict.fromkeys(role for role, _ in pairs))
        could = f"If one is the {fitting}, say so, as in {roles.flag(*pairs[0])}. "
    ways = " ".join(roles.flag(None, position) for position in positions[:_MOST_FLAGS])
    return (
        f"these columns hold numbers or dates, and are not used: {listed}. {could}If they do "
        f"not matter, add {ways}"
    )
