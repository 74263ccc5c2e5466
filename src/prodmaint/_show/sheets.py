"""Tables as CSV and as a workbook. In both, a user's text stays text.

A work list can have millions of cells. openpyxl would take minutes over them, so the workbook's XML
is written here, a column at a time.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pandas as pd
from openpyxl.utils import get_column_letter

from prodmaint._show import cells
from prodmaint._show.cells import printable

# What Excel holds: UTF-16 units in a cell, and rows in a sheet.
_CELL_UNITS, _SHEET_ROWS = 32_767, 1_048_576
_ROWS_AT_ONCE = 50_000
_EXCEL_EPOCH = pd.Timestamp(1899, 12, 30)

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# A cell's style is 0, or else 1 for a header and 2 for a date.
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts count="1">'
    '<numFmt numFmtId="164" formatCode="ddd\\ yyyy\\-mm\\-dd\\ hh:mm"/></numFmts><fonts count="2">'
    '<font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2">'
    '<fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>'
    '<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" '
    'applyAlignment="1"><alignment horizontal="left"/></xf>'
    '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)


def csv_file(frame: pd.DataFrame) -> bytes:
    frame = _fitted(frame)
    header = _csv_cells(pd.Index(frame.columns, dtype=object))
    # A line with nothing on it would be no row.
    body = cells.written(frame, _csv_cells, blank='""' if frame.shape[1] == 1 else "")
    pieces = [",".join(header), *_in_pieces(body, "\r\n", ","), "\r\n"]
    # Excel needs the byte-order mark to read accents, and other programs do better without it.
    mark = "" if all(map(str.isascii, pieces)) else "\N{BYTE ORDER MARK}"
    return b"".join(map(str.encode, [mark, *pieces]))


def _in_pieces(body: cells.Texts, before: str, between: str = "") -> Iterator[str]:
    for top in range(0, len(body), _ROWS_AT_ONCE):
        yield cells.joined(body[top : top + _ROWS_AT_ONCE], before, between)


def _csv_cells(values: "pd.Index[Any]") -> list[str]:
    def one(value: Any) -> str:
        if isinstance(value, float):
            return _numbers([value])[0]
        if isinstance(value, str):  # The reader takes this apostrophe off again.
            value = printable(re.sub(r"^(?='*[=+\-@\t\r])", "'", value))
        text = str(value)
        return '"' + text.replace('"', '""') + '"' if re.search('[,"\n]', text) else text

    if isinstance(values, pd.DatetimeIndex):
        return _iso(values)
    return _numbers(values) if values.dtype.kind == "f" else list(map(one, values.tolist()))


def _numbers(values: Any) -> list[str]:
    return [repr(value).removesuffix(".0") for value in (cells.tidy(values) + 0.0).tolist()]


def _iso(moments: pd.DatetimeIndex) -> list[str]:
    wall = moments.tz_localize(None)
    texts: list[str] = np.datetime_as_string(wall.to_numpy(), "s").tolist()
    if moments.tz is None:
        return texts
    minutes = ((wall - moments.tz_convert(None)).total_seconds() // 60).astype(int).tolist()
    offsets = {m: f"{'+-'[m < 0]}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in set(minutes)}
    return [text + offsets[m] for text, m in zip(texts, minutes, strict=True)]


def workbook(tables: Mapping[str, pd.DataFrame], summary: Sequence[str]) -> bytes:
    """Give each table a sheet, or several if it is too long for one."""
    sheets = {}
    for title, frame in {**tables, "summary": pd.DataFrame({"summary": summary})}.items():
        frame = _fitted(frame)
        for number, top in enumerate(range(0, max(len(frame), 1), _SHEET_ROWS - 1), 1):
            sheets[f"{title} {number}" if top else title] = frame.iloc[top : top + _SHEET_ROWS - 1]
    strings: dict[str, int] = {}
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, xml in _index(list(sheets)).items():
            book.writestr(name, xml)
        for number, frame in enumerate(sheets.values(), 1):
            with book.open(f"xl/worksheets/sheet{number}.xml", "w") as part:
                part.writelines(map(str.encode, _sheet(frame, strings)))
        # Excel would read _x0041_ as the letter A.
        texts = (escape(re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)) for text in strings)
        listed = "".join(f'<si><t xml:space="preserve">{text}</t></si>' for text in texts)
        book.writestr("xl/sharedStrings.xml", f"<sst {_MAIN}>{listed}</sst>")
    return file.getvalue()


def _sheet(frame: pd.DataFrame, strings: dict[str, int]) -> Iterator[str]:
    """Yield a sheet's XML in pieces. It prints on A4, with its header on every page."""

    def one(value: Any, style: str = "") -> str:
        if isinstance(value, bool):
            return f'<c t="b"><v>{value:d}</v></c>'
        if isinstance(value, int | float | np.integer):
            text = _numbers([value])[0] if isinstance(value, float) else value
            return f"<c><v>{text}</v></c>" if np.isfinite(float(value)) else "<c/>"
        number = strings.setdefault(printable(str(value)), len(strings))
        return f'<c t="s"{style}><v>{number}</v></c>' if value != "" else "<c/>"

    def write(values: "pd.Index[Any]") -> list[str]:
        if isinstance(values, pd.DatetimeIndex):
            days = (values.tz_localize(None) - _EXCEL_EPOCH).total_seconds() / 86_400
            return [f'<c s="2"><v>{day!r}</v></c>' for day in days.tolist()]
        if values.dtype.kind == "f" and np.isfinite(values).all():
            return [f"<c><v>{text}</v></c>" for text in _numbers(values)]
        return list(map(one, values.tolist()))

    first = np.vstack([frame.columns.map(str), cells.written(frame.head(200), cells.shown)])
    widths = (max(map(len, column)) for column in first.T.tolist())
    sizes = "".join(
        f'<col min="{n}" max="{n}" width="{min(max(width + 2, 10), 100)}" customWidth="1"/>'
        for n, width in enumerate(widths, 1)
    )
    fit = '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>' if frame.shape[1] <= 8 else ""
    yield (
        f"<worksheet {_MAIN}>{fit}"
        f'<dimension ref="A1:{get_column_letter(frame.shape[1])}{len(frame) + 1}"/>'
        '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" '
        f'activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>{sizes}</cols>'
        "<sheetData><row>" + "".join(one(title, ' s="1"') for title in frame.columns.tolist())
    )
    yield from _in_pieces(cells.written(frame, write, "<c/>"), "</row><row>")
    yield (
        '</row></sheetData><printOptions gridLines="1"/>'
        '<pageSetup paperSize="9" fitToHeight="0"/></worksheet>'
    )


def _index(titles: list[str]) -> dict[str, str]:
    """Return the parts that say what a workbook holds."""
    parts = {f"worksheets/sheet{n}.xml": "worksheet" for n in range(1, len(titles) + 1)}
    parts |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}

    def links(targets: dict[str, str]) -> str:
        listed = "".join(
            f'<Relationship Id="rId{n}" Type="{_LINKS}/{kind}" Target="{target}"/>'
            for n, (target, kind) in enumerate(targets.items(), 1)
        )
        space = f"{_SCHEMAS}/package/2006/relationships"
        return f'<Relationships xmlns="{space}">{listed}</Relationships>'

    types = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_TYPE}.{kind}+xml"/>'
        for name, kind in {"workbook.xml": "sheet.main", **parts}.items()
    )
    sheets = "".join(
        f'<sheet name={quoteattr(title)} sheetId="{n}" r:id="rId{n}"/>'
        for n, title in enumerate(titles, 1)
    )
    headers = "".join(
        f'<definedName name="_xlnm.Print_Titles" localSheetId="{n}">'
        f"'{escape(title)}'!$1:$1</definedName>"
        for n, title in enumerate(titles)
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="xml" ContentType="application/xml"/><Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>',
        "_rels/.rels": links({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}"><bookViews><workbookView/>'
        f"</bookViews><sheets>{sheets}</sheets><definedNames>{headers}</definedNames></workbook>",
        "xl/_rels/workbook.xml.rels": links(parts),
        "xl/styles.xml": _STYLES,
    }


def _fitted(frame: pd.DataFrame) -> pd.DataFrame:
    """Repeat a row with too long a text for a spreadsheet, with a piece of it in each copy."""

    def is_long(value: Any) -> bool:
        # Spelt out, a control character takes up to six places.
        return isinstance(value, str) and len(value) >= _CELL_UNITS // 6

    texts = frame.loc[:, [pd.api.types.is_string_dtype(kind) for kind in frame.dtypes]]
    if not any(any(map(is_long, pd.unique(column))) for _, column in texts.items()):
        return frame
    rows = []
    for row in frame.itertuples(index=False, name=None):
        pieces = [_pieces(value) if is_long(value) else [value] for value in row]
        rows += [
            [each[0] if len(each) == 1 else [*each, None][min(n, len(each))] for each in pieces]
            for n in range(max(map(len, pieces)))
        ]
    return pd.DataFrame(rows, columns=frame.columns)


def _pieces(text: str) -> list[str]:
    """Cut a text to fit cells, between the entries if it is a list."""
    most_bytes = 2 * (_CELL_UNITS - 1)  # CSV may add an apostrophe.
    pieces, text = [], printable(text)
    while len(units := text.encode("utf-16-le")) > most_bytes:
        fits = units[:most_bytes].decode("utf-16-le", errors="ignore")
        pieces.append(fits.rpartition(", ")[0] or fits)
        text = text[len(pieces[-1]) :].removeprefix(", ")
    return [*pieces, text]
