"""What the words in a column of events mean, and which column that is."""

import re
from collections.abc import Iterable, Mapping, Sequence

from prodmaint import InvalidInputError
from prodmaint._reader import Cell, Pairs, Table, titles
from prodmaint._reader.cells import trimmed
from prodmaint._reader.hints import flag, pairs
from prodmaint._reader.numbers import FORMULA_ERROR, is_missing
from prodmaint._reader.table import word
from prodmaint._show import words as wording

MEANINGS = ("failed", "censored", "renewed", "ignored")
SKIP = ". To leave out incomplete rows, add --skip-incomplete"


def _meaning(meaning: str, words: str) -> dict[str, str]:
    return dict.fromkeys(words.split(), meaning)


_TRUTHS = _meaning("failed", "1 true yes y") | _meaning("censored", "0 false no n")
# Beside a word for a failure, these may be its sequel, in a row of its own.
_REPAIRS = _meaning("failed", "repair repaired corrective correctivemaintenance cm reparatur")
_ANYWHERE = {
    **_meaning(
        "failed",
        "f failed fail failure failures fails event observed dead died death broken exact breakdown"
        " fault emergency unplanned ausfall ausgefallen defekt storung panne defaillance fallo"
        " falla averia guasto falha storing",
    ),
    **_meaning(
        "censored",
        "censored censor rightcensored suspended suspension end ended removed retired scrapped sold"
        " decommissioned zensiert ende censure censurado",
    ),
    **_meaning(
        "renewed",
        "renewed renewal installed install installation commissioned pm planned preventive"
        " preventative preventivemaintenance plannedmaintenance plannedreplacement overhaul"
        " preventivereplacement scheduledreplacement overhauled einbau eingebaut",
    ),
}
# These say how a unit was at an age. In a dated log they could as well be a routine check.
_OF_AGES = {
    **_meaning(
        "censored",
        "c s + right survived survivor running working alive inservice ok operating unfailed"
        " notfailed stillrunning intakt inbetrieb lauft enservice enmarche funcionando",
    ),
    **_meaning("left", "left leftcensored"),
    **_meaning("interval", "interval intervalcensored"),
    "start": "start",
}
_MOST_WORDS = 8


def given(words: Pairs) -> dict[str, str]:
    """Check the user's words."""
    found = {}
    for typed, meaning in pairs("word", words):
        if meaning.casefold() not in MEANINGS:
            raise InvalidInputError("word", f"{typed}={meaning}", f"end in ={'|'.join(MEANINGS)}")
        found[word(typed)] = meaning.casefold()
    return found


def meaning(typed: Cell) -> str | None:
    """Return what a word means wherever it stands."""
    return (_ANYWHERE | _OF_AGES).get(word(typed))


def claim(table: Table, words: Mapping[str, str], dated: bool) -> None:
    """Find the column of events by its title, or else by its words."""
    roles = table.roles
    if roles.claim("event"):
        return
    known = _ANYWHERE | _REPAIRS | ({} if dated else _OF_AGES) | dict(words)
    aliases = dict.fromkeys(roles.aliases("event"))

    def fits(position: int) -> bool:
        typed = list(map(word, roles.sample(position)))
        hits = [each for each in typed if each in known]
        kinds = {known[each] for each in hits}
        if position in aliases or _suggests_events(roles.keys[position]):
            return 2 * len(hits) >= len(typed) > 0 or any(len(each) > 2 for each in hits)
        # A letter or two could stand for anything, unless both kinds of event show.
        telling = any(len(each) > 2 and (dated or known[each] != "failed") for each in hits)
        both = "failed" in kinds and len(kinds) > 1 and len(hits) == len(typed)
        return both or (telling and 2 * len(hits) >= len(typed))

    found = list(filter(fits, roles.free()))
    titled = [p for p in aliases if dated or roles.keys[p] in ("status", "failed")]
    found = [p for p in found if p in aliases] or (titled if not dated else []) or found or titled
    for position in roles.one_of("event", found):
        roles.take("event", position)
    if found or dated:
        return
    # Left unread, such a column would turn every survivor into a failure.
    telling = [p for p in roles.free() if _suggests_events(roles.keys[p])]
    telling.sort(key=lambda p: len(set(table.cells(p))) != 2)
    for p in [p for p in telling if p not in roles.settled and not is_full_of_dates(table, p)][:1]:
        if roles.is_dated(p):
            table.refuse(
                f"column {roles.titles[p]!r} has a date in some rows only. If the others are "
                "survivors, say so in a column event, with failed or censored in each row. If "
                f"every row is a failure, add {roles.flag(None, p)}"
            )
        pair = list(dict.fromkeys(map(trimmed, table.cells(p))))
        meanings = f" {_either_way(pair)}" if len(pair) == 2 else ""
        table.refuse(
            f"does column {roles.titles[p]!r} tell failures from survivors? If so, add "
            f"{roles.flag('event', p)}.{meanings} If it does not, add {roles.flag(None, p)}"
        )


def read(
    table: Table, words: Mapping[str, str], dated: bool, excused: Sequence[bool] = ()
) -> list[str | None]:
    """Return each row's meaning; None if there is no such column. ``excused`` rows may be blank."""
    if "event" not in table:
        return [None] * len(table.row_numbers)
    cells = table.cells("event")
    typed = {cell: word(cell) for cell in dict.fromkeys(cells)}
    present = set(typed.values()) - words.keys()
    known = _ANYWHERE | ({} if dated else _OF_AGES)
    if not any(known.get(each) == "failed" for each in present):
        known |= _REPAIRS
    # 1 is a survivor under the title "censored", and where the codes are 1 and 2.
    coded = any(re.fullmatch(r"-?\d+", each) and each not in "01" for each in typed.values())
    turned = any(_TRUTHS.get(each, meant) != meant for each, meant in words.items())
    title = table.roles.keys[position := table.roles.positions["event"]]
    inverse = re.search("cens|susp|surv|zens|alive|^(c|ok)$", title)
    if not (coded or turned or inverse):
        known |= {each: meant for each, meant in _TRUTHS.items() if meant == "failed" or not dated}
    known |= words

    unknown = [each for each in dict.fromkeys(typed.values()) if each not in known]
    pair = list(dict.fromkeys(map(trimmed, typed)))
    if not dated and len(pair) == 2 and set(typed.values()) <= _TRUTHS.keys() - words.keys():
        question = f"what do {pair[0]} and {pair[1]} mean in column {table.titles[position]!r}?"
        pair.sort(key=lambda code: (_TRUTHS[word(code)] == "failed") == bool(inverse))
        if unknown:
            table.refuse(f"{question} {_either_way(pair)}")
        elif not _means_failure(title):
            table.ask(f"{question} {pair[0]} is taken as a failure. {_either_way(pair[::-1])}")
    skipped = {row for row, blank in zip(table.row_numbers, excused, strict=False) if blank}
    separate, choices = set(unknown[:_MOST_WORDS]), MEANINGS if dated else MEANINGS[:2]
    for row, cell in zip(table.row_numbers, cells, strict=True) if unknown else ():
        if (each := typed[cell]) in known:
            continue
        text = trimmed(cell)[:80]
        if is_missing(cell) and row in skipped:
            continue
        if is_missing(cell):
            way = flag("word", f"{text}=censored")
            table.fault(row, f"event is {repr(text) if text else 'blank'}{SKIP}, or else {way}")
            continue
        ways = [flag("word", f"{text}={choices[0]}"), *(f"={each}" for each in choices[1:])]
        message = (
            f"event is {text!r}, but must be {', '.join(choices[:-1])} or {choices[-1]}. Say "
            f"which: add {', '.join(ways[:-1])} or {ways[-1]}"
        )
        if FORMULA_ERROR.fullmatch(text):
            message = f"event is {text!r}, but must be a word, not a formula's error"
        table.fault(row, message, ("word", each if each in separate else None))
    otherwise = "ignored" if dated else None if excused else "failed"
    return [known.get(typed[cell], otherwise) for cell in cells]


def codes(table: Table, events: Iterable[str | None], *meanings: str) -> str:
    """Say which cells of the column of events had these meanings, as in "status = F or X"."""
    if "event" not in table:
        return ""
    pairs = dict.fromkeys(zip(table.cells("event"), events, strict=True))
    typed = {word(cell): trimmed(cell)[:40] or "blank" for cell, e in pairs if e in meanings}
    listed = " or ".join([*typed.values()][:_MOST_WORDS] + ["…"] * (len(typed) > _MOST_WORDS))
    return f"{table.roles.titles[table.roles.positions['event']]} = {listed}" if typed else ""


def leave_ignored(table: Table, kept: list[bool]) -> None:
    events = [None if each else "ignored" for each in kept]
    rows = wording.count(kept.count(False), "row")
    table.left_out.append(f"{rows} with {codes(table, events, 'ignored')}")
    table.keep(kept)


def drop_incomplete(table: Table, needed: Mapping[str, bool], words: Mapping[str, str]) -> None:
    """Leave out the rows that lack one of the roles.

    A role maps to whether "NA" and the like are missing values in it, as a blank is.
    """
    kept = [True] * len(table.row_numbers)
    for role, strict in needed.items():
        cells = table.cells(role) if role in table else []
        lacking = {cell for cell in set(cells) if (is_missing(cell) if strict else cell == "")}
        if role == "event":
            lacking = {cell for cell in lacking if word(cell) not in words}
        if lacking:
            kept = [ok and cell not in lacking for ok, cell in zip(kept, cells, strict=True)]
    keep_complete(table, kept)


def keep_complete(table: Table, kept: list[bool]) -> None:
    if count := kept.count(False):
        table.ask(
            f"{count} incomplete row{'s are' if count > 1 else ' is'} left out, from row "
            f"{table.row_numbers[kept.index(False)]} on. The fit holds if they were like the rest"
        )
        table.left_out.append(wording.count(count, "incomplete row"))
        table.keep(kept)
        if not any(kept):
            table.refuse("every row is incomplete")


def _suggests_events(key: str) -> bool:
    return re.search("cens|susp|fail|event|^state$|^outcome$", key) is not None


def _means_failure(key: str) -> bool:
    """Say whether a title makes plain that 1 or yes is a failure, as is the rule in statistics."""
    named = re.search("fail|event|dead|death|died|brok|observed|ausfall|defekt|^(d|delta)$", key)
    return named is not None or titles.is_alias("event", key)


def is_full_of_dates(table: Table, position: int) -> bool:
    return table.roles.is_dated(position) and not any(map(is_missing, table.cells(position)))


def _either_way(pair: Sequence[str]) -> str:
    return " ".join(
        f"If {failed or 'a blank'} is a failure, add {flag('word', f'{failed}=failed')} "
        f"{flag('word', f'{survived}=censored')}."
        for failed, survived in (pair, pair[::-1])
    )
