"""Which column tells failures from survivors, or from planned work."""

from collections.abc import Mapping

from prodmaint._reader import Table, vocabulary
from prodmaint._reader.cells import trimmed
from prodmaint._reader.numbers import is_missing
from prodmaint._reader.table import word
from prodmaint.io._records import event_words

LIKELY_TITLE = vocabulary.any_of(vocabulary.TITLES["events"]["likely"])
_SURE_TITLE = vocabulary.any_of(vocabulary.TITLES["events"]["sure"])


def claim(table: Table, words: Mapping[str, str], dated: bool) -> None:
    """Find the column of events by its title, or else by its words."""
    roles = table.roles
    if roles.claim("event"):
        return
    if found := _candidates(table, words, dated):
        if found[1:]:
            table.refuse(_which_of(table, sorted({*found, *_titled_like_events(table)})))
        roles.take("event", found[0])
    elif not dated:
        _ask_about_a_likely_title(table)


def is_full_of_dates(table: Table, position: int) -> bool:
    return table.roles.is_dated(position) and not any(map(is_missing, table.cells(position)))


def _titled_like_events(table: Table) -> list[int]:
    roles = table.roles
    return [
        position
        for position in roles.free()
        if LIKELY_TITLE.search(roles.keys[position])
        and position not in roles.settled
        and not is_full_of_dates(table, position)
    ]


def _which_of(table: Table, positions: list[int]) -> str:
    named = " or ".join(repr(table.roles.titles[position]) for position in positions)
    ways = " or ".join(table.roles.flag("event", position) for position in positions)
    return f"is {named} the event? Say which: add {ways}"


def _candidates(table: Table, words: Mapping[str, str], dated: bool) -> list[int]:
    """Return the columns with the best claim: by title and words together, or else by one."""
    roles = table.roles
    known = event_words.usual_meanings(dated) | event_words.REPAIRS | dict(words)
    by_title, by_words = roles.aliases("event"), []
    for position in roles.free():
        typed = list(map(word, roles.sample(position)))
        if position in by_title or LIKELY_TITLE.search(roles.keys[position]):
            fits = _could_be_events(typed, known)
        else:
            fits = _must_be_events(typed, known, dated)
        if fits:
            by_words.append(position)
    if by_both := [position for position in by_words if position in by_title]:
        return by_both
    if dated:
        return by_words or by_title
    return [
        position for position in by_title if _SURE_TITLE.search(roles.keys[position])
    ] or by_words


def _could_be_events(typed: list[str], known: Mapping[str, str]) -> bool:
    hits = [text for text in typed if text in known]
    return 2 * len(hits) >= len(typed) > 0 or any(len(text) > 2 for text in hits)


def _must_be_events(typed: list[str], known: Mapping[str, str], dated: bool) -> bool:
    """A letter or two could stand for anything, unless both kinds of event show."""
    hits = [text for text in typed if text in known]
    kinds = {known[text] for text in hits}
    if "failed" in kinds and len(kinds) > 1 and len(hits) == len(typed):
        return True
    telling = any(len(text) > 2 and (dated or known[text] != "failed") for text in hits)
    return telling and 2 * len(hits) >= len(typed)


def _ask_about_a_likely_title(table: Table) -> None:
    """Left unread, such a column would turn every survivor into a failure."""
    roles = table.roles
    likely = _titled_like_events(table)
    if not likely:
        return
    likely = [position for position in likely if not roles.is_dated(position)] or likely[:1]
    if likely[1:]:
        ways = " ".join(roles.flag(None, position) for position in likely)
        table.refuse(
            f"{_which_of(table, likely)}. If none tells failures from survivors, add {ways}"
        )
        return
    (position,) = likely
    title = roles.titles[position]
    if roles.is_dated(position):
        table.refuse(
            f"column {title!r} has a date in some rows only. If the others are "
            "survivors, say so in a column event, with failed or censored in each row. If "
            f"every row is a failure, add {roles.flag(None, position)}"
        )
        return
    values = list(dict.fromkeys(map(trimmed, table.cells(position))))
    meanings = f" {event_words.either_way(values)}" if len(values) == 2 else ""
    table.refuse(
        f"does column {title!r} tell failures from survivors? If so, add "
        f"{roles.flag('event', position)}.{meanings} If it does not, add "
        f"{roles.flag(None, position)}"
    )
