"""What the words in a column of events mean."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress

import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import Cell, Pairs, Table, titles, vocabulary
from prodmaint._reader.cells import trimmed
from prodmaint._reader.hints import flag, pairs
from prodmaint._reader.numbers import FORMULA_ERROR, is_missing
from prodmaint._reader.table import word
from prodmaint._show import words as wording
from prodmaint.io._records.incomplete import SKIP

MEANINGS = ("failed", "censored", "renewed", "ignored")
REPAIRS = vocabulary.meanings(vocabulary.EVENTS["repairs"])
TRUTHS = vocabulary.meanings(vocabulary.EVENTS["truths"])

_IN_LOGS = vocabulary.meanings(vocabulary.EVENTS["anywhere"])
_BY_AGE = _IN_LOGS | vocabulary.meanings(vocabulary.EVENTS["of_ages"])
_ONE_IS_FAILED = vocabulary.any_of(vocabulary.TITLES["events"]["one_is_failed"])
_ONE_IS_CENSORED = vocabulary.any_of(vocabulary.TITLES["events"]["one_is_censored"])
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
    return _BY_AGE.get(word(typed))


def usual_meanings(dated: bool) -> dict[str, str]:
    """Return the words whose meaning depends on no other word and on no title."""
    return dict(_IN_LOGS if dated else _BY_AGE)


def read(
    table: Table, words: Mapping[str, str], dated: bool, excused: Sequence[bool] = ()
) -> list[str | None]:
    """Return each row's meaning; None if there is no such column. ``excused`` rows may be blank."""
    if "event" not in table:
        return [None] * len(table.row_numbers)
    cells = table.cells("event")
    typed = {cell: word(cell) for cell in dict.fromkeys(cells)}
    known = meanings_in(table, words, dated)
    unknown = {cell: typed_word for cell, typed_word in typed.items() if typed_word not in known}
    if not dated and set(typed.values()) <= TRUTHS.keys() - words.keys():
        _ask_about_truths(table, list(dict.fromkeys(map(trimmed, typed))), bool(unknown))
    if unknown:
        _note_unknown(table, unknown, MEANINGS if dated else MEANINGS[:2], excused)
    otherwise = None if excused else "failed"
    meanings = {cell: known.get(typed[cell], "ignored" if dated else otherwise) for cell in typed}
    return [meanings[cell] for cell in cells]


def codes(table: Table, events: Iterable[str | None], *meanings: str) -> str:
    """Say which cells of the column of events had these meanings, as in "status = F or X"."""
    if "event" not in table:
        return ""
    pairs = dict.fromkeys(zip(table.cells("event"), events, strict=True))
    typed = {word(cell): trimmed(cell)[:40] or "blank" for cell, e in pairs if e in meanings}
    listed = " or ".join(list(typed.values())[:_MOST_WORDS])
    if len(typed) > _MOST_WORDS:
        listed += " or …"
    return f"{table.roles.titles[table.roles.positions['event']]} = {listed}" if typed else ""


def tally(frame: pd.DataFrame, failure_sign: str, survivor_sign: str) -> str:
    """Count the failures and the survivors, each with the sign by which it was told, if any."""
    counts = []
    for event, noun, sign in (
        ("failed", "failure", failure_sign),
        ("censored", "survivor", survivor_sign),
    ):
        count = wording.count(int(frame["count"][frame["event"] == event].sum()), noun)
        counts.append(f"{count} ({sign})" if sign else count)
    return " and ".join(counts)


def leave_ignored(table: Table, kept: list[bool]) -> None:
    events = [None if each else "ignored" for each in kept]
    rows = wording.count(kept.count(False), "row")
    table.left_out.append(f"{rows} with {codes(table, events, 'ignored')}")
    table.keep(kept)


def either_way(pair: Sequence[str]) -> str:
    return " ".join(
        f"If {failed or 'a blank'} is a failure, add {flag('word', f'{failed}=failed')} "
        f"{flag('word', f'{survived}=censored')}."
        for failed, survived in (pair, pair[::-1])
    )


def _title_key(table: Table) -> str:
    return table.roles.keys[table.roles.positions["event"]]


def meanings_in(table: Table, words: Mapping[str, str], dated: bool) -> dict[str, str]:
    """Return what each word means in the column of events, given its other words and its title."""
    present, title_key = set(map(word, set(table.cells("event")))), _title_key(table)
    known = usual_meanings(dated)
    if not any(known.get(typed) == "failed" for typed in present - words.keys()):
        known |= REPAIRS
    # 1 is a survivor under the title "censored", and where the codes are 1 and 2.
    other_codes = any(re.fullmatch(r"-?\d+", typed) for typed in present - {"0", "1", "01"})
    turned = any(TRUTHS.get(typed, meant) != meant for typed, meant in words.items())
    if not (other_codes or turned or _ONE_IS_CENSORED.search(title_key)):
        known |= {typed: meant for typed, meant in TRUTHS.items() if meant == "failed" or not dated}
    return known | dict(words)


def _ask_about_truths(table: Table, pair: list[str], unsettled: bool) -> None:
    """Ask which of two codes, such as 0 and 1, is a failure, unless the title makes it plain."""
    if len(pair) != 2:
        return
    title, title_key = table.titles[table.roles.positions["event"]], _title_key(table)
    question = f"what do {pair[0]} and {pair[1]} mean in column {title!r}?"
    # The code that is more likely a failure comes first.
    likely = "censored" if _ONE_IS_CENSORED.search(title_key) else "failed"
    pair = sorted(pair, key=lambda code: TRUTHS[word(code)] != likely)
    if unsettled:
        table.refuse(f"{question} {either_way(pair)}")
    elif not (_ONE_IS_FAILED.search(title_key) or titles.is_alias("event", title_key)):
        table.ask(f"{question} {pair[0]} is taken as a failure. {either_way(pair[::-1])}")


def _note_unknown(
    table: Table, unknown: Mapping[Cell, str], choices: Sequence[str], excused: Sequence[bool]
) -> None:
    """Note a fault for each row whose cell is ``unknown``, which maps it to its word."""
    may_be_blank = set(compress(table.row_numbers, excused))
    named = list(dict.fromkeys(unknown.values()))[:_MOST_WORDS]
    for row, cell in zip(table.row_numbers, table.cells("event"), strict=True):
        if cell not in unknown:
            continue
        text = trimmed(cell)[:80]
        if not is_missing(cell):
            kind = "word", unknown[cell] if unknown[cell] in named else None
            table.fault(row, _unknown_word(text, choices), kind)
        elif row not in may_be_blank:
            way = flag("word", f"{text}=censored")
            table.fault(row, f"event is {repr(text) if text else 'blank'}{SKIP}, or else {way}")


def _unknown_word(text: str, choices: Sequence[str]) -> str:
    if FORMULA_ERROR.fullmatch(text):
        return f"event is {text!r}, but must be a word, not a formula's error"
    ways = [flag("word", f"{text}={choices[0]}"), *(f"={choice}" for choice in choices[1:])]
    return (
        f"event is {text!r}, but must be {', '.join(choices[:-1])} or {choices[-1]}. Say "
        f"which: add {', '.join(ways[:-1])} or {ways[-1]}"
    )
