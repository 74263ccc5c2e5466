"""Numbers as people write them: with a decimal comma, grouped digits or a currency sign."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cached_property

from prodmaint._reader import durations, vocabulary
from prodmaint._reader.cells import UNCALCULATED

_OTHER = {",": ".", ".": ","}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_PLAIN = re.compile(r"[+-]?(?:\d+([.,])?\d*|([.,])\d+)(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?")
_UNBOUNDED = re.compile(r"[+-]?(nan|inf|infinity|∞)", re.IGNORECASE)
# Excel's error values in any language, LibreOffice's, and what a narrow column shows.
FORMULA_ERROR = re.compile(
    r"#[¡¿]?[^\W\d_a-z](?:[^\Wa-z]|[/. ]){2,20}[!?]|#N/[A-Z]|#NV|#Н/Д|#GETTING_DATA|###+"  # noqa: RUF001
    rf"|Err: ?5\d\d|.*{re.escape(UNCALCULATED)}"
)
# The minus sign, and the full-width forms of East Asian keyboards.
_ASCII = {0x2212: ord("-")} | {0xFEE0 + code: code for code in range(0x21, 0x7F)}
_MISSING = frozenset(vocabulary.CELLS["missing"])
_CURRENCY = "$€£¥₹ "


class NumberError(Exception):
    """Its message completes the sentence "duration is '…', …"."""

    def __init__(self, reason: str, advice: str = "") -> None:
        super().__init__(f"{reason}. {advice}" if advice else reason)
        self.reason = reason
        """What cells with the same fault share, though the advice on each may differ."""


class Notation:
    """How one table writes numbers. The other cells settle a number such as 1,234, if they can."""

    def __init__(self, texts: Callable[[], Iterable[str]], semicolons: bool) -> None:
        self._texts = texts
        self._semicolons = semicolons

    def read(self, text: str, percent: bool = False) -> float:
        if text.isascii() and text.isdigit():
            return _finite(text)
        text = _tidy(text)
        if percent and text.endswith("%"):
            return self.read(text[:-1]) / 100
        if either := _EITHER.fullmatch(text):
            return _finite(
                text.replace(either[1], "." if self._is_decimal(either[1], text) else "")
            )
        if _PLAIN.fullmatch(text):
            return _finite(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return _finite(text.replace(grouped[1], "").replace(",", "."))
        if text.endswith(UNCALCULATED):
            raise NumberError("but must be a number. Open the workbook, calculate it and save it")
        if re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d+:\d\d.*", text):
            raise NumberError("but must be a number, not a date or a time of day")
        unbounded = _UNBOUNDED.fullmatch(text)
        raise NumberError("but must be a finite number" if unbounded else "but must be a number")

    def _is_decimal(self, mark: str, text: str) -> bool:
        decimal, grouping = self._evidence
        if mark in grouping and mark not in decimal:
            return False
        # Semicolons are what a spreadsheet separates with where the comma is the decimal mark.
        if mark not in grouping and (decimal or {"," if self._semicolons else "."}) == {mark}:
            return True
        whole, fraction = text.replace(mark, ""), text.replace(mark, ".")
        raise NumberError(
            f"which is ambiguous: the {'comma' if mark == ',' else 'point'} may be a thousands "
            "separator or a decimal mark",
            f"Write {whole} or {text}0 (that is, {fraction})",
        )

    @cached_property
    def _evidence(self) -> tuple[set[str], set[str]]:
        """Return the marks that some cell surely uses for decimals, and for grouping."""
        decimal, grouping = set(), set()
        for text in map(_tidy, {text for text in self._texts() if "," in text or "." in text}):
            if _EITHER.fullmatch(text):
                continue
            if plain := _PLAIN.fullmatch(text):
                decimal.add(plain[1] or plain[2])
            elif grouped := _GROUPED.fullmatch(text):
                grouping.add(grouped[1])
                decimal.add(grouped[2] or _OTHER.get(grouped[1]))
        return decimal & {",", "."}, grouping


def looks_numeric(text: str) -> bool:
    """Say whether a cell is a number, a duration, or what a calculation leaves in place of one."""
    text = _tidy(text)
    forms = _PLAIN, _GROUPED, _UNBOUNDED, FORMULA_ERROR
    return any(form.fullmatch(text) for form in forms) or durations.seconds(text) is not None


def is_missing(value: object) -> bool:
    """Say whether a cell is blank, or holds what people write in place of a value."""
    return isinstance(value, str) and value.casefold() in _MISSING


def _tidy(text: str) -> str:
    """Drop what spreadsheets put around a number. Not NFKC, which would make 10² into 102."""
    if not text.isascii():
        text = "".join(" " if unicodedata.category(c) == "Zs" else c for c in text)
        text = text.translate(_ASCII)
    return re.sub(r'^="(.*)"$', r"\1", text).removeprefix("'").strip(_CURRENCY)


def _finite(text: str) -> float:
    if math.isinf(number := float(text)):
        raise NumberError("but must be a finite number")
    return number
