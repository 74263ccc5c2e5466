"""How an answer opens, and what its work list names."""

from dataclasses import replace

import pandas as pd
import pytest
from bs4 import BeautifulSoup

from prodmaint import flowshop, io, lotsizing, opportunistic, singlemachine, timewindow
from prodmaint._show import words
from prodmaint._show.paragraphs import Caveat, parts_of
from prodmaint._show.report import Layout, report

JOBS = pd.DataFrame({"job": ["A", "B", "C"], "duration (h)": [50, 50, 50]})
FIT = pd.DataFrame({"unit": ["Press 4"], "component": ["ram"], "shape": [2], "scale": [100]})


def stops(parts=FIT, costs=None, **options):
    costs = costs or {"pm_cost_rate": 10, "repair_cost (EUR)": 400}
    parts = parts.assign(age=50, **costs)
    problem = io.opportunistic.read(parts, JOBS, downtime_cost=5, pm_duration=2, **options)
    result = opportunistic.evaluate(problem, {"ram": [1]})
    return io.opportunistic.answer(problem, result, result, allowance=result)


def line(objective, **columns):
    jobs = {"job": ["A", "B", "C"], "Saw (h)": [4, 5, 6], "tardiness_cost (EUR/h)": 10, **columns}
    start = "2026-03-02" if isinstance(columns["due"][0], str) else None
    problem = io.flowshop.read(pd.DataFrame(jobs), objective=objective, start=start)
    return problem, flowshop.evaluate(problem, ["A", "B", "C"])


@pytest.mark.parametrize("tail", ["paper", "guarded", "ongoing"])
def test_the_budget_is_what_is_paid_within_the_horizon_whatever_the_tail(tail):
    # A stop costs 10 and its PM 20. The part ages from 50 to 100, and then from 0 to 100.
    budget = 10 + 20 + 400 * (1 - 0.25 + 1)
    assert stops(tail=tail).summary[1].startswith(f"Budget {budget:g} EUR for 150 hours ")


@pytest.mark.parametrize("tail", ["paper", "guarded"])
def test_the_budget_of_lots_has_no_charge_for_the_machines_age(tail):
    items = pd.DataFrame({"item": ["bolt"], "setup_cost (CHF)": [100], "holding_cost": [1]})
    demand = pd.DataFrame({"period": [1, 2], "bolt": [5, 5]})
    machine = {"shape": 2, "scale": 2, "pm_cost": 50, "repair_cost": 40, "tail": tail}
    problem = io.lotsizing.read(items, demand, capacity=60, **machine)
    result = lotsizing.evaluate(problem, [1])
    answer = io.lotsizing.answer(problem, result, result, allowance=result)
    assert answer.summary[1].startswith(f"Budget {100 + 5 + 50 + 40} CHF for 2 periods.")


@pytest.mark.parametrize(
    ("costs", "written"),
    [
        ({"pm_cost_rate": "£10", "repair_cost": "£400"}, "730 £"),
        ({"pm_cost_rate": "£10", "repair_cost": "$400"}, "730"),
        ({"pm_cost_rate ($/h)": 10, "repair_cost (CAD)": 400}, "730 CAD"),
        ({"pm_cost_rate (kEUR/h)": 10, "repair_cost (kEUR)": 400}, "730 \xd7 1000 EUR"),
    ],
)
def test_the_currency_is_that_of_the_tables(costs, written):
    assert stops(costs=costs).summary[1].startswith(f"Budget {written} for ")


def test_lateness_is_a_cost_and_the_latest_job_comes_first():
    problem, result = line("tardiness", due=[9, 8, 10])
    answer = io.flowshop.answer(problem, result)
    _, budget, late, *_ = answer.summary
    assert budget.startswith("Budget 60 EUR for 3 jobs.")
    assert late.startswith("2 jobs are late: C by 5 hours and B by 1 hour.")
    simulated = io.with_simulation(answer, problem, result, runs=10)
    assert "profit" not in f"{simulated} {io.compare(problem, result, result)}"


def test_a_profit_without_a_margin_is_worded_as_a_cost():
    answer = io.flowshop.answer(*line("profit", due=[9, 8, 10], unit_cost=0, unit_value=0))
    assert "The cost is 60 EUR" in str(answer) and "The profit is" not in str(answer)


def test_a_simple_rule_that_beats_the_plan_is_a_caveat():
    problem, listed = line("tardiness", due=[4, 9, 15])
    assert not parts_of(io.flowshop.answer(problem, listed).summary).caveats
    backwards = flowshop.evaluate(problem, ["C", "B", "A"])
    (caveat,) = parts_of(io.flowshop.answer(problem, backwards).summary).caveats
    assert "is worse by 130 EUR" in caveat


def test_a_caveat_that_is_added_last_comes_before_the_details():
    answer = stops(tail="ongoing")
    summary = replace(answer, summary=[*answer.summary, Caveat("Mind the gap.")]).summary
    cost = next(text for text in summary if text.startswith("The expected cost"))
    assert 1 < summary.index("Mind the gap.") < summary.index(cost)


def test_a_due_date_is_listed_as_it_was_typed():
    problem, result = line("tardiness", due=["2026-03-07", "2026-03-08", "2026-03-02 09:30"])
    dues = io.flowshop.answer(problem, result).work_list()["due"]
    assert dues.tolist() == ["2026-03-07", "2026-03-08", "2026-03-02 09:30:00"]


def test_jobs_past_the_horizon_are_marked_and_the_unit_is_named():
    answer = stops(horizon=100)
    work = answer.work_list()
    assert work["where"].tolist() == ["Press 4", "ram", "Press 4", "Press 4"]
    assert work["what"][work["note"].notna()].tolist() == ["C"]
    assert "past the horizon: job C." in answer.summary[2]
    assert "note" not in stops().work_list()


def test_a_column_of_time_units_names_no_machine():
    assert set(stops(FIT.assign(unit="hours")).work_list()["where"]) == {"Machine", "ram"}


def test_a_single_machines_pm_names_its_unit_and_part():
    costs = dict.fromkeys(["pm_cost", "repair_cost", "lateness_cost"], 1)
    problem = io.singlemachine.read(JOBS, fit=FIT, pm_duration=1, repair_duration=1, **costs)
    result = singlemachine.evaluate_sequence(problem, ["A", "B", "C"], ["A"])
    work = io.singlemachine.answer(problem, result, result, allowance=result).work_list()
    assert set(work["where"]) == {"Press 4"}
    assert work["part"].fillna("").tolist() == ["", "ram", "", ""]


def test_the_window_names_what_comes_off_first_in_order():
    parts = pd.DataFrame({"component": ["gear", "lid", "guard"], "after": ["lid", "guard", None]})
    rest = ["pm_cost_rate", "pm_duration", "repair_duration", "disassembly_duration"]
    parts = parts.assign(shape=3, scale=90, repair_cost_rate=50, **dict.fromkeys(rest, 1))
    problem = io.timewindow.read(parts, horizon=99, downtime_cost=1, disassembly_cost=1)
    result = timewindow.evaluate(problem, 0)
    work = io.timewindow.answer(problem, result, result, allowance=result).work_list()
    in_the_way = dict(zip(work["where"], work["remove_first"].fillna(""), strict=True))
    assert in_the_way == {"gear": "guard; lid", "lid": "guard", "guard": ""}


def test_the_report_gives_chances_in_per_cent():
    tables = {"risks": pd.DataFrame({"late_chance": [0.0481, 0]})}
    page = BeautifulSoup(report("", [], Layout(), {}, None, tables, {}), "html.parser")
    assert [cell.text for cell in page.find_all("td")] == [words.chance(0.048), "0 %"]
