import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from prodmaint import InvalidInputError
from prodmaint.papers import chen2015, maps
from prodmaint.papers._baselines import Effort
from prodmaint.papers._studied import studied
from prodmaint.papers.maps import _audit, _study

RECORD = maps.recorded_study()
MAPPED = RECORD.costs.index.unique("paper")
FRONT = " ".join((Path(__file__).parents[2] / "book/index.md").read_text("utf-8").split())
FRONT = re.sub(r"\[([^][]+)\]\([^)]+\)", r"\1", FRONT)


def test_the_record_has_the_default_settings_and_a_map_for_every_paper():
    assert RECORD.settings == {name: maps.study.__kwdefaults__[name] for name in RECORD.settings}
    assert set(MAPPED) >= {"aghezzaf2007", "zhou2012", "chen2015", "hoyningen2015", "zhou2015"}
    assert set(MAPPED) <= studied().keys()
    assert set(RECORD.costs.groupby(["paper", "setting"]).size()) == {RECORD.settings["draws"]}


@pytest.mark.parametrize("measure", ["gap", "saving", "allowance_saving"])
@pytest.mark.parametrize("paper", MAPPED)
def test_a_maps_axes_are_the_two_factors_that_move_its_measure_most(paper, measure):
    table, effects = RECORD.table(paper, measure), RECORD.effects(paper)[measure].dropna()
    if effects.empty:
        assert table.isna().all(axis=None)
    else:
        assert {table.index.name, table.columns.name} == set(effects.nlargest(2).index)


def test_a_cell_of_four_plants_has_their_ordinary_median_and_no_number_in_the_figure():
    plants = RECORD.costs.loc["aghezzaf2007"].loc["capacity=7 repair_capacity=7.5"]
    gaps = sorted(100 * (plants["published"] / plants["best"] - 1).dropna())
    cell = RECORD.cells("aghezzaf2007").loc["7"].xs("7.5", level=1)
    assert cell["count"] == len(gaps) == 4 and cell[["low", "high"]].isna().all()
    median = RECORD.table("aghezzaf2007").loc["7", "7.5"]
    assert median == cell["median"] == pytest.approx((gaps[1] + gaps[2]) / 2)
    texts = [text.get_text() for text in RECORD.figure(["aghezzaf2007"], ["gap"]).axes[0].texts]
    assert texts[texts.index("n = 4") - 1] == "too few"


def test_tables_without_the_allowance_still_give_their_maps():
    def released(costs):
        return costs.loc[:, :"unavoidable"].dropna(subset="joint")

    costs = released(RECORD.costs).query("setting.str.contains('stops')").loc[["chen2015"]]
    costs = costs[costs.index.get_level_values("setting").str.contains("jobs")]
    old = maps.Study(RECORD.settings, released(RECORD.screening), costs)
    assert old.table("chen2015", "saving").equals(RECORD.table("chen2015", "saving"))
    assert old.table("chen2015")["1"].equals(RECORD.table("chen2015")["0.4"])
    assert old.table("chen2015", "allowance_saving").isna().all(axis=None)


def test_our_search_at_equal_effort_values_about_as_many_sequences_as_icsa():
    subject, shop = studied()["chen2015"].subject, chen2015.random_shop(20, 5)
    theirs = subject.published(shop, Effort())
    ours = subject.at_equal_effort(shop, theirs)
    assert 1 <= ours.plan.convergence.evaluations / theirs.plan.convergence.evaluations < 1.02


def test_no_plan_beats_a_proved_optimum():
    costs = pd.concat([RECORD.screening, RECORD.costs]).loc[["aghezzaf2007", "zhou2012"]]
    assert not (costs.min(axis=1) < costs["best"] - 1e-4).any()


def test_the_tight_lot_sizing_plants_are_in():
    savings = RECORD.table("aghezzaf2007", "saving").to_numpy()
    assert np.isinf(savings).any() and np.isnan(savings).any()


def test_zhou_2015_has_no_gap_of_its_own_and_is_labelled_as_ours():
    assert RECORD.table("zhou2015").isna().all(axis=None)
    assert "our completion" in RECORD.figure(["zhou2015"], ["saving"]).axes[0].get_title()


def test_each_cell_of_a_crossed_design_holds_every_order_equally_often():
    orders = [_study._balanced("hoyningen2015", n, 0)["order"] for n in range(15)]
    assert set(pd.Series(orders).value_counts()) == {3}


def test_the_front_page_quotes_the_right_cells():
    """test_findings.py holds each figure to its cell. Here it is the cell that the words mean."""

    def span(measure):
        table = RECORD.table("hoyningen2015", measure).to_numpy()
        return f"from {table.min():.0f} % to {table.max():.0f} %"

    lots = RECORD.cells("aghezzaf2007")
    widest = lots["median"].where(lots["low"].notna()).max(axis=None)
    zhou, chen = RECORD.table("zhou2012").loc["1"], RECORD.table("chen2015")["0.4"]
    equal = RECORD.table("chen2015", "equal_effort_gap")["0.4"]
    for words in (
        f"typically within {widest:.1f} % of the optimum",
        f"{zhou['10']:.0f} % off the optimum at the paper's downtime cost of 10",
        f"{zhou['20']:.0f} % off at 20, and {zhou['80']:.0f} % off at 80",
        f"saves at most {RECORD.table('zhou2012', 'allowance_saving').max(axis=None):.1f} %",
        f"{chen['10']:.1f} % off the optimum at the paper's 10 jobs",
        f"{chen['50']:.0f} % off at 50",
        f"{equal['50']:.0f} % at equal effort",
        f"{span('gap')} off, the most where",
        f"whole cost, they run {span('whole_gap')}",
        f"saves {span('whole_allowance_saving')}",
    ):
        assert words in FRONT
    assert set(RECORD.table("hoyningen2015").idxmax()) == {"0.1"}


# The gap is ten times `large` and the saving is `small`, and a level of 3 has no plan. The saving
# against the allowance is `own`, and a little of `small`.
TOY = """
from types import SimpleNamespace
from prodmaint.papers._baselines import Baselines
from prodmaint.papers._subject import Design, Factor, Subject

class Known(Baselines):
    def costs(self, at, published):
        if at["large"] == 3:
            return {}
        apart = None if at["small"] == 9 else 100 / (1 - at["small"] / 100)
        published += 1e-3 * at["noise"]
        return {"published": published, "best": 100, "apart": apart, "joint": 100}

FACTORS = {
    "idle": Factor("Idle", (1, 2, 3), 1),
    "small": Factor("Small", (0, 4, 9), 4),
    "large": Factor("Large", (0.5, 2, 3), 2),
    "own": Factor("Own", (10, 20, 30), 10),
}
FEWER = {"allowance_saving": {"own": (10, 30)}}

def against_allowance(at, believed):
    return {"allowance": 100 / (1 - (at["own"] + at["small"]) / 100)}

SUBJECT = Subject(
    model=None,
    published=lambda at, effort: SimpleNamespace(objective=100 + 10 * at["large"]),
    stream=99,
    baselines=Known,
    against_allowance=against_allowance,
    design=Design(FACTORS, lambda random, at: at | {"noise": random.random()}, map_levels=FEWER),
)
"""


def test_the_study_finds_the_factors_of_a_model_whose_answer_is_known(add_paper, tmp_path):
    add_paper("toy", {"_subject.py": TOY})
    toy, checkpoints = [studied()["toy"]], tmp_path / "checkpoints"
    done = _study.study_of(toy, seed=0, draws=6, checkpoints=checkpoints)
    effects = done.effects("toy")
    assert effects.max(axis=1).idxmin() == "Idle"
    assert [effects["gap"]["Large"], effects["saving"]["Small"]] == pytest.approx([100, 100])

    def along(label, measure):
        table = done.table("toy", measure)
        return (table if table.index.name == label else table.T).iloc[:, 0].tolist()

    assert along("Large", "gap") == pytest.approx([5, 20, np.nan], abs=1e-3, nan_ok=True)
    assert along("Small", "saving") == pytest.approx([0, 4, np.inf])
    against = done.table("toy", "allowance_saving")
    assert against.to_numpy() == pytest.approx(np.add.outer([0, 4, 9], [10, 30]))
    texts = {text.get_text() for ax in done.figure(["toy"]).axes for text in ax.texts}
    assert texts >= {"5.0", "20", "20 to 20", "no plan", "0", "4.0", "only joint"}
    assert _study.study_of(toy, seed=0, draws=6, checkpoints=checkpoints).files() == done.files()

    # No instance of a map is computed twice, whichever maps share it.
    tasks = [json.loads(path.read_text()) for path in checkpoints.iterdir()]
    of_maps = [task for task in tasks if task["arguments"]["setting"].count("=") == 2]
    instances = {
        (
            task["function"],
            task["arguments"]["instance"],
            str(_study._all_levels(**task["arguments"])),
        )
        for task in of_maps
    }
    assert len(instances) == len(of_maps) < len(done.costs) + done.costs["allowance"].count()


@pytest.mark.parametrize("arguments", [["zhou"], ["zhou2012", "cost"], ["zhou2012", "gap", 80]])
def test_a_bad_argument_is_named(arguments):
    with pytest.raises(InvalidInputError, match=re.escape(str(arguments[-1]))):
        RECORD.table(*arguments)


@pytest.mark.slow
def test_a_record_that_has_moved_is_caught(monkeypatch):
    costs = RECORD.costs.loc[["zhou2012"]].copy()
    costs.iloc[0, 0] += 1
    monkeypatch.setattr(_audit, "recorded_study", lambda: replace(RECORD, costs=costs))
    (change,) = _audit.audit(full=False).changes
    assert change.startswith("maps study, zhou2012 ") and "published: recorded as" in change
