"""CSV and TSV files, in whatever encoding and with whatever separator they were saved."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from prodmaint import InvalidInputError
from prodmaint._reader import faults
from prodmaint._reader.faults import TableError

SEPARATORS = ",;\t|"
# A logger's line. Fewer numbers could be one, with its thousands set apart.
_SPACED_NUMBERS = re.compile(r" *[-+.\deE]+( +[-+.\deE]+){3,}")
_MARKED = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 932, 949, 950)]
_CODE_PAGES.append("gbk")


def decode(data: bytes, label: str, encoding: str | None) -> str:
    """Follow the file's own mark, then the user's word, then UTF-8; guess only last, and say so."""
    marked = next((name for mark, name in _MARKED.items() if data.startswith(mark)), None)
    chosen = marked or encoding or _unmarked(data, label)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InvalidInputError("encoding", encoding, "name an encoding, such as cp1252") from None
    except UnicodeError:
        raise TableError(f"{label}: not valid {chosen} text. Save it as CSV UTF-8.") from None
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise TableError(f"{label}: neither text nor an .xlsx workbook.")
    return text


def splits(text: str, label: str) -> dict[str, Callable[[], Iterator[list[Any]]]]:
    """Return, for each separator that the file may use, a function that yields its rows."""
    lines = max(text.count("\n"), text.count("\r"))
    faults.check_limit(label, lines - 1, faults.MOST_ROWS, "rows")
    declared = re.match(r'"?sep=(.)"?[,;\t]*[\r\n]', text, re.IGNORECASE)
    marks = declared[1] if declared else SEPARATORS
    if _SPACED_NUMBERS.fullmatch(text.rstrip().rpartition("\n")[2]):
        marks += " "
    return {mark: partial(_rows, text, mark, label) for mark in marks}


def _unmarked(data: bytes, label: str) -> str:
    start = data[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        lenient = data.decode("utf-8", "replace")
        if len(re.findall("[\xa0-\u024f]", lenient)) > 2 * lenient.count("\ufffd"):
            line = data.count(b"\n", 0, error.start) + 1
            raise TableError(
                f"{label}, row {line}: the file is UTF-8, but this row is not. Type it again."
            ) from None
        if b"\x00" in data:
            return "latin-1"  # Any bytes pass, so that the caller can call the file binary.
        page = _code_page(data)
        faults.warn(
            f"{label} is not UTF-8, and was read as {page}. If names look wrong, give the encoding."
        )
        return page
    return "utf-8"


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits and English headers would drown the few words that tell code pages apart.
    words = b" ".join(re.findall(rb"[^\s,;\"]*[\x80-\xff][^\s,;\"]*", data[:200_000])[:2000])
    accents = len(re.findall(rb"[\x80-\xff]", words))
    runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", words)))
    western = "\ufffd" not in data.decode("cp1252", "replace")
    # A few accents among Latin letters say too little to overrule the commonest code page.
    if western and runs <= accents / 3:
        return "cp1252"
    # Where a byte is a letter, the small letters are the last 32; two-byte pages spread wider.
    alphabetic = len(re.findall(rb"[\xe0-\xff]", words)) > 0.7 * accents
    pages = [page for page in _CODE_PAGES if page.startswith("cp125") or not alphabetic]
    guess = from_bytes(words, cp_isolation=pages, threshold=0.5).best()
    return guess.encoding if guess else "cp1252"


def _rows(text: str, separator: str, label: str) -> Iterator[list[Any]]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    row_number = 0
    try:
        for row_number, row in enumerate(reader, 1):
            # The csv module lets a quote that is never closed swallow the rest of the file.
            at_end = row and row[-1].count("\n") + row[-1].count("\r") and lines.tell() == len(text)
            if at_end and not text.rstrip().endswith('"'):
                raise TableError(f"{label}, row {row_number}: a quotation mark is never closed.")
            yield row
    except csv.Error:
        raise TableError(
            f"{label}, row {row_number + 1}: a cell is far too long. Is a quotation mark left open?"
        ) from None
