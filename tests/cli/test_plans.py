"""A planner's own plan, valued beside the best one. In the tables below, | ends a row."""

import json
from pathlib import Path

import pandas as pd
import pytest

from prodmaint import io, papers, timewindow
from tests.cli.values import value
from tests.common import rows_of
from tests.flowshop.cases import SHOP
from tests.lotsizing.cases import WORN
from tests.singlemachine.cases import PRESS


@pytest.fixture
def plan(run):
    def go(case, table, flags=""):
        return run(f"{case.line} --plan c.csv {flags}", **case.files(), c=table.replace("|", "\n"))

    return go


@pytest.mark.parametrize(("case", "table", "expected"), rows_of("plans_by_hand"))
def test_a_plan_has_the_value_that_a_hand_calculation_gives(plan, case, table, expected):
    done = plan(case, table, "--json")
    assert value(done) == pytest.approx(expected)
    assert json.loads(done.stdout)["reading"][-1].startswith("c.csv: a plan")


@pytest.mark.parametrize(("case", "table", "message"), rows_of("bad_plans"))
def test_a_plan_that_cannot_be_followed_is_refused_with_its_row(plan, case, table, message):
    done = plan(case, table, "--out answer")
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr, done.stderr
    assert not Path("answer").exists()


def test_the_answer_sets_the_plan_beside_the_best(plan):
    done = plan(WORN, "period,maintenance|May,PM|June,PM|July,PM", "--out answer")
    verdict, budget, _, totals, by_kind, differences, proof, *_ = done.stdout.split("\n\n")
    assert verdict.startswith("The best plan is better by 10") and budget.startswith("Budget 343 ")
    assert "is 343, and that of the best plan is 333." in totals
    assert by_kind.endswith("it has PM 30 higher and repair 20 lower.")
    assert differences.startswith("Only yours has a PM in period J") and "proved best" in proof
    sheets = pd.read_excel("answer/plan.xlsx", sheet_name=None)
    assert sheets["comparison"]["difference"].tolist() == [0, 0, 0, 30, -20, 10]
    assert io.read_result("answer/result.json").objective == 343


def test_a_plan_is_never_replaced_by_its_own_answer(run):
    done = run(f"{SHOP.line} --plan plan.csv --out . --force", a="job,M\nA,1", plan="job\nA")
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
