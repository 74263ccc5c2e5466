import math
import re

import numpy as np
import pytest

from prodmaint import papers, singlemachine
from prodmaint.papers import hoyningen2015 as paper
from prodmaint.papers.hoyningen2015 import _draws, _example
from prodmaint.papers.hoyningen2015._cases import cases
from prodmaint.papers.hoyningen2015._joint import JointTest
from prodmaint.papers.hoyningen2015._tables import TABLES, cells, summary
from prodmaint.singlemachine._problem import prices

RECORD = paper.recorded_study()
# The record keeps four decimals.
ROUNDING = 1e-4


def cells_of(order, reading, draw, runs):
    results = cases(order, reading, RECORD.settings["seed"], draw, runs)
    found = cells({order: summary({name: np.array(each) for name, each in results.items()})})
    return {tuple(name.split(".")): value for name, value in found.items()}


def test_the_record_is_the_full_study_at_the_default_settings():
    defaults = {name: paper.study.__kwdefaults__[name] for name in RECORD.settings}
    assert RECORD.settings == defaults | {"orders": list(defaults["orders"])}
    assert RECORD.cells["printed"].count() == 22 * (12 + 3 * 9) + 3 * 12
    assert RECORD.cells[["stated", "inferred", "low", "high"]].notna().all(axis=None)


@pytest.mark.slow
@pytest.mark.parametrize(("order", "reading"), [(6, "stated"), (50100, "inferred"), (8, "stated")])
def test_a_sample_of_the_recorded_rows_recomputes(order, reading):
    fresh = cells_of(order, reading, 0, RECORD.settings["runs"])
    assert fresh == pytest.approx(RECORD.cells[reading][list(fresh)].to_dict(), abs=ROUNDING)


@pytest.mark.slow
def test_a_recomputed_draw_lies_in_the_recorded_spread():
    for name, value in cells_of(50100, "inferred", 7, 500).items():
        low, high = RECORD.cells.loc[name, ["low", "high"]]
        assert low - ROUNDING <= value <= high + ROUNDING


def test_each_spread_holds_the_value_of_ours_that_stands_beside_it():
    claims = {each.id: each for each in papers.get("hoyningen2015").recorded() if each.spread}
    assert all(each.spread[0] <= each.corrected <= each.spread[1] for each in claims.values())
    # Only our first draw reaches this printed value.
    assert claims["hoyningen2015.table9.order12540.spt_av"].verdict == "consistent"


def test_the_rows_of_a_factor_average_to_those_of_the_orders():
    for name in ("table4", "table6", "table7", "table8"):
        table = RECORD.table(name)
        orders = table.loc[[f"Order {order}" for order in range(1, 9)]]
        levels = table.loc[["t_c = 10", "t_c = 20", "t_c = 30"]]
        assert levels["spt_av"].mean() == pytest.approx(orders["spt_av"].mean(), abs=ROUNDING)
        assert levels["ffd_max"].max() == orders["ffd_max"].max()


@pytest.mark.slow
def test_a_row_agrees_with_solving_its_instances_one_by_one():
    problems = [each for scenario in range(1, 7) for each in paper.instances(2, scenario)]
    divs, div_taus = [], []
    for problem in problems:
        best = singlemachine.solve(problem, rule="lpt")
        estimate = singlemachine.decomposition_interval(problem, 3)
        whole = np.array([math.floor(estimate), math.ceil(estimate)])
        interval = whole[singlemachine.decomposition_cost(problem, whole, 3).argmin()]
        divs.append(
            singlemachine.evaluate(problem, interval, rule="lpt").objective / best.objective
        )
        div_taus.append(interval / best.plan.interval)
    row = RECORD.table("table8", "stated").loc["Order 2", ["lpt_av", "lpt_max", "lpt_tau"]]
    ours = 100 * (np.array([np.mean(divs), max(divs), np.mean(div_taus)]) - 1)
    assert ours == pytest.approx(row.to_numpy(), abs=ROUNDING)


@pytest.mark.parametrize(("order", "scenario"), [(1, 1), (6, 4), (25020, 4)])
def test_the_study_is_more_precise_than_50000_plain_runs(order, scenario):
    """Cheap failures in scenario 4 are where our simulator gains least."""
    problem = paper.instances(order, scenario)[0]
    ours = singlemachine.solve(problem, rule="ffd", runs=RECORD.settings["runs"])
    plain = paper.simulate_plainly(problem, ours.plan.interval, rule="ffd", runs=600)
    assert ours.std_error < (plain @ prices(problem)).std() / math.sqrt(50_000)


def test_order_8_fits_the_inferred_shapes_far_better_than_the_stated_ones():
    row = RECORD.cells.xs("order8", level="row").query("std_error > 0").dropna(subset="printed")
    row = row[~row.index.get_level_values("column").str.startswith("random")]
    scores = row[["stated", "inferred"]].sub(row["printed"], axis=0).div(row["std_error"], axis=0)
    assert (scores["inferred"] ** 2).mean() < 4
    assert (scores["stated"] ** 2).mean() > 100


@pytest.mark.parametrize(("order", "jobs"), [(50100, 50), (12540, 125), (25020, 250)])
@pytest.mark.parametrize("draw", [0, 1])
def test_the_orders_of_table_9_hold_5000_units_of_work(order, jobs, draw):
    problem = paper.instances(order, 1, draw=draw)[0]
    assert (len(problem.jobs), problem.work) == (jobs, 5000)


@pytest.mark.slow
def test_the_claims_notice_a_changed_result():
    moved = RECORD.cells.copy()
    moved.loc[("table6", "order8", "spt_max"), ["stated", "inferred"]] = 50
    moved.loc[("table6", "cc69", "spt_av"), ["stated", "inferred", "low", "high"]] = 99
    before = {claim.id: claim.verdict for claim in papers.get("hoyningen2015").recorded()}
    after = paper.claims(paper.Study(RECORD.settings, moved))
    assert {claim.id for claim in after if claim.verdict != before[claim.id]} == {
        "hoyningen2015.table6.order8.spt_max",
        "hoyningen2015.table6.cc69.spt_av",
    }


@pytest.mark.slow
def test_the_joint_test_builds_its_tables_as_the_study_does():
    pools = {order: pool[:1] * 2 for order, pool in _draws.as_pools(RECORD.draws).items()}
    errors = {".".join(name): error for name, error in RECORD.cells["std_error"].items()}
    plain = cells({order: pool[0] for order, pool in pools.items()})
    for table in TABLES:
        test = JointTest(table, pools, errors)
        assert test._reference[0] == pytest.approx([plain[cell] for cell in test.cells])


@pytest.mark.slow
def test_the_joint_test_rejects_the_stated_shapes_and_passes_our_own_draw():
    frame = RECORD.cells.set_axis([".".join(name) for name in RECORD.cells.index])
    for table in TABLES[:-1]:
        test = JointTest(table, _draws.as_pools(RECORD.draws), frame["std_error"].to_dict())
        stated, inferred = frame.loc[test.cells, ["stated", "inferred"]].to_numpy().T
        assert test.p_value(stated) < 0.01 < test.p_value(inferred)


@pytest.mark.slow
def test_verify_catches_nonsense_in_orders_2_to_7_and_says_what_it_only_read(cli, monkeypatch):
    durations = _example._durations

    def nonsense(order, *rest):
        return (50,) * 100 if 2 <= order <= 7 else durations(order, *rest)

    monkeypatch.setattr(_example, "_durations", nonsense)
    done = cli("verify", "hoyningen2015")
    assert done.returncode == 1
    assert all(f"study, table6.order{order}.spt_av" in done.stderr for order in range(2, 8))
    assert re.search(r"Recomputed \d\d claims; only read \d{3} from a recorded", done.stdout)
