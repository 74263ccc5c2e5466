"""The ladder's entry point and its study. Each model's rungs are tested in that model's folder."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from prodmaint import InvalidInputError, lotsizing, opportunistic, papers
from prodmaint.papers import ladder
from prodmaint.papers.ladder._rungs import RUNGS

RECORD = ladder.recorded_study()


def test_the_top_rung_of_lot_sizing_is_the_optimum():
    plant = papers.aghezzaf2007.seasonal_example(0.5, capacity=10)
    costs = ladder.rungs(plant)
    assert list(costs) == ["blind", "allowance", "in_turn", "joint"]
    assert costs["joint"] == pytest.approx(lotsizing.solve(plant).objective)
    assert ladder.rungs(replace(plant, capacity=1)) == dict.fromkeys(costs)


def test_an_opportunistic_plant_gets_the_guarded_tail_whatever_it_asks_for():
    plant = papers.zhou2012.random_example(3, components=3, jobs=6, downtime_cost=80)
    guarded = replace(plant, tail="guarded")
    costs = ladder.rungs(replace(plant, tail="paper"), seed=1)
    assert costs == ladder.rungs(guarded, seed=1)
    assert costs["in_turn"] == pytest.approx(opportunistic.solve(guarded).objective)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (papers.zhou2015.example(), {}, "plans both production and maintenance"),
        ("flowshop", {}, "problem is 'flowshop'"),
        (papers.zhou2012.example(), {"seed": -1}, "seed is -1"),
        (papers.zhou2012.example(), {"time_limit": -1}, "time_limit is -1"),
    ],
)
def test_bad_arguments_are_named(problem, options, message):
    with pytest.raises(InvalidInputError, match=message):
        ladder.rungs(problem, **options)


def test_the_record_has_the_default_settings_and_tries_every_level():
    assert RECORD.settings == {key: ladder.study.__kwdefaults__[key] for key in RECORD.settings}
    assert set(RECORD.costs.groupby("paper").size()) == {RECORD.settings["draws"]}
    assert set(RECORD.levels("zhou2012")["Longest lifetime (× the shortest)"]) == {
        1,
        1.4,
        3,
        10,
        30,
    }


def test_no_recorded_rung_costs_more_than_the_one_below_but_for_a_simulations_noise():
    costs = RECORD.costs[list(RUNGS)]
    rises = costs.diff(axis="columns").div(costs["in_turn"].abs(), axis="index")
    assert rises.drop("chen2015", level="paper").max(axis=None) < 1e-6
    assert rises.loc["chen2015"].max(axis=None) < 0.01


def test_each_planner_may_keep_the_plan_of_a_simpler_one():
    keys = [("p", "a=1", 0), ("p", "a=2", 1), ("p", "a=3", 2)]
    costs = pd.DataFrame(
        [[10, 9, 8, 6, 100], [np.nan, 9, 7, np.nan, np.nan], [np.nan] * 5],
        pd.MultiIndex.from_tuples(keys, names=RECORD.costs.index.names),
        RECORD.costs.columns,
    )
    tried = [("p", 0, "x"), ("p", 0, "y"), ("p", 1, "x")]
    rivals = pd.DataFrame(
        {"cost": [12, 7, 11]}, pd.MultiIndex.from_tuples(tried, names=RECORD.rivals.index.names)
    )
    whole = ladder.Study({}, costs, rivals).whole_costs().fillna(0)
    assert list(whole) == ["blind", "allowance", "simple", "in_turn", "joint"]
    assert whole.to_numpy().tolist() == [[110, 109, 107, 107, 106], [0, 9, 9, 7, 7]]


def test_each_bar_of_the_figure_ends_at_the_joint_plans_mean_saving():
    costs = RECORD.costs.loc["zhou2012"]
    (ax,) = RECORD.figure({"zhou2012": "Parts"}).axes
    end = max(bar.get_x() + bar.get_width() for bar in ax.patches)
    assert end == pytest.approx(100 * (1 - costs["joint"] / costs["blind"]).mean(), abs=0.01)


@pytest.mark.parametrize("page", ["README.md", "book/index.md"])
def test_the_headline_figures_are_those_of_the_record(page):
    costs = RECORD.whole_costs().loc[["aghezzaf2007", "zhou2012", "chen2015", "hoyningen2015"]]
    gains = (1 - costs.div(costs["blind"], axis="index")).groupby("paper", sort=False).mean()
    shares = 100 * gains["simple"] / gains["joint"]
    left = (100 * (1 - costs["joint"] / costs["simple"])).groupby("paper", sort=False)
    text = " ".join((Path(__file__).parents[2] / page).read_text("utf-8").split())
    assert "make up {:.0f}, {:.0f}, {:.0f} and {:.0f} %".format(*shares) in text
    text = re.sub(r"\[([^][]+)\]\([^)]+\)", r"\1", text)
    assert f"get from {shares.min():.0f} % to {shares.max():.0f} % of that gain" in text
    medians = (
        "{:.1f} % in lot sizing, {:.1f} % with opportunistic PM, {:.1f} % in a flow shop, and "
    )
    assert (medians + "{:.1f} % on a single machine").format(*left.median()) in text
    assert f"over {left.size().min()} or {left.size().max()} drawn plants" in text
