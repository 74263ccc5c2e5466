"""Small inputs that were once misread or refused. Each folder of `cases` stands for a kind.

The values come from direct maximisation of the likelihood, or from enumeration.
"""

# ruff: noqa: E501 (A case reads best on one line.)

import datetime
import json
import re
import shlex
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from benchmarks import public
from tests.cli.test_layouts import rewritten, sheet
from tests.cli.values import value

CASES = Path(__file__).parent / "cases"
SHOP = "--objective makespan"
STOPS = "--downtime-cost 180 --pm-duration 2"
PRESS = "--shape 2 --scale 99 --pm-duration 1 --pm-cost 1 --repair-duration 2 --repair-cost 9 "
PRESS += "--lateness-cost 1"
LOTS = "lot-sizing items.csv demand.csv --capacity"
OVERDUE = f"{LOTS} 1200 --shape 1.6 --scale 40 --pm-cost 1500 --repair-cost 4000 --pm-capacity 30 "
OVERDUE += "--repair-capacity 120 --age 170"


@pytest.fixture
def case(cli, tmp_path, monkeypatch):
    def go(name, command):
        monkeypatch.chdir(shutil.copytree(CASES / name, tmp_path / name, dirs_exist_ok=True))
        return cli(*shlex.split(command))

    return go


@pytest.mark.parametrize(
    ("name", "command", "expected", "reading"),
    [
        ("unit-in-title-time", f"flowshop jobs.csv {SHOP} --time-unit minutes", 1097, "from hours"),
        ("days-and-hours", f"opportunistic components.csv jobs.csv {STOPS} --tail guarded --time-unit hours", 942.42, "in hours (converted from days)"),
        ("unit-in-title-percent", f"{LOTS} 500", 9162.5, "0.25 for hinge"),
        ("follow-up-orders", "fit orders.csv --merge-within 48h", (6.39, 133.4), "9 failures"),
        ("machines-as-rows", f"flowshop jobs.csv {SHOP} --jobs-as columns", 36, "5 jobs (columns)"),
        ("job-rows-square", f"flowshop shop.txt {SHOP}", 58, "a line for each machine"),
        ("job-rows-square", f"flowshop shop.txt {SHOP} --jobs-as rows", 52, "a line for each job"),
        ("blank-corner-title", f"flowshop jobs.xlsx {SHOP}", 36, "5 jobs (rows) on 3 machines"),
        ("censor-flag-c", "fit life.csv --column time=x --column event=c --word 0=failed --word 1=censored", (1.7828, 534.013), "5 failures (c = 0) and 8 survivors (c = 1), aged 110 to 400"),
        ("work-not-done-codes", "fit wo.csv --where status=close", (11.2919, 131.777), "2 rows whose"),
        ("downtime-read-as-life", "fit stops.csv --column date=Date", (1.18273, 58.9955), "dated log"),
        ("until-with-offset", "fit log.csv --until 2024-06-30", (5.108, 153.97), "06-30 20:00"),
        ("two-dates-a-row", "fit disks.csv", (2.02116, 2019.94), "2 survivors (failed = 0)"),
        ("several-watch-windows", "fit log.csv --repeated", (1.8144, 1337.9), "in miles"),
        ("end-rows-count-zero", "fit log.csv --repeated", (3.227, 753.36), "8 failures"),
        ("minus-one-survivor", "fit life.csv", (1.9705, 62.546), "an upper age of -1 as none"),
        ("late-entry-inspections", "fit records.csv", (3.388, 607.2), "found by an inspection"),
        ("sap-list-rules", "fit orders.txt --word PM01=failed --word PM02=renewed", (11.2919, 131.777), "4 failures (Order Type = PM01)"),
        ("flowshop-text-variants", f"flowshop shop.txt {SHOP}", 36, "5 jobs on 3 machines"),
        ("or-library-text", f"flowshop shops.txt {SHOP}", 36, "5 jobs on 3 machines"),
        ("or-library-text", f"flowshop shops.txt:2 {SHOP}", 9, "2 jobs on 2 machines"),
        ("tardiness-text", f"flowshop shop.txt {SHOP}", 36, "5 jobs"),
        ("tardiness-text", "flowshop shop.txt", -22, "a tardiness cost of 1 and no margin"),
    ],
)  # fmt: skip
def test_the_answer_is_right_and_shows_its_reading(case, name, command, expected, reading):
    done = case(name, f"{command} --json")
    assert value(done) == pytest.approx(expected, rel=2e-4)
    sentences = json.loads(done.stdout)["reading"]
    assert any(reading in sentence for sentence in sentences), sentences
    assert all(sentence in case(name, command).stdout for sentence in sentences)


@pytest.mark.parametrize(
    ("name", "command", "code", "words"),
    [
        ("days-and-hours", f"opportunistic components.csv jobs.csv {STOPS} --time-unit hours", 0, "A day is taken as 24 running hours"),
        ("mixed-units-of-measure", "lot-sizing items.csv orders.csv --capacity 500 --period week", 2, "row 3: item 'hinge' has two units"),
        ("neglect-is-free", "flowshop jobs.csv --machines machines.csv", 0, "leaves failures out: in this model they take no time and no money. Expect 3.908"),
        ("stray-quote", f"single-machine jobs.csv --ignore note {PRESS}", 0, "Check: jobs.csv: a quotation mark in row 2 joins 3 lines"),
        ("totals-row", f"single-machine jobs.xlsx {PRESS}", 0, "3 jobs (rows), in no named unit of time; left out: the totals in row 5"),
        ("skip-drops-survivors", "fit cars.csv --skip-incomplete", 0, "no survivor is left"),
        ("skip-drops-survivors", "fit cars.csv", 2, "all 6 survivors lack a time"),
    ],
)  # fmt: skip
def test_the_real_cause_is_named(case, name, command, code, words):
    done = case(name, command)
    assert done.returncode == code and words in (done.stderr if code else done.stdout)
    assert code == 0 or "--skip-incomplete" not in done.stderr


def test_an_overdue_machine_leads_the_answer_and_the_guarded_tail_maintains_it(case):
    decision, _, _, caveat, *_ = case("lots-horizon", OVERDUE).stdout.split("\n\n")
    assert "the best interval between PMs is 29.8" in caveat and decision.startswith("Do no PM")
    guarded = case("lots-horizon", f"{OVERDUE} --tail guarded").stdout
    assert guarded.startswith("Maintain the machine at the start of period W1.")
    assert "Take care" not in case("lots-horizon", OVERDUE.replace("170", "5")).stdout


def test_no_saving_is_claimed_that_the_caveat_refutes(case):
    command = f"opportunistic ages.csv jobs.csv --unit 'Mill 2' --costs costs.csv {STOPS}"
    text = case("saving-is-a-loss", command).stdout
    assert "Take care" in text and text.count("this plan is worse by") == 2
    assert "saves" not in text

    def spent(renewed):
        """Minimal repairs over 595 hours, and one stop of two hours at hour 472."""
        parts = pd.read_csv("ages.csv").query("unit == 'Mill 2'").merge(pd.read_csv("costs.csv"))
        total = 2 * 180
        for part in parts.itertuples():
            spans = [(part.age, part.age + 595)]
            if part.component in renewed:
                spans = [(part.age, part.age + 472), (0, 595 - 472)]
                total += 2 * part.pm_cost_rate
            for start, end in spans:
                failures = (end / part.scale) ** part.shape - (start / part.scale) ** part.shape
                total += part.repair_cost * failures
        return total

    assert f"Budget {spent(['Drive belt', 'Hydraulic seal', 'Tool changer']):.2f} " in text
    ours = float(re.search(r"this plan costs ([\d.]+)\. ", text)[1])
    loss = float(re.search(r"is worse by ([\d.]+) ", text)[1])
    assert ours - loss >= value(case("saving-is-a-loss", f"{command} --tail ongoing --json")) - 0.02


def test_a_fits_doubts_reach_its_interval(case):
    def advice(name, table, flags, costs):
        assert case(name, f"fit {table} {flags} --out fitted").returncode == 0
        return case(name, "interval fitted/fits.csv --pm-cost {} --failure-cost {}".format(*costs))

    text = advice("eight-failures", "records.csv", "", (800, 6000)).stdout
    assert "Do PM at age 115.78" in text and "to no PM at all" in text and "26.1" not in text
    assert "do not show that PM pays: the shape may be 1 or below" in text
    assert "gamma lifetime gives age 103.13 and a lognormal lifetime gives age 77.06" in text
    text = advice("beyond-the-data", "records.csv", "", (800, 2500)).stdout
    assert "Do PM at age 251" in text and "no unit was seen past 90" in text
    text = advice("repeated-then-interval", "log.csv", "--repeated", (4000, 3000)).stdout
    assert "Do PM at age 1718.42" in text and "as old as it was" in text
    command = "interval fitted/fits.csv --pm-cost 4000 --failure-cost 3000 --repair renewal"
    text = case("repeated-then-interval", command).stdout
    assert text.startswith("Do no PM") and "its fit has minimal repair" in text


def test_the_single_machine_says_what_is_really_spent(run):
    command = run("example single-machine .").stdout.removeprefix("prodmaint") + " --method spt"
    plan = json.loads(run(f"{command} --json").stdout)["plan"]
    spent = 20 * plan["pms"] + 100 * plan["repairs"]
    said = re.search(r"will really be spent is ([\d.]+)", run(command).stdout)[1]
    assert float(said) == pytest.approx(spent, abs=0.01)


def test_a_failure_log_that_starts_late_is_asked_about(cli):
    logs = [public.file(f"as-kept/PdM_{name}.csv") for name in ("failures", "maintenance")]
    command = ["fit", logs[0], "--renewals", logs[1], "--json"]
    assert "--from 2015-01-02" in cli(*command).stderr
    done = cli(*command, "--from", "2015-01-01")
    scales = [round(fit["scale"]) for fit in json.loads(done.stdout)["fits"]]
    assert scales == [144, 119, 173, 148] and "--from" not in done.stderr


@pytest.mark.parametrize(("cell", "minutes"), [("PT45M", 45), ("P1DT30M", 1470), ("P1W", 10080)])
def test_iso_durations_are_read(run, cell, minutes):
    done = run(f"flowshop a.csv {SHOP} --time-unit minutes --json", a=f"job,M\nA,{cell}")
    assert value(done) == minutes


def test_a_day_with_an_offset_is_no_time_of_day(run):
    log = "date,event\n2024-03-01{0},PM\n2024-03-11T00:00{0},failed\n2024-04-01T00:00{0},failed"
    assert value(run("fit a.csv --json", a=log.format("-05:00"))) == pytest.approx(
        value(run("fit a.csv --json", a=log.format("")))
    )


def test_what_a_workbook_stores_in_its_own_way_is_read_as_it_is_shown(run):
    book = sheet(
        ["job", "M"], ["ALINE", 1.25], ["B", datetime.timedelta(hours=2)], ["All", "=SUM(B2:B3)"]
    )
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    book.active["B2"].number_format = "h:mm"
    rewritten(book, [b"ALINE"], [b"A_x000D_\nline"])
    done = run(f"flowshop a.xlsx {SHOP} --time-unit hours --json")
    assert value(done) == 32 and set(json.loads(done.stdout)["plan"]["sequence"]) == {"A line", "B"}
