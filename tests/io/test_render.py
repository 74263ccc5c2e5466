"""Nothing is lost on the way into a spreadsheet."""

import csv
import io

import openpyxl
import pandas as pd
import pytest
from bs4 import BeautifulSoup

from prodmaint._show import render, sheets
from prodmaint._show.paragraphs import Caveat, Reading
from prodmaint._show.report import Layout, report


def saved(frame):
    book = openpyxl.load_workbook(io.BytesIO(sheets.workbook({"plan": frame}, ["Done."])))
    return {sheet.title: [list(row) for row in sheet.values] for sheet in book}


@pytest.mark.parametrize("stem", ["hydraulic pump", "\N{WRENCH}" * 5])
def test_a_stop_with_ten_thousand_components_keeps_them_all(stem):
    names = [f"{stem} {n}" for n in range(10_000)]
    frame = pd.DataFrame({"stop": [1, 2], "components": [", ".join(names), "belt"]})
    text = sheets.csv_file(frame).decode("utf-8-sig")
    for _, *rows, last in saved(frame)["plan"], csv.reader(io.StringIO(text)):
        assert {str(stop) for stop, _ in rows} == {"1"}
        assert [name for _, cell in rows for name in cell.split(", ")] == names
        assert max(len(cell.encode("utf-16-le")) for _, cell in rows) <= 2 * 32_767
        assert last[1] == "belt"


def test_rows_beyond_a_sheet_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr(sheets, "_SHEET_ROWS", 3)
    found = saved(pd.DataFrame({"n": range(5)}))
    assert [found[name] for name in ("plan", "plan 2", "plan 3")] == [
        [["n"], [0], [1]],
        [["n"], [2], [3]],
        [["n"], [4]],
    ]


def test_the_terminal_says_when_it_cuts_a_cell():
    assert "--out saves them whole" in render.text([], pd.DataFrame({"a": ["x" * 99]}), None)


def test_values_of_every_kind_come_back_from_the_workbook():
    row = [" a & <b> ", "_x0041_", "=1+1", 7, 0.1 + 0.2, 1 / 3, True, None, 1e-300, -2.5e20]
    frame = pd.DataFrame([row, row], columns=list("abcdefghia"))
    back = [*row[:4], 0.3, *row[5:]]
    assert saved(frame)["plan"] == [list("abcdefghia"), back, back]


def test_only_noise_is_taken_off_a_number():
    values = [58.400000000000006, 1234.4999999999995, -0.0, 1 / 3, 1 + 1e-10, 1e22 / 3, 5e-324]
    _, *texts = sheets.csv_file(pd.DataFrame({"x": values})).decode().split()
    assert texts[:3] == ["58.4", "1234.5", "0"] and list(map(float, texts[3:])) == values[3:]


def test_a_report_sorts_paragraphs_by_their_kind_and_escapes_every_text():
    markup = "<i onload='x'>&\"</i>"
    summary = [Caveat("Mind " + markup), "Take care of A first.", "Read on.", Reading("As CSV.")]
    tables = {markup: pd.DataFrame({markup: [markup]})}
    page = BeautifulSoup(report(markup, summary, Layout(), {}, None, tables, {}), "html.parser")
    assert page.find("i") is None
    assert [page.find(tag).text for tag in ("title", "h1", "th", "td")] == [markup] * 4
    assert [(p.get("class"), p.text) for p in page.find_all("p")] == [
        (["decision"], "Take care of A first."),
        (["caveat"], "Mind " + markup),
        (None, "Read on."),
        (None, "As CSV."),
    ]
