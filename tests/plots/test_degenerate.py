"""The claims and plots behind the reproductions, on inputs far from the papers'."""

import io
import math

import pandas as pd
import pytest

from prodmaint import opportunistic, plots
from prodmaint.ledger import Verdict
from prodmaint.papers import aghezzaf2007, zhou2012


def texts(figure):
    figure.savefig(io.BytesIO())
    return [text.get_text() for ax in figure.axes for text in ax.texts]


@pytest.mark.slow
@pytest.mark.parametrize("capacity", [0, 1, 6])
def test_a_plant_without_a_plan_has_no_best_cycle(capacity):
    problem = aghezzaf2007.example(capacity=capacity)
    claims = {claim.id.partition(".")[2]: claim for claim in aghezzaf2007.claims(problem)}
    best = claims["text.best_cycle"]
    assert (best.format(best.computed), best.verdict) == ("none", Verdict.DIFFERS)
    assert claims["text.maintenance_first"].computed == "no plan exists"
    figure = plots.lotsizing.cycle_costs({"Tight": aghezzaf2007.cycle_costs(problem)})
    assert texts(figure) == ["No k meets the demand"]


def test_only_feasible_cycles_are_drawn():
    costs = pd.DataFrame({"maintenance": [3.0, 2, 1], "total": [9, 7, math.inf]}, [1, 2, 3])
    _, _, total, ring = plots.lotsizing.cycle_costs({"": costs}).axes[0].lines
    assert total.get_ydata() == pytest.approx([2, 0, math.nan], nan_ok=True)
    assert list(ring.get_xdata()) == [2]


@pytest.mark.parametrize("downtime_cost", [80, 1000])
def test_a_job_in_which_no_pm_falls_due(downtime_cost):
    problem = zhou2012.example(downtime_cost=downtime_cost)
    plant = zhou2012.before_job3(problem)
    assert not opportunistic.Planner(plant).consider(39).groups
    (due,) = (claim for claim in zhou2012.claims(problem) if claim.id.endswith("text.due"))
    assert due.corrected == "none"
    assert texts(plots.opportunistic.grouping(plant, [], 0.15)) == ["No component to group"]
    assert texts(plots.opportunistic.decision(plant, 83, 39, options=True)) == []


def test_a_map_without_any_plan_says_so():
    nothing = pd.DataFrame([[math.nan, math.inf]], columns=[0, 1])
    assert texts(plots.lotsizing.savings_map({"": nothing})) == ["none", "only\njoint"]


def test_large_numbers_on_an_axis_are_whole_and_grouped():
    frame = pd.DataFrame({"SPT": [-2e6, 1e6]})
    figure = plots.singlemachine.comparison({"Order": frame}, "Profit")
    figure.savefig(io.BytesIO())
    labels = [" ".join(label.get_text().split()) for label in figure.axes[0].get_yticklabels()]
    assert "\N{MINUS SIGN}2 000 000" in labels
    assert figure.axes[0].yaxis.get_offset_text().get_text() == ""
