"""Whether a title measures something else than a role does, so that no hint may pair them."""

import re

from prodmaint._reader import titles, units, vocabulary
from prodmaint._reader.conversion import STOCK, TIME, Dimension
from prodmaint._reader.dates import folded
from prodmaint._reader.header import nearest
from prodmaint._reader.units import Measure, Unit

_JOB = vocabulary.any_of(vocabulary.TITLES["shop"]["job"])
# The last words of our own roles, which a title may share or misspell.
_ENDINGS = {"cost": "money", "time": "time", "duration": "time", "rate": "none"}
_KINDS = {
    "time": "a time",
    "usage": "a time",
    "money": "money",
    "goods": "a quantity",
    "share": "a share",
}


def of_role(role: str, wanted: Dimension | None, title: str) -> str | None:
    """Say what a title seems to hold, as in "a rate", if the role cannot be that."""
    if wanted is None:
        return None
    top, per = units.of_title(title) or Measure(Unit("none"))
    words = _words(title)
    ending = nearest(words[-1], _ENDINGS) if words else None
    kind = top.kind if top.kind != "none" else _ENDINGS.get(ending or "", "none")
    if kind not in (*(wanted.kinds or ["goods"]), "none"):
        return _KINDS[kind]

    divisor = units.divisor(title)
    per_time = any(unit.kind in ("time", "usage") for unit in per)
    per_piece = any(unit.kind == "goods" for unit in per)
    if divisor == "time" and "money" in wanted.kinds:  # As in "per unit time".
        per_time, per_piece = True, False
    is_rate = per_time or ending == "rate"
    if is_rate and not (wanted.per_time or wanted.per_period):
        return "a rate"
    if role.startswith("setup_") and (per_piece or any(map(_is_a_piece, words[:1]))):
        return "an amount for each piece"
    if wanted.per_time and per_piece:
        return "an amount for each piece"
    if wanted.per_time:
        # Some rates are called a cost, such as tardiness_cost.
        is_sum = kind == "money" and not is_rate and not nearest(title, [role], 0.9)
        return "a sum" if is_sum or (divisor and not per_time) else None
    if role.startswith(("unit_", "holding_")) and not per_piece:
        return "an amount for a whole lot" if any(map(is_a_lot, [*words, divisor])) else None
    return None


def retitled(title: str, name: str, of_times: bool) -> str | None:
    """Return the title that a misspelt name needs to keep its unit. None if there is none.

    A machine's column is one ``of_times``. An item's title is its name alone.
    """
    measure = units.of_title(title, is_name=True)
    if of_role("", TIME if of_times else STOCK, title):
        return None
    if measure is None:
        return name
    if not of_times:
        return name if measure.top.factor == 1 and not measure.per else None
    typed = units.label(title)
    spelt = "/".join(map(str, (measure.top, *measure.per)))
    return f"{name} ({typed if units.parse(typed) == measure else spelt})"


def is_a_lot(word: str) -> bool:
    """Say whether a word means a whole job, setup or lot."""
    # The vocabulary knows a lot and a batch only by their sizes.
    has_a_size = titles.outside(f"{word}size") and not titles.outside(word)
    return bool(has_a_size or word == "setup" or _JOB.fullmatch(word))


def _is_a_piece(word: str) -> bool:
    return units.parse(word) == Measure(Unit("goods"))


def _words(title: str) -> list[str]:
    """Return a title's words up to its unit."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", title)
    return re.findall(r"[^\W\d]+", re.split(r"[(\[/]|\b(?:per|in)\b", folded(spaced))[0])
