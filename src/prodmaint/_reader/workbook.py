"""The sheets of an .xlsx workbook.

openpyxl streams them, so one stray cell far from the table costs no memory, and it keeps error
values such as #DIV/0! apart from blanks.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import repeat
from typing import Any

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from prodmaint._reader import faults
from prodmaint._reader.cells import UNCALCULATED, Cell, Looks, cell
from prodmaint._reader.faults import TableError

Rows = Callable[[], Iterator[list[Cell]]]

# When it streams, openpyxl passes over all of these.
_FORMULA_END = rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*"
_NO_VALUE = re.compile(_FORMULA_END + rb"(<(\w+:)?v\s*/>|<(\w+:)?v></(\w+:)?v>)?\s*</(\w+:)?c>")
_CALCULATED = re.compile(_FORMULA_END + rb"<(?:\w+:)?v>([^<]+)<")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_SUM = re.compile(
    rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>]*>\s*<(?:\w+:)?f[^>]*>(?:SUM\(|SUBTOTAL\(\d+,)'
    rb"\$?\1\$?\d+:\$?\1\$?(\d+)\)<"
)
# How a workbook stores a control character, such as the carriage return of a line break, and the
# underscore of a text that only looks like that.
_ESCAPED = re.compile("_x(00[01][0-9A-Fa-f]|005[Ff])_")
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col) ([^>]*hidden="(?:1|true)"[^>]*)>')


def sheets(data: bytes, label: str, wanted: str | None) -> dict[str, tuple[Rows, Looks]]:
    """Return, for the sheet named or else each visible one, its rows' source and its looks."""
    with _reading(label):
        parts, stale = _inspect(data, label)
        values = {sheet.title: sheet for sheet in _load(data, values=True).worksheets}
    if wanted is None:
        names = [name for name, sheet in values.items() if sheet.sheet_state == "visible"]
    else:
        names = [name for name in values if name.strip().casefold() == wanted.strip().casefold()]
    if not names:
        listed = ", ".join(map(repr, values))
        raise TableError(f"{label}: it has no sheet {wanted!r}. Its sheets are {listed}.")

    # A program that cannot calculate saves no value or a 0, and asks Excel to calculate on loading.
    saved = {found[1] for xml in parts.values() for found in _CALCULATED.finditer(xml)}
    zeros = saved == {b"0"}
    lacking = (zeros and stale) or any(map(_NO_VALUE.search, parts.values()))
    doubtful = b"0" in saved and zeros != stale
    found: dict[str, tuple[Rows, Looks]] = {}
    with _reading(label):
        formulas = _load(data, values=False) if lacking or doubtful else None
        for name in names:
            pair = values[name], formulas[name] if formulas else None
            looks = _looks(parts, values[name]._worksheet_path)
            if doubtful:
                looks = looks._replace(zeros=frozenset(_zeros(*pair)))
            found[name] = partial(_rows, *pair, zeros and stale, label), looks
    return found


class _Reader(ExcelReader):  # type: ignore[misc]
    def read_strings(self) -> None:
        """Keep texts as they are stored. openpyxl undoes some escapes, and we would do so again."""
        if (part := self.package.find(SHARED_STRINGS)) is not None:
            with self.archive.open(part.PartName[1:]) as file:
                for _, node in iterparse(file):
                    if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                        self.shared_strings.append(Text.from_tree(node).content)
                        node.clear()


def _load(data: bytes, values: bool) -> Any:
    reader = _Reader(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    reader.read()
    return reader.wb


@contextmanager
def _reading(label: str) -> Iterator[None]:
    """Turn the many errors of a damaged workbook into one, and mute remarks on style."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except TableError:
        raise
    except Exception as error:
        raise TableError(
            f"{label}: not an .xlsx workbook that can be read ({type(error).__name__}). "
            "Open it and save it again as .xlsx or CSV."
        ) from None


def _inspect(data: bytes, label: str) -> tuple[dict[str, bytes], bool]:
    """Refuse a workbook that is too large or of another kind, unparsed.

    Return the XML of its sheets and tables, and whether it asks to be calculated when it is opened.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        faults.check_limit(label, size, faults.MOST_UNPACKED_BYTES, "bytes when unpacked")
        names, parts = archive.namelist(), {}
        for part in archive.infolist():
            if re.search("worksheets/|tables/|^xl/workbook.xml$", part.filename):
                with archive.open(part) as file:
                    parts[part.filename] = file.read(part.file_size)
    book = parts.pop("xl/workbook.xml", b"")
    kinds = {
        "a Strict Open XML workbook": b"purl.oclc.org/ooxml/spreadsheetml" in book,
        "a binary .xlsb workbook": "xl/workbook.bin" in names,
        "an OpenDocument file": "content.xml" in names,
    }
    if kind := next(filter(kinds.get, kinds), None):
        raise TableError(f"{label}: {kind}. Save it as an ordinary Excel workbook (.xlsx) or CSV.")
    rows = max((xml.count(b"</row>") for xml in parts.values()), default=0)
    faults.check_limit(label, rows - 1, faults.MOST_ROWS, "rows")
    cells = sum(xml.count(b"</c>") for xml in parts.values())
    faults.check_limit(label, cells, faults.MOST_CELLS, "cells")
    return parts, re.search(rb'fullCalcOnLoad="(1|true)"', book) is not None


def _looks(parts: dict[str, bytes], path: str) -> Looks:
    xml, rows, columns = parts.get(path, b""), set(), []
    # The plain search spares most sheets the slower pattern.
    hidden = _HIDDEN.findall(xml) if b'hidden="' in xml else []
    for tag, text in hidden:
        numbers = {key: int(n) for key, n in re.findall(rb'\b(r|min|max)="(\d+)"', text)}
        if tag == b"row":
            rows.add(numbers.get(b"r", 0))
        else:
            columns.append(range(numbers[b"min"], numbers[b"max"] + 1))
    merged = [range_boundaries(each.decode()) for each in _MERGED.findall(xml)]
    return Looks(merged, frozenset(rows), columns, totals=frozenset(_totals(parts, path)))


def _totals(parts: dict[str, bytes], path: str) -> Iterator[int]:
    folder, _, file = path.rpartition("/")
    links = parts.get(f"{folder}/_rels/{file}.rels", b"")
    for name in re.findall(rb'Target="[^"]*(tables/[^"]+)"', links):
        tag = re.search(rb"<(?:\w+:)?table [^>]*>", parts.get(f"xl/{name.decode()}", b""))
        if tag and b'totalsRowCount="1"' in tag[0]:
            yield from map(int, re.findall(rb' ref="[^":]*:[A-Z]+(\d+)"', tag[0]))
    if b"SUM(" in (xml := parts.get(path, b"")) or b"SUBTOTAL(" in xml:
        yield from (int(row) for _, row, last in _SUM.findall(xml) if int(last) < int(row))


def _pairs(values: Any, formulas: Any) -> Iterator[tuple[Any, Any]]:
    # Some programs record a wrong size for the sheet, which would cut it short.
    for sheet in filter(None, (values, formulas)):
        sheet.reset_dimensions()
    return zip(values.iter_rows(), formulas.iter_rows() if formulas else repeat(()), strict=False)


def _zeros(values: Any, formulas: Any) -> Iterator[tuple[int, int]]:
    for row, written in _pairs(values, formulas):
        for saved, formula in zip(row, written, strict=True):
            if formula.data_type == "f" and saved.value == 0:
                yield formula.row, formula.column


def _rows(values: Any, formulas: Any, zero_is_none: bool, label: str) -> Iterator[list[Cell]]:
    pairs = _pairs(values, formulas)
    while True:
        with _reading(label):
            if (pair := next(pairs, None)) is None:
                return
            row = [_cell(each) for each in pair[0]]
            for position, (saved, formula) in enumerate(zip(*pair, strict=False)):
                # A formula whose saved result is empty text has the type "str".
                lacking = saved.value is None and saved.data_type == "n"
                if formula.data_type == "f" and (lacking or (zero_is_none and saved.value == 0)):
                    row[position] = f"{formula.coordinate} {UNCALCULATED}"
        yield row


def _cell(source: Any) -> Cell:
    value = source.value
    if type(value) is int and re.fullmatch("00+", source.number_format or ""):
        return f"{value:0{len(source.number_format)}}"  # The user sees 007, not 7.
    if type(value) is str and "_x00" in value:
        return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), value)
    if type(value) in (int, float) and re.fullmatch(r"[0#.,\\ ]+%", source.number_format or ""):
        return f"{100 * value:.15g}%"  # The user sees 26%, and a title may say % as well.
    if type(value) is datetime.datetime and value.year < 1908:
        shown = re.sub(r"\[.*?\]", "", source.number_format.lower())
        if not re.search("[dy]", shown):  # In the format h:mm, 30 hours come as a date.
            days = to_excel(value, source.parent.parent.epoch)
            return str(datetime.timedelta(seconds=round(86400 * days, 3)))
    return cell(value)
