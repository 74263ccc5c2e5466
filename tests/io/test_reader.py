"""The one reader, through the opportunistic model's tables."""

import copy
import csv
import datetime
import io as stdio
import pickle
import re
import warnings
import zipfile
from collections import Counter

import numpy as np
import openpyxl
import pandas as pd
import pytest

from prodmaint import io
from prodmaint._reader import Hints, Table, dates, vocabulary
from prodmaint._reader.table import word
from prodmaint.io import TableError, TableWarning

HEADER = ["component", "shape", "scale", "pm_cost_rate", "repair_cost", "age"]
JOBS = pd.DataFrame({"job": ["a"], "duration": [5]})
NAMES = ["007", "NA", "null", "=1+1", "<b>x</b>", "$a_$", "a, b", 'the "big" one', "Müller; Söhne"]
NAMES += ["1e5", "#1", "-5", "true", "Total"]


def components(source, **options):
    problem = io.opportunistic.read(source, JOBS, downtime_cost=1, pm_duration=1, **options)
    return io.opportunistic.tables(problem)["components"].to_numpy().tolist()


def jobs(source, **options):
    plant = pd.DataFrame([["c", 2, 1e9, 1, 1, 0]], columns=HEADER)
    problem = io.opportunistic.read(plant, source, downtime_cost=1, pm_duration=1, **options)
    return {job.name: job.duration for job in problem.jobs}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="jobs.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def as_bytes(book):
    book.save(file := stdio.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("seed", range(150))
def test_a_file_reads_the_same_however_it_was_saved(saved, seed):
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    names = random.choice(NAMES, random.integers(1, 6), replace=False).tolist()
    rows = [
        [name, 2.5, *random.uniform(1, 5000, 4).round(pick(0, 1, 3)).tolist()] for name in names
    ]
    kind, separator = pick("text", "text", "xlsx"), pick(",", ";", "\t")
    comma = separator != "," and pick(True, False)
    style = pick(str, str.upper, lambda title: f" {title.replace('_', ' ').title()} ")
    as_text = kind == "text" or pick(True, False)

    def spell(value):
        return str(value).replace(".", ",") if comma and isinstance(value, float) else str(value)

    order = random.permutation(7)
    table = [[*map(style, HEADER), "Remarks"]]
    table += [[*(map(spell, row) if as_text else row), pick("", "see shape")] for row in rows]
    table = [[row[i] for i in order] for row in table]
    table.insert(random.integers(1, len(table) + 1), pick([], [""] * 7))
    table = pick([], [["Components, plant 2"], []], [["scale"]]) + table
    if kind == "xlsx":
        book = workbook(Cover=[["Read me"]], Data=table)
        for cell in (
            cell for row in book["Data"].iter_rows() for cell in row if cell.data_type == "f"
        ):
            cell.data_type = "s"
        content = as_bytes(book)
    else:
        quoting, ending = pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL), pick("\n", "\r\n", "\r")
        text = stdio.StringIO()
        csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending).writerows(
            table
        )
        content = text.getvalue().encode(
            pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TableWarning)
        assert components(saved(content)) == rows


@pytest.mark.parametrize("seed", range(60))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(saved, seed):
    random = np.random.default_rng(seed)
    rows = [["job", "duration"], ["a", 1.5], ["b", 2]]
    content = bytearray(
        as_bytes(workbook(S=rows)) if seed % 3 == 0 else b'job,duration\n"a",1.5\nb,2\n'
    )
    for position in random.integers(len(content), size=3):
        content[position] = random.choice([*b'",;\n\r\x00\xff9', random.integers(256)])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TableWarning)
        try:
            assert all(duration >= 0 for duration in jobs(saved(bytes(content))).values())
        except TableError as error:
            assert "jobs.csv" in str(error)


@pytest.mark.parametrize(
    ("text", "durations"),
    [
        ("job;duration\na;1,234", [1.234]),
        ("job,duration\na,1.234", [1.234]),
        ("job;duration\na;1.234\nb;2.5", [1.234, 2.5]),
        ("job;duration\na;1.234\nb;2.000,5", [1234, 2000.5]),
        ('job,duration\na,"1,234"\nb,"1,000,000"', [1234, 1e6]),
        ("job\tduration\na\t1,234\nb\t0,5", [1.234, 0.5]),
        ("job;duration\na;1\u202f234,5\nb;1'000\nc;'7\nd;2e1", [1234.5, 1000, 7, 20]),
        ("sep=;\njob;Duration (h)\na;3", [3]),
        ("job,duration\na,1\njob,duration\n# a remark\nb,2", [1, 2]),
    ],
)
def test_numbers_in_each_notation(saved, text, durations):
    assert list(jobs(saved(text)).values()) == durations


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "jobs.csv: it is empty"),
        ("job,duration\n", "jobs.csv, row 1: the header has no rows"),
        ("Title\n\njob,duration\na,", "jobs.csv, row 4: duration is blank"),
        ("job,duration\n,1", "row 2: job is blank"),
        ("job,duration\na,1\na,2", "row 3: job 'a' is repeated from row 2"),
        ("job,duration\na,nan", "row 2: duration is 'nan', but must be a finite number"),
        ("job,duration\na,-inf", "row 2: duration is '-inf', but must be a finite number"),
        ("job,duration\na,1e999", "row 2: duration is '1e999', but must be a finite number"),
        ("job,duration\na,1e308", "row 2: duration is '1e308', but must be at most 1e+100"),
        ("job,duration\na,1_0", "row 2: duration is '1_0', but must be a number"),
        ("job,duration\na,10²", "row 2: duration is '10²', but must be a number"),
        ("job,duration\na,-2", "row 2: duration is -2, but must be at least 0"),
        ("job,duration\na,1:30", "not a date or a time of day"),
        ("job,duraton\na,1", "row 1: there is no column 'duraton'. Did you mean duration?"),
        ("job,hours\na,1", "row 1: the column duration is missing (found: 'job', 'hours')"),
        ("job,duration,Duration\na,1,2", "the column duration is repeated"),
        ('job,duration\na,"1,234"\nb,2.5', "row 2: duration is '1,234', which is ambiguous"),
        ("job\tduration\na\t1,234", "thousands separator or a decimal mark"),
        ("job;duration\na;1.234\nb;2,5", "row 2: duration is '1.234', which is ambiguous"),
        ("job,duration\na,1,5", "row 2: it has 3 cells, but the header has 2"),
        ('job,duration\na,1\n"b,2\nc,3\n', "row 3: a quotation mark is never closed"),
        ("job,duration\n\x1b[2Ja,1", "job is '\\x1b[2Ja', but must hold no control characters"),
        ("job,duration\né è à,1\n".encode() + b"\xe9,2", "row 3: the file is UTF-8, but this row"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "neither text nor an .xlsx"),
        (b"\xd0\xcf\x11\xe0", "an old .xls workbook"),
        (b"PK\x03\x04", "not an .xlsx workbook that can be read"),
    ],
)
def test_an_error_names_the_file_the_row_and_the_cause(saved, text, message):
    with pytest.raises(TableError, match=re.escape(message)):
        jobs(saved(text))


def test_every_fault_of_both_files_comes_at_once(saved):
    plant = saved(",".join(HEADER[:-1]) + ",aeg\nc,0,x,1,,3\nc,2,9,1,1,3", "components.csv")
    with pytest.raises(TableError) as caught:
        io.opportunistic.read(plant, saved("job,duration\na,-1"), downtime_cost=1, pm_duration=1)
    places = [
        re.search(r"(\w+).csv, row (\d): (\w+)", fault).groups() for fault in caught.value.faults
    ]
    assert [" ".join(place) for place in places] == [
        "components 1 there",
        "components 2 shape",
        "components 2 scale",
        "components 2 repair_cost",
        "components 3 component",
        "jobs 2 duration",
    ]


def test_a_total_is_left_out_only_if_it_is_one(saved):
    with pytest.warns(TableWarning, match="row 4: left out as a total"):
        assert jobs(saved("job,duration\na,1\nb,2\nTotal,3")) == {"a": 1, "b": 2}
    with pytest.warns(TableWarning, match="sums no column"):
        assert jobs(saved("job,duration\na,1\nTotal,3")) == {"a": 1, "Total": 3}


@pytest.mark.parametrize(("name", "page"), [("Maß é", "cp1252"), ("Фильтр главный", "cp1251")])
def test_a_guessed_code_page_is_announced(saved, name, page):
    with pytest.warns(TableWarning, match=page):
        assert jobs(saved(f"job,duration\n{name},1".encode(page))) == {name: 1}


def test_a_given_code_page_is_used(saved):
    assert jobs(saved("job,duration\nŁódź,1".encode("cp1250")), encoding="cp1250") == {"Łódź": 1}


def test_a_sheet_is_picked_by_name_and_never_guessed_among_equals(saved):
    rows = [["job", "duration"], ["a", 1]]
    path = saved(as_bytes(workbook(May=rows, June=[*rows, ["b", 2]])), "book.xlsx")
    assert jobs(f"{path}:june") == {"a": 1, "b": 2}
    with pytest.raises(TableError, match=r"Name one: .*book.xlsx:May, .*book.xlsx:June"):
        jobs(path)
    with pytest.raises(TableError, match=r"no sheet 'July'\. Its sheets are 'May', 'June'"):
        jobs(f"{path}:July")


@pytest.mark.slow
def test_a_workbook_gives_names_as_they_are_shown_despite_a_stray_cell(saved):
    book = workbook(S=[["job", "duration"], [7, 1], [12, "2"], [datetime.date(2026, 3, 1), 3]])
    book["S"]["A2"].number_format = "000"
    book["S"]["XFD90000"] = "stray"
    assert jobs(saved(as_bytes(book))) == {"007": 1, "12": 2, "2026-03-01": 3}


@pytest.mark.parametrize("value", ["=1+1", "#DIV/0!", True, datetime.date(2026, 1, 5)])
def test_a_cell_without_a_usable_value_is_not_taken_for_a_blank(saved, value):
    with pytest.raises(TableError, match=r"S, row 2: age is .*, but must be a number"):
        components(saved(as_bytes(workbook(S=[HEADER, ["c", 2, 9, 1, 1, value]]))))


def test_a_dataframe_reads_like_a_file():
    frame = pd.DataFrame({"Job": ["007", 8], "duration": ["1,5", np.float32(2)]})
    assert jobs(frame) == jobs(frame.set_index("Job")) == {"007": 1.5, "8": 2}
    with pytest.raises(TableError, match="the jobs table, row 2: duration is blank"):
        jobs(frame.assign(duration=[1, np.nan]))


def test_what_is_too_large_is_refused(saved):
    with zipfile.ZipFile(
        bomb := stdio.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(201_000_000))
    for content, limit in [
        (bomb.getvalue(), "200,000,000 bytes when unpacked"),
        (bytes(50_000_001), "50,000,000 bytes"),
        ("job,duration\n" + "a,1\n" * 1_000_001, "1,000,000 rows"),
        ("job,duration\n" + "a,1\n" * 20_001, "20,000 rows"),
    ]:
        with pytest.raises(TableError, match=f"too large, with more than the limit of {limit}"):
            jobs(saved(content))


def test_a_missing_file_or_a_folder_is_named(tmp_path):
    with pytest.raises(TableError, match=r"absent\.xlsx: No such file"):
        jobs(f"{tmp_path}/absent.xlsx:Jobs")
    with pytest.raises(TableError, match="Is a directory"):
        jobs(tmp_path)


def test_a_status_column_is_the_event_unless_there_is_one():
    records = pd.DataFrame({"time": [1, 2], "Status": ["Failed", "running"]})
    assert io.records.read(records)["event"].tolist() == ["failed", "censored"]
    with pytest.warns(TableWarning, match="Column 'Status' has .* --ignore Status"):
        assert io.records.read(records.assign(event=[0, 1]))["event"].tolist() == [
            "censored",
            "failed",
        ]


def test_hints_that_a_table_has_used_can_be_copied_and_pickled():
    hints = Hints(column={"duration": "Cure (min)"}, time_unit="hours", where={"job": "a"})
    table = Table(pd.DataFrame({"job": ["a"], "Cure (min)": [90]}), "", hints, ["job", "duration"])
    assert table.numbers("duration") == [1.5]
    for twin in copy.deepcopy(hints), pickle.loads(pickle.dumps(hints)):
        assert vars(twin.converter) == vars(hints.converter)
        assert vars(twin) | {"converter": None} == vars(hints) | {"converter": None}


@pytest.mark.parametrize(
    ("sections", "as_compared"),
    [
        (vocabulary.EVENTS.values(), word),
        ([vocabulary.UNITS[kind] for kind in ("time", "usage", "money", "goods")], dates.folded),
        ([vocabulary.DATES["months"]], dates.folded),
        ([vocabulary.PERIODS], dates.folded),
    ],
    ids=["events", "units", "months", "periods"],
)
def test_each_known_word_has_one_meaning_and_is_spelt_as_it_is_compared(sections, as_compared):
    counts = Counter(text for lists in sections for words in lists.values() for text in words)
    assert [text for text, count in counts.items() if count > 1] == []
    # Folding takes the breve off the last letter of this one, so it never matches.
    assert {text for text in counts if as_compared(text) != text} <= {"дней"}
