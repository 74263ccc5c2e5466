"""The end of reading: raise what is wrong, and ask about what was left unread."""

from collections.abc import Iterator

from prodmaint._reader import dates, faults, titles
from prodmaint._reader.faults import TableError
from prodmaint._reader.header import is_value, key
from prodmaint._reader.hints import flag
from prodmaint._reader.table import Table

_MOST_NAMED = 20


def finish(*tables: Table) -> None:
    """Raise every fault of a command's tables. If there is none, say what is in doubt or unused."""
    found = [text for table in tables for text in table.faults.sentences()]
    # A mistyped flag is reported alone, since the other faults may follow from it.
    if found := list(_idle_hints(tables)) or found:
        raise TableError(*found)
    for table in tables:
        roles = table.roles
        read = set(range(len(table.titles))) - roles.unread - roles.ignored
        for question in (*table.questions, *table.body.questions(read), *_unread(table)):
            faults.ask(f"{table.label}: {question}" + "." * (question[-1] not in ".?"))


def _idle_hints(tables: tuple[Table, ...]) -> Iterator[str]:
    hints, labels = tables[0].hints, " or ".join(dict.fromkeys(table.label for table in tables))
    roles = set(map(key, hints.roles))
    # A table that was refused has not been asked for all of its roles.
    whole = not any(table.faults.refused for table in tables)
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
        ours = "shape" in table and roles.keys[p] in titles.FITTED
        if planning and (what := titles.outside(roles.keys[p])) and roles.sample(p):
            yield (
                f"column {roles.titles[p]!r} seems to ask for {what}, which this model does not "
                "have. The plan takes no account of it"
            )
        elif p in roles.ignored:
            continue
        elif ours or roles.is_aside(p) or not any(map(matters, roles.sample(p))):
            idle += [p] * bool(table.titles[p])
        else:
            doubtful.append(p)
    if doubtful:
        listed = ", ".join(repr(roles.titles[p]) for p in doubtful[:_MOST_NAMED])
        choices = ", ".join(roles.absent)
        yield (
            f"these columns hold numbers or dates, and are not used: {listed}. "
            + f"If one is the {choices.replace(', ', ' or ')}, " * bool(choices)
            + f"add {roles.flag(next(iter(roles.absent), ''), doubtful[0])} or the like. "
            * bool(choices)
            + f"If they do not matter, add {roles.flag(None, doubtful[0])} for each"
        )
    if idle:
        listed = ", ".join(repr(table.titles[p]) for p in idle[:_MOST_NAMED])
        faults.warn(f"{table.label}: these columns are not used: {listed}.")
