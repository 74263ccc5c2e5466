import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from prodmaint import InvalidInputError
from prodmaint.papers import maps
from prodmaint.papers._studied import studied
from prodmaint.papers.maps import _audit, _study

RECORD = maps.recorded_study()
MAPPED = RECORD.costs.index.unique("paper")
FRONT = " ".join((Path(__file__).parents[2] / "book/index.md").read_text("utf-8").split())


def test_the_record_has_the_default_settings_and_a_map_for_every_paper():
    assert RECORD.settings == {name: maps.study.__kwdefaults__[name] for name in RECORD.settings}
    assert set(MAPPED) >= {"aghezzaf2007", "zhou2012", "chen2015", "hoyningen2015", "zhou2015"}
    assert set(MAPPED) <= studied().keys()
    assert set(RECORD.costs.groupby(["paper", "setting"]).size()) == {RECORD.settings["draws"]}


@pytest.mark.parametrize("paper", MAPPED)
def test_a_maps_axes_are_the_two_factors_that_the_screening_puts_first(paper):
    table = RECORD.table(paper, "saving")
    assert [table.index.name, table.columns.name] == RECORD.effects(paper).index[:2].tolist()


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


def test_the_front_page_states_what_the_maps_show():
    lots = RECORD.table("aghezzaf2007")
    assert lots.drop(index="7").max(axis=None) <= 5 < lots.max(axis=None)
    zhou, chen = RECORD.table("zhou2012").loc["1"], RECORD.table("chen2015")["1"]
    of_k, whole = (RECORD.table("hoyningen2015", each).to_numpy() for each in ("gap", "whole_gap"))
    for words in (
        f"the median of {RECORD.settings['draws']} instances",
        f"{zhou['10']:.0f} % off the optimum at the paper's downtime cost of 10",
        f"{zhou['20']:.0f} % off at 20, and {zhou['80']:.0f} % off at 80",
        f"within {np.ceil(chen['10']):.0f} % of the optimum at the paper's 10 jobs",
        f"{chen['50']:.0f} % off at 50",
        f"{of_k.min():.0f} to {of_k.max():.0f} % off, the most where",
        f"whole cost, they are {whole.min():.0f} to {whole.max():.0f} %",
    ):
        assert words in FRONT
    assert set(RECORD.table("hoyningen2015").idxmax(axis=1)) == {"0.1"}


# The gap is ten times `large` and the saving is `small`, and a level of 3 has no plan.
TOY = """
from types import SimpleNamespace
from prodmaint.papers._baselines import Baselines
from prodmaint.papers._subject import Design, Factor, Subject

class Known(Baselines):
    def costs(self, at, published, random):
        if at["large"] == 3:
            return {}
        apart = None if at["small"] == 9 else 100 / (1 - at["small"] / 100)
        published += 1e-3 * random.random()
        return {"published": published, "best": 100, "apart": apart, "joint": 100}

FACTORS = {
    "idle": Factor("Idle", (1, 2, 3), 1),
    "small": Factor("Small", (0, 4, 9), 4),
    "large": Factor("Large", (0.5, 2, 3), 2),
}
SUBJECT = Subject(
    model=None,
    published=lambda at, effort: SimpleNamespace(objective=100 + 10 * at["large"]),
    stream=99,
    baselines=Known,
    design=Design(FACTORS, lambda random, at: at),
)
"""


def test_the_study_finds_the_factors_of_a_model_whose_answer_is_known(add_paper, tmp_path):
    add_paper("toy", {"_subject.py": TOY})
    toy, checkpoints = [studied()["toy"]], tmp_path / "checkpoints"
    done = _study.study_of(toy, seed=0, draws=4, checkpoints=checkpoints)
    effects = done.effects("toy")
    assert effects.index[-1] == "Idle"
    assert [effects["gap"]["Large"], effects["saving"]["Small"]] == pytest.approx([100, 100])

    def along(label, measure):
        table = done.table("toy", measure)
        return (table if table.index.name == label else table.T).iloc[:, 0].tolist()

    assert along("Large", "gap") == pytest.approx([5, 20, np.nan], abs=1e-3, nan_ok=True)
    assert along("Small", "saving") == pytest.approx([0, 4, np.inf])
    texts = {text.get_text() for ax in done.figure(["toy"]).axes for text in ax.texts}
    assert texts == {"5.0", "20", "no plan", "0.0", "4.0", "only joint"}
    assert _study.study_of(toy, seed=0, draws=4, checkpoints=checkpoints).files() == done.files()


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
