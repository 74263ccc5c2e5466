"""Planners' tables as they keep them. In the tables below, | ends a row."""

import datetime
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest

BOLT = "item,setup_cost,holding_cost|bolt,100,1"
BOTH = BOLT + "|nut,80,2"
SHOP = "flowshop a.csv --objective makespan"
LOTS = "lot-sizing a.csv b.csv --capacity 100"
HMM = "job,cut,weld,paint|A,2,1:30,1|B,3,4:15,2|C,1,0:45,4"
RELEASE = "job,cut,weld,release,priority|A,2,4,6,1|B,3,1,0,2|C,4,3,0,3"
TAILLARD = (
    "number of jobs, number of machines :| 4 3 1 0 0|processing times :|5 9 3 7|8 2 6 4|3 7 9 2"
)


@pytest.fixture
def plan(run):
    def go(command, *tables):
        texts = {name: text.replace("|", "\n") for name, text in zip("ab", tables, strict=False)}
        return run(command, **texts)

    return go


def objective(done):
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["objective"]


@pytest.mark.parametrize(
    ("command", "tables", "expected"),
    [
        (f"{SHOP} --time-unit hours", [HMM], 11.25),
        (f"{SHOP} --time-unit minutes", ["job,a,b|A,5 min,1h30|B,3,0:45|Summe,8,2:15"], 138),
        (f"{SHOP} --ignore release --ignore Priority", [RELEASE], 10),
        (f"{SHOP} --column machine=release --column machine=priority", [RELEASE], 18),
        (f"{SHOP} --column job=Auftrag", ["Auftrag,a|X,4"], 4),
        (SHOP, [TAILLARD], 30),
        (SHOP, ["4 3|0 5 1 8 2 3|0 9 1 2 2 7|0 3 1 6 2 9|0 7 1 4 2 2"], 30),
        (SHOP.replace("csv", "csv:2"), [TAILLARD + "|2 1|3 4"], 7),
        (LOTS, [BOTH, "item,Jan,Feb,Mar,Total|bolt,20,30,10,60|nut,10,,5,15"], 250),
        (LOTS, [BOTH, "Teil,3,2,1|nut,5,0,10|bolt,10,30,20"], 250),
        (
            LOTS,
            [
                BOTH,
                "item,date,quantity|bolt,2026-01-05,20|nut,2026-01-05,10|bolt,2026-01-12,30|"
                "bolt,2026-01-19,10|nut,2026-01-19,5",
            ],
            250,
        ),
        (
            f"{LOTS} --period month",
            [BOLT, "Artikel;Liefertermin;Menge|bolt;31.03.2026;5|bolt;2.1.2026;6|bolt;1.3.2026;2"],
            114,
        ),
        (LOTS, [BOLT, "item,period,quantity|bolt,4,6|bolt,1,5|bolt,1,2"], 118),
        (LOTS, [BOLT, "sku,month,qty|bolt,Jan,5|bolt,Nov,6"], 110),
        (f"{LOTS} --period week", [BOLT, "date,bolt|2026-01-11,1|2026-01-19,7|2026-01-05,1"], 114),
        (LOTS, [BOLT, "period,bolt,capacity|1,40,100|2,50,20|3,60,100"], 250),
        (LOTS, [BOLT, "item,1,2,3|bolt,40,50,60|capacity,,20,"], 250),
        (LOTS, [BOLT, "period,bolt,setup_cost|1,0,90|2,0,70|3,0,95|4,8,120"], 86),
        (LOTS, [BOLT.replace("bolt", "capacity"), "period,capacity|1,5"], 100),
        (f"{LOTS} --shape 1 --scale 2 --pm-cost 9 --repair-cost 4", [BOLT, "period,bolt|1,5"], 111),
        (
            f"{LOTS} --shape 1 --scale 2 --pm-cost 9 --repair-cost 4 --age 0",
            [BOLT, "period,bolt|1,5"],
            102,
        ),
    ],
)
def test_each_layout_gives_its_known_value(plan, command, tables, expected):
    assert objective(plan(f"{command} --json", *tables)) == pytest.approx(expected)


@pytest.mark.parametrize(
    "periods",
    [
        "2026-01-01;2026-02-01;2026-03-01",
        "30/01/2026;31/01/2026;01/02/2026",
        "Nov;Dec;Jan",
        "Jan;Feb;Mar",
        "Dez 2025;Januar 2026;Feb 2026",
        "2025-W52;2026-W01;2026-W02",
        "Week 9;Week 10;Week 11",
        "202511;202512;202601",
        "Q4 2025;Q1 2026;Q2 2026",
    ],
)
def test_periods_are_planned_forwards_however_they_are_listed(plan, periods):
    rows = [f"{p},{units}" for p, units in zip(periods.split(";"), (30, 10, 50), strict=True)]
    orders = [rows, rows[::-1]]
    if periods != "Nov;Dec;Jan":
        orders.append([rows[1], rows[0], rows[2]])
    for listed in orders:
        assert objective(plan(f"{LOTS} --json", BOLT, "|".join(["period,bolt", *listed]))) == 210


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "tables", "messages"),
    [
        (SHOP, [HMM], ["row 2: column 'weld' is '1:30'", "--time-unit"]),
        (SHOP, [RELEASE], ["--ignore release", "no release times", "--ignore priority"]),
        (SHOP, ["job,a,b|A,1,-|B,2,-|C,3,4"], ["column 'b' is '-'"]),
        (SHOP, ["job,a|#ÜBERLAUF!,1"], ["a formula's error"]),
        (SHOP, ["4 3|1 2 3 4|1 2 3"], ["3 lines of 4 times"]),
        (
            SHOP,
            ["job," + ",".join(map(str, range(30_000))) + "|A" + ",1" * 30_000],
            ["200 machines"],
        ),
        (LOTS, [BOLT, "item,date,qty|bolt,2026-01-05,1|bolt,2026-01-09,1"], ["--period"]),
        (LOTS, [BOLT, "item,price,Jan|bolt,3,5"], ["--ignore price"]),
        (LOTS, [BOLT, "item,period,qty|bolt,1,1" + "|nut,1,1" * 9], ["'nut'", "9 rows have"]),
        (LOTS, [BOLT, "what,how many|x,3"], ["Error: b.csv, row 1: the column period is missing"]),
        ("lot-sizing a.csv b.csv", [BOLT, "period,bolt|1,5"], ["--capacity must be given"]),
    ],
)
def test_what_would_surely_be_wrong_is_refused(plan, command, tables, messages):
    done = plan(command, *tables)
    assert (done.returncode, done.stdout) == (2, "")
    assert all(message in done.stderr for message in messages), done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "tables", "message"),
    [
        (SHOP, ["job,cut,weld,Auftrag|A,5,7,450012|B,3,9,450077"], "--ignore Auftrag"),
        (SHOP, ["job,cut,pořadí|A,5,2|B,3,4|C,9,1|D,5,3"], "--ignore pořadí"),
        (f"{SHOP} --ignore release --ignore priority", [RELEASE], "release times"),
        (LOTS, ["item,setup_cost,holding_cost,backlog|bolt,1,1,2", "period,bolt|1,5"], "backlog"),
        (LOTS, ["item,setup_cost,holding_cost,lot size|bolt,1,1,2", "period,bolt|1,5"], "whole"),
        (f"{LOTS} --ignore downtime", [BOLT, "period,bolt,downtime|1,5,2"], "fixed downtime"),
        (LOTS, ["item,setup_cost,holding_cost,Bestand|bolt,1,1,2", "period,bolt|1,5"], "stock"),
        (LOTS, [BOLT, "period,bolt|2026-01-05,1|2026-01-12,1|2026-01-26,1"], "--period"),
        (LOTS, [BOLT, "item,period,qty,status|bolt,1,1,open|bolt,1,5,cancelled"], "cancelled"),
    ],
)
def test_a_doubt_is_repeated_in_the_answer_and_the_report(plan, command, tables, message):
    done = plan(f"{command} --out answer", *tables)
    first = next(text for text in done.stdout.split("\n\n") if text.startswith("Check:"))
    assert message in done.stderr and message in first
    assert message in Path("answer/report.html").read_text("utf-8")


def test_ages_in_tables_reach_the_plan(plan):
    line = "machine,shape,scale,threshold,pm_duration,pm_cost,replacement_duration,replacement_cost"
    tables = "job,M|J,4", f"{line},age|M,2,100,0.5,3,1,3,9,500"
    assert objective(plan(f"{SHOP} --machines b.csv --json", *tables)) == 7
    parts = "component,shape,scale,repair_cost_rate,repair_duration,pm_cost_rate,pm_duration,"
    parts += "disassembly_duration,age|belt,3,90,9,9,1,1,1,400"
    done = plan("window a.csv --horizon 50 --downtime-cost 1 --disassembly-cost 1 --runs 9", parts)
    assert "Start with a stop for what is overdue: belt" in done.stdout
    flags = "--shape 3 --scale 20 --pm-duration 1 --pm-cost 1 --repair-duration 5 --repair-cost 9"
    done = plan(
        f"single-machine a.csv {flags} --lateness-cost 1 --age 50 --out o", "job,duration|A,5"
    )
    assert "Maintain the machine before the first job." in done.stdout


def sheet(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def rewritten(book, old, new):
    book.save("draft.xlsx")
    with zipfile.ZipFile("draft.xlsx") as draft, zipfile.ZipFile("a.xlsx", "w") as final:
        for part in draft.namelist():
            content = draft.read(part)
            for before, after in zip(old, new, strict=True):
                content = content.replace(before, after)
            final.writestr(part, content)


def test_times_in_a_workbook_are_durations_in_any_format(plan):
    book = sheet(["job", "M"], ["A", datetime.time(1, 30)], ["B", datetime.timedelta(hours=26)])
    book.active.append(["C", 1.25])
    book.active["B4"].number_format = "h:mm"
    book.save("a.xlsx")
    done = plan("flowshop a.xlsx --objective makespan --time-unit hours --json")
    assert objective(done) == 1.5 + 26 + 30


def test_a_merged_value_holds_for_each_of_its_rows(plan):
    book = sheet(["item", "setup_cost", "holding_cost", "setup_time"], ["a", 1, 1, 30], ["b", 1, 1])
    book.active.merge_cells("D2:D3")
    book.save("a.xlsx")
    done = plan("lot-sizing a.xlsx a.csv --capacity 100", "period,a,b|1,25,25")
    assert "falls short by 10" in done.stderr


def test_hidden_rows_are_read_and_the_answer_says_so(plan):
    book = sheet(["job", "M"], ["A", 1], ["B", 2])
    book.active.row_dimensions[3].hidden = True
    book.save("a.xlsx")
    result = json.loads(plan("flowshop a.xlsx --objective makespan --json").stdout)
    assert result["objective"] == 3 and "from row 3 on, is hidden" in result["warnings"][0]


def test_a_formula_saved_as_0_is_refused_unless_a_spreadsheet_may_have_calculated_it(plan):
    book, command = (
        sheet(["job", "M"], ["A", 4], ["B", "=B2*2"]),
        "flowshop a.xlsx --objective makespan",
    )
    empty, zero = (b"<v></v>", b"<v />", b"<v/>"), (b"<v>0</v>",) * 3
    rewritten(book, empty, zero)
    done = plan(command)
    assert done.returncode == 2 and "row 3: column 'M' is 'B3 (a formula" in done.stderr
    rewritten(book, (*empty, b'fullCalcOnLoad="1"'), (*zero, b""))
    assert "Check: a.xlsx:Sheet: column 'M' has formulas saved as 0" in plan(command).stdout


def test_strict_open_xml_is_named(plan):
    usual = b"schemas.openxmlformats.org/spreadsheetml/2006/main"
    rewritten(sheet(["job", "M"]), [usual], [b"purl.oclc.org/ooxml/spreadsheetml/main"])
    assert "Strict Open XML" in plan("flowshop a.xlsx").stderr
