"""A planner's own plan, valued beside the best one. In the tables below, | ends a row."""

# ruff: noqa: E501 (A case reads best on one line.)

import json
from pathlib import Path

import pandas as pd
import pytest

from prodmaint import io, papers, timewindow
from tests.cli.test_suggestions import typed as typed
from tests.cli.values import value

LOTS = "lot-sizing a.csv b.csv --capacity 60"
WORN = f"{LOTS} --shape 2 --scale 2 --pm-cost 30 --repair-cost 40"
BOLT = (
    "item,setup_cost,holding_cost|bolt,100,1|nut,10,1",
    "period,bolt,nut|May,30,1|June,10,1|July,40,1",
)
SHOP = "flowshop a.csv --objective makespan", "job,M1,M2|A,3,1|B,1,4|C,2,2", ""
STOPS = (
    "opportunistic a.csv b.csv --downtime-cost 5 --pm-duration 1 --tail guarded",
    'component,shape,scale,pm_cost_rate,repair_cost|"belt, left",1,100,2,50|fan,1,50,3,50',
    "job,duration|A,10|B,20",
)
PRESS = (
    "single-machine a.csv --shape 1 --scale 1e15 --pm-duration 2 --pm-cost 7 --repair-duration 1 "
    "--repair-cost 1 --lateness-cost 1",
    "job,duration|A,1|B,2",
    "",
)
WINDOW = (
    "window a.csv --horizon 250 --downtime-cost 0 --disassembly-cost 0 --runs 50",
    "component,shape,scale,repair_cost_rate,repair_duration,pm_cost_rate,pm_duration,"
    "disassembly_duration|lid,2,100,8,1,3,1,0|gear,1,50,2,1,1,1,0",
    "",
)


@pytest.fixture
def plan(typed):
    return lambda case, table, flags="": typed(f"{case[0]} --plan c.csv {flags}", *case[1:], table)


@pytest.mark.parametrize(
    ("case", "table", "expected"),
    [
        ((LOTS, *BOLT), "period,nut,bolt|July,,40|May,3,40|June,0,0", 200 + 10 + 10 + 3),
        ((WORN, *BOLT), "period,maintenance|May,PM|July,x", 223 + 60 + 40 * 1.25),
        ((WORN, *BOLT), '"","period","maintenance"|"1","May","PM"|"2","June",NA', 223 + 30 + 90),
        (SHOP, "job|A|C|B", 11),
        (SHOP, "Nr;Job|1;b|2;c|3;a", 8),
        (STOPS, "after_job,maintain", 15 + 30),
        (STOPS, 'after_job,maintain|,fan|A,"fan, belt, left"|A,fan', 45 + 2 * 5 + 2 * 3 + 2),
        (PRESS, "job,then|B,PM|A,", 9),
        (PRESS, "job,before,then|B,ja,nein|A,ja,ja", 27),
        (WINDOW, "component,pm_at_age|gear,|lid,100", 2 * 3 + 8 * 2.25 + 2 * 5),
        (
            WINDOW,
            "component,pm_at_age,at_a_stop_from_age,at_a_failure_from_age|gear,,150,|lid,100,,",
            34 + 1,
        ),
    ],
)
def test_a_plan_has_the_value_that_a_hand_calculation_gives(plan, case, table, expected):
    done = plan(case, table, "--json")
    assert value(done) == pytest.approx(expected)
    assert json.loads(done.stdout)["reading"][-1].startswith("c.csv: a plan")


@pytest.mark.parametrize(
    ("case", "table", "message"),
    [
        ((LOTS, *BOLT), "period,bolt,nut|May,80,3|June,,|July,,", "row 2: The lots take 83 units of capacity in period May"),
        ((LOTS, *BOLT), "period,bolt,nut|May,30,3|June,9,|July,41,", "row 3: The lots leave item 'bolt' short by 1"),
        ((LOTS, *BOLT), "period,bolt|May,40|June,0|July,40", "there is no column for item 'nut'"),
        ((LOTS, *BOLT), "period,bolt,nut|May,40,3|July,40,0", "there is no row for period 'June'"),
        ((LOTS, *BOLT), "period,maintenance|May,PM", "row 2: it has a PM, but the machine has no"),
        ((WORN, *BOLT), "period,maintenance|May,|June,PM", "row 2: the first period has no PM"),
        ((WORN, *BOLT), "period,maintenance|May,soon", "row 2: column 'maintenance' is 'soon'"),
        ((f"{WORN} --pm-capacity 50", *BOLT), "period,maintenance|May,PM", "row 2: Demand cannot be met"),
        (SHOP, "job|A|B", "row 1: there is no row for job 'C'"),
        (SHOP, "job|A|B|C|A", "row 5: job 'A' is repeated from row 2"),
        (SHOP, "job|A|B|C|D", "row 5: job is 'D', but must be one of the jobs"),
        (STOPS, "after_job,maintain|Z,fan", "row 2: after_job is 'Z'"),
        (STOPS, 'after_job,maintain|A,"fan, fann"', "row 2: maintain is 'fann', but must be one of the components (did you mean 'fan'?)"),
        (PRESS, "job,then|A,PM", "there is no row for job 'B'"),
        (WINDOW, "component,pm_at_age|lid,0|gear,", "row 2: pm_at_age is 0"),
        (WINDOW, "component,pm_at_age,at_a_stop_from_age|lid,9,10|gear,,", "row 2: at_a_stop_from_age is 10, which is after"),
        ((f"{SHOP[0]} --sequence A,B,C", *SHOP[1:]), "job|A|B|C", "--sequence is 'A,B,C', but must be left out"),
        ((f"{SHOP[0]} --ignore colour", *SHOP[1:]), "job|A|B|C", "there is no column 'colour'"),
    ],
)  # fmt: skip
def test_a_plan_that_cannot_be_followed_is_refused_with_its_row(plan, case, table, message):
    done = plan(case, table, "--out answer")
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr, done.stderr
    assert not Path("answer").exists()


def test_the_answer_sets_the_plan_beside_the_best(plan):
    done = plan((WORN, *BOLT), "period,maintenance|May,PM|June,PM|July,PM", "--out answer")
    verdict, by_kind, differences, proof, *_ = done.stdout.split("\n\n")
    assert "is 343, and that of the best plan is 333. That one is better by 10" in verdict
    assert by_kind.endswith("it has PM 30 higher and repair 20 lower.")
    assert differences.startswith("Only yours has a PM in period J") and "proved best" in proof
    sheets = pd.read_excel("answer/plan.xlsx", sheet_name=None)
    assert sheets["comparison"]["difference"].tolist() == [0, 0, 0, 30, -20, 10]
    assert io.read_result("answer/result.json").objective == 343


def test_a_plan_is_never_replaced_by_its_own_answer(run):
    done = run(f"{SHOP[0]} --plan plan.csv --out . --force", a="job,M\nA,1", plan="job\nA")
    assert done.returncode == 2 and Path("plan.csv").read_text() == "job\nA"


def test_a_flag_may_be_meant_for_the_plan_alone(plan):
    table = "Auftrag;Danach|B;PM|A;"
    assert value(
        plan(PRESS, table, "--column job=Auftrag --column then=Danach --json")
    ) == pytest.approx(9)


def test_rows_that_disagree_with_their_positions_are_asked_about(plan):
    assert "order of its rows, and not" in plan(SHOP, "position,job|2,A|1,B|3,C").stdout


def test_ages_of_each_components_own_agree_with_the_same_rule_as_a_function():
    problem = papers.zhou2015.example()
    names = [part.name for part in problem.components]
    planned, at_failure = (
        {name: 300 * ((n * k) % 5) for n, name in enumerate(names)} for k in (1, 3)
    )
    table = pd.DataFrame(
        {
            "component": names,
            "pm_at_age": [each.interval for each in timewindow.thresholds(problem)],
        }
    ).assign(at_a_stop_from_age=planned.values(), at_a_failure_from_age=at_failure.values())

    def rule(state):
        ages = at_failure if state.failed else planned
        return [name for name, age in state.ages.items() if age >= ages[name] - 1e-6]

    own = timewindow.solve(problem, method=rule, runs=40)
    assert io.read_plan(table, problem, runs=40).breakdown == pytest.approx(own.breakdown)


def test_a_given_interval_is_valued_beside_the_best(run):
    command = (
        "interval --shape 2 --scale 100 --pm-cost 10 --failure-cost 40 --repair minimal --every 25"
    )
    (found,) = json.loads(run(f"{command} --json").stdout)["intervals"]
    assert [
        found[key] for key in ("age", "cost_rate", "best_age", "best_cost_rate")
    ] == pytest.approx([25, 0.5, 50, 0.4])
    assert "PM 0.4 and failures 0.1" in (text := run(command).stdout) and "20.0 % less" in text
    assert "--every is 0" in run(command.replace("25", "0")).stderr
