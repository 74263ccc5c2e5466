"""The unit that a title gives its column, as in "Cure (h)" or "Holding cost (% per year)"."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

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


def _named(kind: Kind, spellings: dict[str, str]) -> dict[str, Unit]:
    return {word: Unit(kind, base) for base, words in spellings.items() for word in words.split()}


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
_TIME = {
    "milliseconds": "ms msec millisecond milliseconds",
    "seconds": "s sec secs second seconds sek sekunde sekunden secondes segundos secondi сек",
    "minutes": "min mins mn minute minutes minuten minuto minutos minuti мин 分 分钟",
    "hours": "h hr hrs hour hours std stunde stunden bh betriebsstunden heure heures hora horas ora"
    " ore uur uren godz hod ч час часы часов 時間 小时",
    "days": "d day days tag tage tagen j jour jours dia dias giorno giorni dag dagen dni дни дней"
    " сут 日 天",
    "weeks": "w wk wks week weeks woche wochen semaine semaines semana semanas settimana settimane"
    " weken нед 週 周",
    "months": "mo mth mths month months monat monate monaten mois mes meses mese mesi maand"
    " maanden мес",
    "quarters": "qtr quarter quarters quartal trimestre",
    "years": "y yr yrs year years annum jahr jahre jahren an ans annee annees ano anos anno anni"
    " jaar jaren год лет 年",
}
_USAGE = {
    "cycles": "cycle cycles zyklen zyklus ciclos cicli",
    "km": "km kilometer kilometers kilometre kilometres",
    "miles": "mi mile miles mileage meilen",
    "shifts": "shift shifts schicht schichten",
    "working days": "workday workdays arbeitstag arbeitstage werktage",
    "strokes": "stroke strokes hube",
    "revolutions": "rev revs revolution revolutions umdrehungen",
    "starts": "starts",
    "periods": "period periods periode perioden periodo",
}
_CODES = "aud brl cad chf cny czk dkk hkd huf inr jpy krw mxn nok nzd pln rub sgd zar"
_MONEY = {code.upper(): code for code in _CODES.split()} | {
    "EUR": "eur euro euros €",
    "USD": "usd",
    "SEK": "kronor",
    "GBP": "gbp £",
    "$": "$ dollar dollars",
    "¥": "¥",
    "INR": "inr ₹",
}
_GOODS = {
    "": "unit units pc pcs piece pieces ea each item items stk stuck st unidad unidades unite",
    "kg": "kg kgs kilo kilos kilogram kilograms",
    "g": "g gram grams",
    "t": "t ton tons tonne tonnes tonnen",
    "lb": "lb lbs",
    "l": "l litre litres liter liters",
    "boxes": "box boxes carton cartons karton case cases",
    "pallets": "pallet pallets palette paletten",
}
_WORDS = {
    **_named("time", _TIME),
    **_named("usage", _USAGE),
    **_named("money", _MONEY),
    **_named("goods", _GOODS),
    **_named("share", {"": "% percent pct prozent"}),
    **dict.fromkeys(("cent", "cents", "ct", "¢", "pence"), Unit("money", "", 0.01)),
    **dict.fromkeys(("dozen", "dozens", "doz", "dutzend"), Unit("goods", "", 12)),
}
_FACTORS = dict.fromkeys(("k", "thousand", "thousands", "tsd", "tausend", "mille"), 1e3)
_FACTORS |= dict.fromkeys(("million", "millions", "mio"), 1e6) | {"hundred": 1e2, "hundreds": 1e2}
_OTHER_SPELLINGS = {
    r"\bp\.? ?a\b\.?|\b(annual(ly)?|yearly|jahrlich)\b": " /year ",
    r"\b(monthly|monatlich)\b": " /month ",
    r"\b(weekly|wochentlich)\b": " /week ",
    r"\b(daily|taglich)\b": " /day ",
    r"\bhourly\b": " /hour ",
    r"\b(work(ing)?|business)[ -]days?\b": "workdays",
    r"\bper cent\b": "%",
    r"\b(per|pro|par|por|je|a(?= \w))\b": "/",
    r"\bhh?:mm(:ss)?\b": " h ",
    r"\b(mm?|min):(ss?|se[ck])\b": " min ",
    r"\b10 ?(?:\^|\*\*) ?([1-9])\b": r"1e\1",
    r"(?<=\d)[,.' ](?=000)": "",
    r"(?<!\d)(?=000)": "1",
    r"(?<=00)s\b|\bx ?(?=\d)|\(s\)": "",
    r"\bk(?=h\b|hrs?\b|eur|usd|gbp|chf|cycles|pcs)|\bt(?=eur|€|chf)": "k ",
    r"\bm ?(?=eur|usd|gbp|chf|[€$£])|(?<=[€$£]) ?m\b": " million ",
    r"(?<=/) ?a$": "year",
}
_BRACKETED = re.compile(r"(?<=.)[(\[]([^\[\]]{0,40})[)\]]$")
_TOKEN = re.compile(r"\d+(?:[.,]\d+)?(?:e\d)?|[^\W\d_]+|[%€$£¥₹¢]")
_ENDS_IN_A_TIME = re.compile(
    r"\b(h|hrs?|hours|std|stunden|mins?|minutes|minuten|secs?|seconds|days|weeks)\.?$", re.I
)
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
    text = folded(_plain(text).replace("SEK", "kronor"))  # Sek. is a second.
    for pattern, spelling in _OTHER_SPELLINGS.items():
        text = re.sub(pattern, spelling, text)
    first, *others = map(_units, text.split("/"))
    per = [unit for part in others for unit in part]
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
    inside, plain = label(title), _plain(title)
    plain = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", _BRACKETED.sub("", plain)).replace("_", " ")
    outside = None
    if found := re.search(r"\bin\b(.+)|([€$£%].*)|((?:\S+ ?)?(?:/|\b(?:per|pro)\b).+)", plain):
        outside = parse(next(filter(None, found.groups())))
    if outside is None and len(words := re.findall(r"[^\W\d_]+|\d+", plain)) > is_name:
        last = words[-1]
        if (
            (len(last) > 1 and folded(last) != "second")
            or (not is_name and words[1:])
            or last == "h"
        ):
            outside = parse(last) if last.isalpha() else None
        if outside is None and not is_name and len(words[0]) > 3:
            outside = parse(words[0])  # As in "hours to failure" or "annual holding cost".
        if outside and outside.top.kind == "goods":
            outside = None  # As in "unit cost".
    if is_name and not (outside and _ENDS_IN_A_TIME.search(plain.strip()) and not outside.per):
        outside = None
    if inside == "s" and outside:
        return outside  # As in "hour(s)".
    if (re.fullmatch(r"\d+", inside) and not re.fullmatch("1?(000)+", inside)) or (
        is_name and inside.isdecimal()
    ):
        return outside  # A footnote, or a machine's number.
    if (within := parse(inside) if inside else None) is None or outside is None:
        return within or outside
    top = within.top
    if top.kind == "none":
        top = outside.top._replace(factor=outside.top.factor * top.factor)
    return Measure(top, within.per or outside.per)


def _plain(text: str) -> str:
    """Bring wide letters and the like into their usual forms, but keep 10³ from becoming 103."""
    return unicodedata.normalize("NFKC", re.sub("(?<=10)([²³⁶])", r"^\1", text)).strip()


def _units(part: str) -> list[Unit]:
    """Return the units on one side of a stroke. A factor goes to the first."""
    factor, found = 1.0, []
    for token in _TOKEN.findall(part):
        if token[0].isdecimal():
            number = float(token.replace(",", ".")) if token.isascii() else 0
            # A year in a title dates the prices.
            factor *= number if 0 < number < 1e10 and not 1990 < number < 2100 else 1
        elif token in _WORDS:
            found.append(_WORDS[token])
        else:
            factor *= _FACTORS.get(token, 1)
    if not 1e-12 < factor < 1e12:
        return []
    if not found:  # A bare number counts only as a power of ten: "(1000)", but not "(line 2)".
        return [Unit("none", "", factor)] * (factor > 10 and math.log10(factor).is_integer())
    return [found[0]._replace(factor=found[0].factor * factor), *found[1:]]


def _settled(tops: list[Unit]) -> list[Unit]:
    """Choose among several units on top: "EUR cents" is cents, and "h or min" is nothing."""
    if {unit.kind for unit in tops} == {"money"} and len({u.base for u in tops} - {"", "$"}) < 2:
        base = max((unit.base for unit in tops), key=len)
        return [Unit("money", base, math.prod(unit.factor for unit in tops))]
    return [unit for unit in tops[:1] if unit.kind in ("share", "money")]
