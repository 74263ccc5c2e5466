import io
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InvalidInputError, flowshop, plots
from prodmaint.flowshop import Job, Machine, Problem
from prodmaint.flowshop._evolution.operators import cross
from prodmaint.papers import chen2015 as paper
from prodmaint.plots import diagrams


def in_given_order(problem):
    return flowshop.evaluate(problem, [job.name for job in problem.jobs])


def rendered(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=40)
    return figure.axes[0]


def test_the_gantt_chart_has_a_bar_for_each_operation_and_stop():
    result = in_given_order(paper.example())
    figure = plots.flowshop.gantt(result, ["M5"])
    jobs, pms, replacements = (bars.get_paths() for bars in rendered(figure).collections)
    assert (len(jobs), len(pms), len(replacements)) == (10, 9, 1)
    stop = result.plan.timetables[4].stops[8]
    assert tuple(replacements[0].get_extents().intervalx) == (stop.start, stop.end)
    assert [text.get_text() for text in figure.legends[0].texts] == ["PM", "Replacement"]


@pytest.mark.parametrize("time", [0, 5])
def test_names_stay_text_in_a_gantt_chart_without_maintenance(time):
    problem = Problem([Job("$a_$", [time])], [Machine("$b^$")], objective="makespan")
    ax = rendered(plots.flowshop.gantt(in_given_order(problem)))
    assert ax.get_yticklabels()[0].get_text() == r"\$b^\$"
    assert [text.get_text() for text in ax.texts] == ([r"\$a_\$"] if time > 0 else [])


def test_a_long_gantt_chart_goes_on_in_panels_and_owns_up_to_blank_bars():
    problem = paper.random_shop(80, 3)
    panels = (figure := plots.flowshop.gantt(result := in_given_order(problem))).axes
    edges = np.array([ax.get_xlim() for ax in panels]).ravel()
    assert len(panels) > 1 and list(edges[1:-1:2]) == list(edges[2::2])
    assert (edges[0], edges[-1]) == (0, pytest.approx(result.plan.makespan))
    assert 0.7 * 240 < sum(len(ax.texts) for ax in panels) < 240
    assert [text.get_text() for text in figure.texts] == ["Some bars are too short for a label."]


def test_only_the_periodic_policy_is_drawn_below_the_threshold():
    problems = {policy: paper.example(policy) for policy in ("aperiodic", "periodic")}
    aperiodic, periodic = rendered(plots.flowshop.reliability(problems, "M5")).lines
    assert periodic.get_ydata().min() < 0.75 < aperiodic.get_ydata().min() < 0.751
    with pytest.raises(InvalidInputError, match="gets PM"):
        bare = [Machine(machine.name) for machine in paper.example().machines]
        plots.flowshop.reliability({"": replace(paper.example(), machines=bare)}, "M5")


def test_the_least_cost_rates_are_ringed():
    rings = rendered(plots.flowshop.cost_rates(paper.example())).lines[1::2]
    assert [ring.get_xdata()[0] for ring in rings] == [32, 48, 46, 33, 12]


def test_a_convergence_curve_ends_at_the_result():
    result = flowshop.solve(paper.example(), method="ga", iterations=9)
    (line,) = rendered(plots.flowshop.convergence({"GA": result})).lines
    assert tuple(line.get_xydata()[-1]) == (result.plan.convergence.evaluations, result.objective)
    with pytest.raises(InvalidInputError, match="be a heuristic"):
        plots.flowshop.convergence({"Given": in_given_order(paper.example())})


def test_success_curves_end_at_the_success_rates():
    runs = paper.study(3).query("policy == 'periodic'")
    left, right = plots.flowshop.success(runs).axes
    ends = [line.get_ydata()[-1] for line in [*left.lines, *right.lines[1:]]]
    assert ends == pytest.approx(list(paper.success_rates(runs)["optimal"]))


def test_failure_costs_cross_where_the_profits_are_equal():
    first, second = (in_given_order(paper.example(p)) for p in ("periodic", "aperiodic"))
    line = rendered(plots.flowshop.failure_costs({"a": first, "b": second}, 1e5)).lines[1]
    price = np.interp(0, line.get_ydata(), line.get_xdata())
    assert first.objective - price * first.plan.expected_failures == pytest.approx(
        second.objective - price * second.plan.expected_failures
    )


def test_the_drawn_child_is_the_one_that_the_search_makes():
    random = np.random.default_rng(0)
    for _ in range(20):
        first, second = random.permutation(7), random.permutation(7)
        cuts, child = np.sort(random.integers(0, 7, 2)), np.empty((1, 7), dtype=np.int64)
        cross(first[None], second[None], cuts[None], child)
        figure = diagrams.recombination(first + 1, second + 1, tuple(cuts + 1))
        assert [int(text.get_text()) - 1 for text in figure.axes[0].texts[-7:]] == list(child[0])
