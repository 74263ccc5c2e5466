"""Every flag that a message suggests is applied, and must give the answer of a clean table.

A case is a command, its tables, the flag as the message has it, and the right value. Where a
message leaves a choice or a blank, what the user would type follows an arrow. In a table, | ends a
row. A right value may itself be a command with its tables.
"""

# ruff: noqa: E501 (A case reads best on one line.)

import json
import math
from datetime import date
from itertools import pairwise
from statistics import NormalDist

import pytest

from tests.cli.advice_sites import sites
from tests.cli.test_fit import LOG
from tests.cli.values import value
from tests.common import cases, models_with

FIT, SHOP = "fit a.csv", "flowshop a.csv --objective makespan"
LOTS = "lot-sizing a.csv b.csv --capacity 100"
WORN = f"{LOTS} --pm-cost 30 --repair-cost 40"
STOPS = "opportunistic a.csv b.csv --downtime-cost 1 --pm-duration 1 --tail guarded"
PRESS = "single-machine a.csv --pm-duration 1 --pm-cost 1 --repair-duration 2 --repair-cost 9"
PRESS += " --lateness-cost 1 --method spt"
WINDOW = "window a.csv --horizon 300 --downtime-cost 1 --disassembly-cost 9 --runs 50 --window 0"
AGE = "interval a.csv --pm-cost 10 --failure-cost 40"
BOLT, DEMAND = "item,setup_cost,holding_cost|bolt,100,1", "period,bolt|1,30|2,10|3,50"
PARTS, JOBS = "component,shape,scale,pm_cost_rate,repair_cost", "job,duration|A,60|B,70|C,80"
BELT = STOPS, f"{PARTS}|belt,2,120,5,90", JOBS
TOOL = "component,shape,scale,repair_cost_rate,repair_duration,pm_cost_rate,pm_duration,"
TOOL += "disassembly_duration,{}|lid,2,90,9,9,1,1,1,|gear,2,70,9,9,1,1,1,lid"
LIFE = 1.8208, 734.474  # Of failures at 210, 480 and 730, and a survivor at 900.
ALL_FAILED = FIT, "time|210|480|730"
CLEAN_LOG = FIT, LOG
LIVES = "{}|2020-01-01,2020-07-29|2020-01-01,2021-04-25|2020-01-01,2021-12-31|2020-01-01,"
LIVES_END = "--until 2022-06-19"
GAPS = "2020-01-01{0}|2020-07-29{0}|2021-11-21{0}|2023-11-21{0}"  # 210, 480 and 730 days apart.
SKEWED = "|".join(f"{math.exp(NormalDist().inv_cdf((n + 0.5) / 600)):.5f}" for n in range(600))
# Three units get work every quarter. Only from 2021 on is it recorded as a failure.
WORK = [
    [date(2018 + q // 4, 3 * (q % 4) + 1, 1 + 2 * unit + q % 3) for q in range(20)]
    for unit in range(3)
]
QUIET = "unit,date,event|" + "|".join(
    f"U{unit},{day},{'PM' if day.year < 2021 else 'failed'}"
    for unit, days in enumerate(WORK)
    for day in days
)
QUIET_BY_AGE = "entry,time,event|" + "|".join(
    f"{max((date(2021, 1, 1) - born).days, 0)},{(end - born).days},{'F' if n < 8 else 'S'}"
    for days in WORK
    for n, (born, end) in enumerate(pairwise([*days[11:], WORK[2][-1]]))
)

CASES = [
    # Which column is which.
    (LOTS, [BOLT, "period,bolt,nut|1,30,1|2,10,1|3,50,1"], "--ignore nut", 210),
    (LOTS, [BOLT, "period,bolt,backlog|1,30,1|2,10,1|3,50,1"], "--ignore backlog", 210),
    (LOTS, ["item,setup_cost,holding_cost,Preis|bolt,100,1,2", DEMAND], "--column unit_cost=Preis", 390),
    (LOTS, ["item,setup_cost,holding_cost,Nr|bolt,100,1,2", DEMAND], "--ignore Nr", 210),
    (LOTS, [BOLT, "item,price,1,2,3|bolt,3,30,10,50"], "--ignore price", 210),
    (SHOP, ["Auftrag,M|X,4"], "--column job=TITLE -> --column job=Auftrag", 4),
    (SHOP, ["job,M,priority|X,4,1|Y,2,3"], "--ignore priority", 6),
    (SHOP, ["job,M,weight|X,4,1|Y,2,3"], "--column machine=weight", 7),
    (WINDOW, [TOOL.format("needs")], "--column after=needs", (WINDOW, TOOL.format("after"))),
    ("interval a.csv --failure-cost 40 --repair minimal", ["shape,scale|2,100"], "--pm-cost -> --pm-cost 10", 50),
    (AGE, ["shape,scale|2,100"], "--repair minimal", 50),
    (f"{AGE} --service-life 900", ["shape,scale|2,100"], "--repair minimal", 50),
    # Which rows count.
    (SHOP, ["job,M,Status|A,1,open|B,2,open|C,4,done"], "--where Status=open", 3),
    (LOTS, [BOLT, "item,period,qty,state|bolt,1,5,open|bolt,2,5,new|bolt,2,9,cancelled"], "--where state=open,new", 105),
    (STOPS, [f"unit,{PARTS}|L1,belt,2,120,5,90|L2,belt,2,9,5,90", JOBS], "--unit L1", BELT),
    (FIT, ["time,plant|210,a|480,a|730,a|5,b"], "--where plant=a", ALL_FAILED),
    (FIT, ["time,plant|210,a|480,a|730,a|5,b|9,b"], "--column component=plant", ALL_FAILED),
    (FIT, ["component,time|a,210|a,480|a,730|b,5"], "--skip-unfit", ALL_FAILED),
    (FIT, ["time,event|210,1|480,1|,1|730,1|900,0"], "--skip-incomplete", LIFE),
    # Units.
    (SHOP, ["job,a (h),b (min)|A,1,30"], "--time-unit hours", 1.5),
    (SHOP, ["job,a|A,1:30"], "--time-unit hours", 1.5),
    (LOTS, ["item,setup_cost,holding_cost (EUR/year)|bolt,100,52", DEMAND], "--period week", 210),
    (LOTS, ["item,setup_cost,holding_cost (EUR/day)|bolt,100,0.142857142857", DEMAND], "--period week", 210),
    (STOPS, [f"{PARTS},time_unit|belt,2,5,5,90,days", JOBS], "--time-unit hours", BELT),
    (f"{FIT} --hours-per-week 7", ["time,event|210,1|480,1|730,1|900,0"], "--time-unit days", LIFE),
    (PRESS, [JOBS, "shape,scale|2,300"], "--fit -> --fit b.csv", (f"{PRESS} --shape 2 --scale 300", JOBS)),
    (f"{PRESS} --fit b.csv", [JOBS, "component,shape,scale|x,2,300|y,3,9"], "--where component=x", (f"{PRESS} --shape 2 --scale 300", JOBS)),
    (f"{WORN} --fit c.csv", [BOLT, DEMAND, "shape,scale,time_unit|3,14,days"], "--period week", (f"{WORN} --shape 3 --scale 2", BOLT, DEMAND)),
    # Periods and dates.
    (LOTS, [BOLT, "item,date,qty|bolt,2026-01-05,1|bolt,2026-01-13,3"], "--period day, week -> --period week", 103),
    (LOTS, [BOLT, "item,date,qty|bolt,2026-01-05,1|bolt,2026-01-06,3"], "--period day, week -> --period week", 100),
    (LOTS, [BOLT, "period,bolt|2026-01-05,1|2026-01-12,1|2026-01-26,1"], "--period day, week -> --period week", 104),
    (f"{LOTS} --period month", [BOLT, "period,bolt|01/02/2026,1|01/03/2026,3"], "--date-order dmy", 103),
    (LOTS, [BOLT, "period,bolt|02/02/2026,10|01/03/2026,50|03/01/2026,30"], "--date-order -> --date-order dmy", 210),
    (LOTS, [BOLT, "period,bolt|01/02/2026,1|02/01/2026,3"], "--date-order -> --date-order dmy", 101),
    (FIT, ["date|01.01.2020|07.02.2020|09.03.2021"], "--date-order mdy", (FIT, "date|2020-01-01|2020-07-02|2021-09-03")),
    (FIT, ["date|01/01/2020|07/02/2020|09/03/2021"], "--date-order dmy", (FIT, "date|2020-01-01|2020-02-07|2021-03-09")),
    ("flowshop a.csv", ["job,M,due,unit_cost,unit_value,tardiness_cost|A,30,2026-01-05,0,0,1"], "--start DATE -> --start 2026-01-05", -6),
    # Failure records by age.
    (FIT, ["hours,miles|210,1|480,2|730,4"], "--column time=hours", ALL_FAILED),
    (FIT, ["time,c|210,0|480,0|730,0|900,1"], "--column event=c -> --column event=c --word 0=failed --word 1=censored", LIFE),
    (f"{FIT} --column event=c", ["time,c|210,0|480,0|730,0|900,1"], "--word 0=failed --word 1=censored", LIFE),
    (f"{FIT} --column event=x", ["time,x|210,0|480,0|730,0|900,1"], "--word 0=failed --word 1=censored", LIFE),
    (FIT, ["time,failure_date,censored|210,2020-01-01,no|480,2020-01-02,no|730,2020-01-03,no|900,,yes"], "--column event=censored. If no is a failure, add --word no=failed --word yes=censored -> --column event=censored --word no=failed --word yes=censored", LIFE),
    (FIT, ["time,failure_date|210,2020-01-01|480,|730,2020-01-03"], "--ignore failure_date", ALL_FAILED),
    (FIT, ["time,event|210,kaputt|480,F|730,F|900,S"], "--word kaputt=failed", LIFE),
    (FIT, ["time,event|210,F|480,F|730,F|900,"], "--word =censored", LIFE),
    (FIT, ["time,mode|210,a|480,a|730,a|900,"], "--word =censored", LIFE),
    (FIT, ["time,event,mode|210,F,a|480,F,a|730,F,a|900,S,a|9,F,b|99,F,b"], "--column component=mode", LIFE),
    (FIT, ["start,end|0,210|0,480|0,730"], "--column entry=start --column time=end", ALL_FAILED),
    (FIT, ["start,end,event|0,210,F|0,480,F|300,730,F|900,950,S"], "--column lower=start --column upper=end -> --column entry=start --column time=end", (FIT, "entry,time,event|0,210,F|0,480,F|300,730,F|900,950,S")),
    (FIT, ["unit,time,event|A,100,F|A,260,F|A,330,F|B,150,F|B,300,F|B,420,S"], "--repeated", (1.6463, 215.936)),
    (f"{FIT} --merge-within 2", ["unit,time,event|A,100,F|A,101,F|A,260,F|A,330,F|B,150,F|B,300,F|B,420,S"], "--repeated", (1.6463, 215.936)),
    (FIT, [f"time|{SKEWED}"], "--lifetime best", (f"{FIT} --lifetime lognormal", f"time|{SKEWED}")),
    # Dated records.
    (FIT, ["date,Duration (min)|" + GAPS.format(",45")], "--column date=date", ALL_FAILED),
    (FIT, ["asset,date,hours|a,2020-01-01,210|b,2020-01-01,480|c,2021-01-01,730"], "--column time=hours", ALL_FAILED),
    (FIT, [LOG.replace("asset", "pump")], "--column unit=pump", CLEAN_LOG),
    (f"{FIT} --renewals b.csv", ["unit,date|" + "|".join(f"7,{d}" for d in GAPS.format("").split("|")[1:]), "date,Nr|2020-01-01,7|2023-11-21,8|2023-11-21,9"], "--column unit=TITLE -> --column unit=Nr", ALL_FAILED),
    (FIT, [LOG + "|P2,2023-10-01,removed"], "--word WORD=ignored -> --word removed=ignored", CLEAN_LOG),
    (FIT, [LOG + "|P2,2023-09-13,failure|P1,2023-06-03,failure"], "--merge-within 1", CLEAN_LOG),
    (FIT, [LOG], "--until DATE -> --until 2024-06-30", (4.5454, 223.009)),
    (FIT, ["date,event|2020-01-01,PM|2020-04-10,failed|2020-09-17,failed|2020-11-26,failed"], "--repeated", (f"{FIT} --repeated", "unit,time|A,100|A,260|A,330")),
    (FIT, [QUIET], "--from 2021-01-01", (FIT, QUIET_BY_AGE)),
    (f"{FIT} {LIVES_END}", [LIVES.format("von,bis")], "--column installed=von --column ended=bis", LIFE),
    (FIT, [LIVES.format("installed,ended")], f"--until DATE -> {LIVES_END}", LIFE),
    # A plan of one's own.
    (f"{LOTS} --plan c.csv", [BOLT, DEMAND, "period,bolt,note|1,90,7|2,0,7|3,0,7"], "--ignore note", 210),
    (f"{WORN} --shape 1 --scale 2 --plan c.csv", [BOLT, "period,bolt|1,5", "period,maintenance|1,"], "--age -> --age 0", 120),
    (f"{WORN} --shape 2 --scale 20 --age 40 --plan c.csv", [BOLT, "period,bolt|1,5", "period,maintenance|1,"], "--tail guarded", 100 + 8.1 + 30),
    (STOPS.replace("--tail guarded", "--plan c.csv"), [*BELT[1:], "after_job,maintain"], "--tail guarded", (f"{STOPS} --plan c.csv", *BELT[1:], "after_job,maintain")),
    # Real failures.
    (f"{WORN} --shape 1 --scale 1 --repair-capacity 20 --simulate", [BOLT, "period,bolt|1,40|2,35"], "--service 0.95", 200 + 30 + 80),
    (f"{PRESS} --shape 1 --scale 99 --simulate", [JOBS], "--due TIME -> --due 500", (f"{PRESS} --shape 1 --scale 99", JOBS)),
    (f"{SHOP} --machines b.csv", ["job,M|X,4", "machine,shape,scale,threshold,pm_duration,pm_cost,replacement_duration,replacement_cost,repair_duration|M,1,9,0.5,1,1,1,1,3"], "--simulate", 4),
    # What a model cannot see.
    (f"{WORN} --shape 2 --scale 20 --age 40 --capacity 999", [BOLT, "period,bolt|1,5"], "--tail guarded", 130 + 2 * (30 * 40 / 400) ** 0.5),
    (f"{WORN} --shape 1 --scale 2", [BOLT, "period,bolt|1,5"], "--age -> --age 0", 120),
    (STOPS.replace(" --tail guarded", ""), [f"{PARTS}|belt,2,20,5,90", JOBS], "--tail guarded", (STOPS, f"{PARTS}|belt,2,20,5,90", JOBS)),
]  # fmt: skip
CASES += [
    (command.line, command.tables, flags, right)
    for model in models_with("suggestions")
    for command, flags, right in cases(model).suggestions
]

# These name a flag that was given, or one that changes no value, and suggest none.
MENTIONS = (
    ", as --where asks",
    ", though --where names it",
    "be left out, since --fit",
    " after --until, and left out",
    "it has a whole life in each row, so",
    "--out saves them",
    "as --plan keeps them",
    ": its fit has minimal repair, but",
    "its capacity by period is used in place of",
    ", so --hours-per-week does not apply",
    " is running time, so leave",
    *(words for model in models_with("mentions") for words in cases(model).mentions),
)


@pytest.fixture
def typed(run):
    def go(command, *tables):
        return run(
            command, **{n: t.replace("|", "\n") for n, t in zip("abc", tables, strict=False)}
        )

    return go


@pytest.mark.parametrize(("command", "tables", "flags", "right"), CASES, ids=[c[2] for c in CASES])
def test_a_suggested_flag_gives_the_right_answer(typed, command, tables, flags, right):
    shown, _, chosen = flags.partition(" -> ")
    done = typed(command, *tables)
    assert shown in done.stdout + done.stderr
    found = value(typed(f"{command} {chosen or shown} --json", *tables))
    if isinstance(right, tuple) and isinstance(right[0], str):
        right = value(typed(f"{right[0]} --json", *right[1:]))
    assert found == pytest.approx(right, rel=1e-4)


def test_calendar_time_becomes_running_time_by_the_flag_that_the_answer_names(typed):
    def plan(flags):
        assert typed(f"fit a.csv --out fitted --force {flags}", LOG).returncode == 0
        costs = "component,pm_cost_rate,repair_cost|P1,1e6,1|P2,1e6,1|P3,1e6,1"
        command = STOPS.replace("a.csv", "fitted/ages.csv --costs a.csv --time-unit hours --json")
        return typed(command, costs, "job,duration|A,10")

    # P2 last failed 128 days before the log ends.
    assert "fit again with --hours-per-week" in (done := plan("")).stderr
    assert json.loads(done.stdout)["plan"]["final_ages"]["P2"] == 3082.0
    assert "running hours" not in (done := plan("--hours-per-week 84")).stderr
    assert json.loads(done.stdout)["plan"]["final_ages"]["P2"] == 1546.0


@pytest.mark.slow
def test_every_message_that_names_a_flag_is_among_the_cases(typed):
    runs = [typed(command, *tables) for command, tables, _, _ in CASES]
    said = "".join(done.stdout + done.stderr for done in runs)
    found = dict(sites())
    assert len(found) > 70
    tried = {site for site, words in found.items() if words in said}
    rest = {site: found[site] for site in found.keys() - tried}
    excused = (*MENTIONS, "fit again with --hours-per-week")  # That one has the test above.
    assert {s: words for s, words in rest.items() if not any(m in words for m in excused)} == {}
