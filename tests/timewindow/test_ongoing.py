"""The ongoing tail, against renewal theory and against policies that are rolled forward."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from benchmarks.ongoing.timewindow import by, drawn, over_its_life, rolled
from prodmaint import InvalidInputError, io, timewindow
from prodmaint.lifetimes import Lognormal
from prodmaint.timewindow import Policy, evaluate, solve
from tests.timewindow import plain

SHORT = replace(plain.SMALL, horizon=300)
ONGOING = replace(SHORT, tail="ongoing")


def said(problem, result):
    return " ".join(io.timewindow.answer(problem, result, time_limit=None).summary)


def test_without_a_window_the_cost_is_that_of_each_parts_renewal_cycle():
    rate = 0
    for part, own in zip(SHORT.components, timewindow.thresholds(SHORT), strict=True):
        repairs = part.lifetime.cumulative_hazard(own.interval) * plain.stop_cost(SHORT, [part], [])
        rate += (repairs + plain.stop_cost(SHORT, [], [part])) / own.interval
    result = evaluate(ONGOING, 0)
    assert result.status == "evaluated" and result.objective == pytest.approx(300 * rate, rel=2e-3)


def test_all_but_the_tail_is_spent_within_the_horizon():
    within, result = (evaluate(problem, 250, runs=400) for problem in (SHORT, ONGOING))
    assert result.objective - result.breakdown["tail"] == pytest.approx(within.objective)
    runs = timewindow.simulate(ONGOING, result, runs=400)
    assert runs.mean == pytest.approx(result.objective)
    assert runs.outcomes["spent"].mean() == pytest.approx(within.objective)


def test_curves_and_savings_are_for_the_long_run_too():
    alone, shared = (evaluate(ONGOING, w, runs=100, method="simulate").objective for w in (0, 250))
    assert timewindow.saving(ONGOING, 250, runs=100).mean == pytest.approx(alone - shared)
    assert timewindow.cost_curve(ONGOING, [250], runs=100)[0].cost.mean == pytest.approx(shared)


def test_a_rule_of_ones_own_has_the_tail_of_the_same_window():
    def within(state):
        return [name for name, left in state.due_in.items() if left <= 250]

    own = solve(ONGOING, method=within, runs=2)
    assert own.objective == pytest.approx(evaluate(ONGOING, 250, runs=2).objective)


def test_a_policy_that_never_maintains_a_wearing_part_is_dear_and_no_error():
    never = Policy(0, intervals=(None,) * 4)
    assert evaluate(ONGOING, never).objective > 10 * evaluate(ONGOING, 0).objective


def test_a_short_horizon_does_not_drop_the_pm_of_a_lognormal_part():
    parts = [replace(plain.BELT, lifetime=Lognormal(0.3, 900))]
    short, ongoing = (replace(problem, components=parts) for problem in (SHORT, ONGOING))
    (long,) = timewindow.thresholds(replace(short, horizon=5000))
    assert timewindow.thresholds(short)[0].interval is None
    assert timewindow.thresholds(ongoing)[0].interval == long.interval > 0


def test_short_plans_come_close_to_the_best_window_of_a_long_life():
    machine = drawn(1)
    longest = machine.horizon / 300
    best = min(over_its_life(machine, Policy(w)) for w in np.linspace(0, longest, 12))
    policies = rolled(machine, 0.5, "ongoing", partial(by, "window", runs=300), horizons=2)
    assert all(over_its_life(machine, policy) < 1.02 * best for policy in policies)


@pytest.mark.slow
def test_the_answer_names_the_flag_only_where_the_horizon_chose_the_window():
    short, long = (replace(plain.SMALL, horizon=hours) for hours in (600, 20_000))
    assert "use --tail ongoing" in said(short, solve(short, runs=300))
    assert "--tail" not in said(long, solve(long, runs=300))


def test_a_saving_is_for_the_long_run_with_or_without_the_flag():
    texts = [said(problem, evaluate(problem, 250, runs=100)) for problem in (SHORT, ONGOING)]
    assert len({text[text.index("In the long run") :] for text in texts}) == 1


def test_the_grid_has_no_ongoing_tail():
    with pytest.raises(InvalidInputError, match="tail"):
        timewindow.grid_optimum(replace(ONGOING, components=[plain.BELT]), 10)
