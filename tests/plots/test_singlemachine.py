import io

import pandas as pd
import pytest

from prodmaint import plots
from prodmaint import singlemachine as sm
from prodmaint.lifetimes import Weibull
from tests.singlemachine.reference import COSTS, make


def rendered(figure):
    figure.savefig(io.BytesIO(), format="png")
    return figure.axes[0]


def test_a_plan_has_a_row_for_each_cycle_and_a_bar_for_each_job_and_pm():
    ax = rendered(
        plots.singlemachine.plan(sm.evaluate(make([1, 2, 3, 4, 4, 7, 8]), 10, rule="ffd"))
    )
    rows = dict(zip(ax.get_yticks(), range(1, 4), strict=True))
    _, jobs, pms = (
        [
            (rows[round(box.intervaly.mean())], box.x0)
            for box in (p.get_extents() for p in each.get_paths())
        ]
        for each in ax.collections
    )
    assert jobs == [(1, 0), (1, 8), (2, 0), (2, 7), (3, 0), (3, 4), (3, 8)]
    assert pms == [(1, 10), (2, 10)]


@pytest.mark.parametrize("duration", [5, 0])
def test_a_name_that_looks_like_tex_stays_text(duration):
    problem = sm.Problem(jobs=[sm.Job("$a_$", duration)], lifetime=Weibull(2, 50), **COSTS)
    ax = rendered(plots.singlemachine.plan(sm.solve(problem)))
    assert [text.get_text() for text in ax.texts] == ([r"\$a_\$"] if duration > 0 else [])


def test_a_cost_curve_marks_its_least_value():
    problem = make([1, 2, 3, 4, 4, 7, 8])
    curve = sm.curve(problem, range(1, 29), rule="spt")
    _, mark = rendered(plots.singlemachine.cost_curves({"": {"SPT": curve}})).lines
    best = sm.solve(problem, rule="spt")
    assert mark.get_xydata()[0] == pytest.approx([best.plan.interval, best.objective])


def test_the_age_policy_cuts_each_life_off_at_the_interval():
    *_, pms, failures = rendered(plots.singlemachine.age_policy(10, [12, 7, 15])).lines
    assert pms.get_xydata().tolist() == [[10, 10], [27, 10]]
    assert failures.get_xydata().tolist() == [[17, 7]]


def test_a_comparison_draws_each_cell_as_a_bar():
    frame = pd.DataFrame({"SPT": [1, 2], "FFD": [3, -4]})
    ax = rendered(plots.singlemachine.comparison({"Order": frame}, "Gap (%)"))
    assert [bar.get_height() for bar in ax.patches] == [1, 2, 3, -4]
