"""The unit that a title gives its column, as in "Cure (h)" or "Holding cost (% per year)"."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

from prodmaint._reader import titles, vocabulary
from prodmaint._reader.dates import folded

Kind = Literal["time", "usage", "money", "goods", "share", "none"]


class Unit(NamedTuple):
    """``usage`` measures a life in something that is not time, such as cycles or miles."""

    kind: Kind
    base: str = ""
    """Such as hours or EUR. It is empty for pieces, and for money in no named currency."""
    factor: float = 1.0
    """1000 for thousands of the base."""

    def __str__(self) -> str:
        base = self.base or {"share": "%", "goods": "pieces"}.get(self.kind, "")
        return base if self.factor == 1 else f"{self.factor:.12g} {base}".strip()


class Measure(NamedTuple):
    """A unit, and those that it is divided by: EUR per piece per year."""

    top: Unit
    per: tuple[Unit, ...] = ()


def _named(kind: Kind) -> dict[str, Unit]:
    bases = vocabulary.meanings(vocabulary.UNITS[kind])
    return {word: Unit(kind, base) for word, base in bases.items()}


TIME_UNITS = ("minutes", "hours", "days")
"""Those that times can be converted into."""
SECONDS = {
    "milliseconds": 0.001,
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 86_400,
    "weeks": 7 * 86_400,
    "months": 365 * 7200,
    "quarters": 365 * 21_600,
    "years": 365 * 86_400,
}
# A planner's year has 52 weeks, although it has 365 days.
_IN_A_YEAR = {"weeks": 52, "months": 12, "quarters": 4, "years": 1}
_SPELLINGS = {
    **_named("time"),
    **_named("usage"),
    **_named("money"),
    **_named("goods"),
    **dict.fromkeys(vocabulary.UNITS["per_cent"], Unit("share")),
    **dict.fromkeys(vocabulary.UNITS["cents"], Unit("money", "", 0.01)),
    **dict.fromkeys(vocabulary.UNITS["dozens"], Unit("goods", "", 12)),
}
_WORDS = {folded(word): unit for word, unit in _SPELLINGS.items()}
_FACTORS = {
    word: float(factor) for word, factor in vocabulary.meanings(vocabulary.UNITS["factors"]).items()
}
_OTHER_SPELLINGS = {
    **{"|".join(patterns): usual for usual, patterns in vocabulary.UNITS["phrases"].items()},
    r"\bhh?:mm(:ss)?\b": " h ",
    r"\b(mm?|min):(ss?|se[ck])\b": " min ",
    r"\b10 ?(?:\^|\*\*) ?([1-9])\b": r"1e\1",
    r"(?<=\d)[,.' ](?=000)": "",
    r"(?<!\d)(?=000)": "1",
    r"(?<=00)s\b|\bx ?(?=\d)|\(s\)": "",
    r"\bk(?=h\b|hrs?\b|eur|usd|gbp|chf|cycles|pcs)|\bt(?=eur|€|chf)": "k ",
    r"\bm ?(?=eur|usd|gbp|chf|[€$£])|(?<=[€$£]) ?m\b": " million ",
    r"(?<=/) ?a$": "year",
    r"^[a-z]ph$": "pcs/h",
}
_BRACKETED = re.compile(r"(?<=.)[(\[]([^\[\]]{0,40})[)\]]$")
_TOKEN = re.compile(r"\d+(?:[.,]\d+)?(?:e\d)?|[^\W\d_]+|[%€$£¥₹¢]")
_ENDS_IN_A_TIME = re.compile(rf"\b({'|'.join(vocabulary.UNITS['after_a_name'])})\.?$", re.I)
_PERIOD = Unit("usage", "periods")


def ratio(unit: Unit, other: Unit) -> float:
    """Return how many of ``other`` make one ``unit``. Both are times."""
    if unit.base in _IN_A_YEAR and other.base in _IN_A_YEAR:
        return unit.factor * _IN_A_YEAR[other.base] / (other.factor * _IN_A_YEAR[unit.base])
    return unit.factor * SECONDS[unit.base] / (other.factor * SECONDS[other.base])


def one(unit: Unit) -> str:
    """Name one of a unit: a day, for days."""
    return str(unit).removesuffix("s") if unit.factor == 1 else f"span of {unit}"


def is_under_a_day(unit: Unit) -> bool:
    return SECONDS[unit.base] < SECONDS["days"]


def spans_time(unit: Unit) -> bool:
    return unit.kind == "time" or unit == _PERIOD


def amount(measure: Measure | None) -> Unit | None:
    """Return the goods that a measure is for, such as the 100 pieces of "min/100 pcs"."""
    per = measure.per if measure else ()
    return next((unit for unit in per if unit.kind in ("goods", "none")), None)


def divisor(title: str) -> str:
    """Return what a title's numbers are for, unit or not: the lot of "EUR per whole lot"."""
    _, stroke, below = _respelt(title.replace("_", " ")).rpartition("/")
    words = re.findall(r"\w+", re.split(r"[()\[\]]", below)[0])
    return words[-1] if stroke and words else ""


def label(title: str) -> str:
    """Return what stands in brackets at the end of a title."""
    found = _BRACKETED.search(_plain(title))
    return found[1].strip() if found else ""


def without_unit(title: str) -> str:
    """Cut the unit off a title that has one: its brackets, or else its last word."""
    title = _plain(title)
    return _BRACKETED.sub("", title) if label(title) else re.sub(r"[\W_]+(in )?[^\W_]+$", "", title)


@lru_cache(maxsize=4096)
def parse(text: str) -> Measure | None:
    """Read a unit such as "1000 h" or "EUR/unit/year". None if the text names none that we know.

    Words that are no units are passed over, so "operating hours" is hours and "per lot" is nothing.
    """
    if len(text) > 60:
        return None
    above, *below = _respelt(text).split("/")
    first = _units(above)
    per = [unit for part in below for unit in _units(part) or _pieces(part)]
    # "% of unit cost" is a share, and "EUR unit" is money.
    tops = [unit for unit in first if unit.kind != "goods"] or first
    if len({unit[:2] for unit in tops}) > 1 and (tops := _settled(tops)) == []:
        return None
    if not tops and not per:
        return None
    return Measure(tops[0] if tops else Unit("none"), tuple(per))


def of_title(title: str, is_name: bool = False) -> Measure | None:
    """Find a title's unit: in brackets, or else in its last words, as in duration_min.

    A title that ``is_name``, such as a machine's, needs more than a letter to have a unit outside
    brackets, and is never just a unit.
    """
    inside, outside = label(title), _outside_brackets(title, is_name)
    if inside == "s" and outside and parse(re.split(r"[\W_]", without_unit(title).strip())[-1]):
        return outside  # As in "hour(s)".
    if inside.isdecimal() and (is_name or not re.fullmatch("1?(000)+", inside)):
        return outside  # A machine's number, or a footnote.
    if (within := parse(inside) if inside else None) is None or outside is None:
        return within or outside
    top = within.top
    if top.kind == "none":
        top = outside.top._replace(factor=outside.top.factor * top.factor)
    return Measure(top, within.per or outside.per)


def _outside_brackets(title: str, is_name: bool) -> Measure | None:
    """Find a unit in a phrase such as "in hours" or "EUR per day", or else in a single word."""
    text = _BRACKETED.sub("", _plain(title))
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).replace("_", " ")
    measure = None
    if phrase := re.search(r"\bin\b(.+)|([€$£%].*)|((?:\S+ ?)?(?:/|\b(?:per|pro)\b).+)", text):
        measure = parse(next(filter(None, phrase.groups())))
    if measure is None:
        measure = _in_one_word(re.findall(r"[^\W\d_]+|\d+", text), is_name)
    if not is_name or measure is None:
        return measure
    if measure.per:
        return measure if _relates_time_to_goods(measure, text) else None
    return measure if _ENDS_IN_A_TIME.search(text.strip()) else None


def _relates_time_to_goods(measure: Measure, name: str) -> bool:
    """Tell "Cut min/pc", "Cut pcs/h" and "Cut per piece" from "Pack/Box" and "Press L/D"."""
    kinds = {unit.kind for unit in (measure.top, *measure.per)}
    if "/" not in name:
        return "goods" in kinds and ("time" in kinds or not measure.per[0].base)
    return kinds == {"time", "goods"} and not re.search(r"^\w+ ?/|\b\w ?/ ?\w\b", name)


def _in_one_word(words: list[str], is_name: bool) -> Measure | None:
    """Find a unit in a title's last word, or else in its first."""
    if not words or (is_name and len(words) == 1):
        return None
    measure, last = None, words[-1]
    # A letter or "second" could be anything, unless it follows the name of a role.
    telling = last == "h" or (len(last) > 1 and folded(last) != "second")
    if last.isalpha() and (telling or (not is_name and len(words) > 1)):
        measure = parse(last)
    if measure is None and not is_name and len(words[0]) > 3:
        measure = parse(words[0])  # As in "hours to failure" or "annual holding cost".
        if measure and measure.top.kind == "usage" and folded(last) == "time":
            return None  # A cycle time is not in cycles.
    if measure and measure.top.kind == "goods":
        return None  # As in "unit cost".
    return measure


def _plain(text: str) -> str:
    """Bring wide letters and the like into their usual forms, but keep 10³ from becoming 103."""
    return unicodedata.normalize("NFKC", re.sub("(?<=10)([²³⁶])", r"^\1", text)).strip()


def _respelt(text: str) -> str:
    text = folded(_plain(text).replace("SEK", "kronor"))  # Sek. is a second.
    for pattern, spelling in _OTHER_SPELLINGS.items():
        text = re.sub(pattern, spelling, text)
    return text


def _pieces(part: str) -> list[Unit]:
    """Read what is no unit but counts pieces all the same, as in "per part" and "per 50 bolts"."""
    if counted := re.fullmatch(r" *([1-9][0-9]{1,2}) +[^\W\d]{2,}\W*", part):
        return [Unit("goods", "", int(counted[1]))]
    return [Unit("goods")] if titles.is_alias("component", part.strip()) else []


def _units(part: str) -> list[Unit]:
    """Return the units on one side of a stroke. A factor goes to the first."""
    factor, found = 1.0, []
    for token in _TOKEN.findall(part):
        if token[0].isdecimal():
            number = float(token.replace(",", ".")) if token.isascii() else 0
            # A year in a title dates the prices.
            if 0 < number < 1e10 and not 1990 < number < 2100:
                factor *= number
        elif token in _WORDS:
            found.append(_WORDS[token])
        else:
            factor *= _FACTORS.get(token, 1)
    if not 1e-12 < factor < 1e12:
        return []
    if not found:  # A bare number counts only as a power of ten: "(1000)", but not "(line 2)".
        is_power = factor > 10 and math.log10(factor).is_integer()
        return [Unit("none", "", factor)] if is_power else []
    return [found[0]._replace(factor=found[0].factor * factor), *found[1:]]


def _settled(tops: list[Unit]) -> list[Unit]:
    """Choose among several units on top: "EUR cents" is cents, and "h or min" is nothing."""
    if {unit.kind for unit in tops} == {"money"} and len({u.base for u in tops} - {"", "$"}) < 2:
        base = max((unit.base for unit in tops), key=len)
        return [Unit("money", base, math.prod(unit.factor for unit in tops))]
    return [tops[0]] if tops[0].kind in ("share", "money") else []
