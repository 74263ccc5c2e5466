"""The column of failure modes in records by age."""

from collections.abc import Mapping

from prodmaint._reader import Table, columns
from prodmaint._reader.hints import flag
from prodmaint._reader.numbers import is_missing
from prodmaint._reader.table import word
from prodmaint.io._records import event_words


def read(
    table: Table, events: list[str | None], words: Mapping[str, str]
) -> tuple[list[str], list[str | None]]:
    """Return each row's mode and event. Without a column of events, modes may name survivors."""
    roles, no_modes = table.roles, [""] * len(events)
    if "mode" not in table or not roles.sample(roles.positions["mode"]):
        roles.positions.pop("mode", None)
        return no_modes, events
    modes = columns.labels(table, "mode")
    meant = {mode: words.get(word(mode)) or event_words.meaning(mode) for mode in set(modes)}
    if "event" not in table:
        _note_missing_modes(table, modes, meant)
        return modes, ["censored" if meant[mode] == "censored" else None for mode in modes]
    if _survivors_have_modes(modes, events, meant) and not roles.is_given("mode"):
        position = roles.positions.pop("mode")
        table.ask(
            f"survivors have a {roles.titles[position]!r} too, so it is not taken for the mode of "
            f"failure. If it is that, add {roles.flag('mode', position)}; if it tells groups of "
            f"units apart, {roles.flag('component', position)}"
        )
        return no_modes, events
    return modes, events


def _note_missing_modes(table: Table, modes: list[str], meant: Mapping[str, str | None]) -> None:
    """A row without a mode may be a survivor, unless the ages tell the survivors."""
    if "time" not in table or any(str(cell).endswith("+") for cell in table.cells("time")):
        return
    for row, mode in zip(table.row_numbers, modes, strict=True):
        if is_missing(mode) and not meant[mode]:
            ways = (flag("word", f"{mode}={event}") for event in ("censored", "failed"))
            table.fault(row, f"it has no mode. Did it survive? Add {' or '.join(ways)}")


def _survivors_have_modes(
    modes: list[str], events: list[str | None], meant: Mapping[str, str | None]
) -> bool:
    """One word that only survivors have is no mode, but their way of saying "none"."""
    pairs = set(zip(modes, events, strict=True))
    of_survivors = {mode for mode, event in pairs if event == "censored"}
    of_failures = {mode for mode, event in pairs if event != "censored"}
    named = {mode for mode in of_survivors if not is_missing(mode) and meant[mode] != "censored"}
    return len(named) > 1 or bool(named & of_failures)
