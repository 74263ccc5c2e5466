import pandas as pd
import pytest
from scipy import stats

from prodmaint import flowshop, papers
from prodmaint.flowshop._evolution import algorithms
from prodmaint.papers import chen2015 as paper
from prodmaint.papers.chen2015 import diagrams


@pytest.fixture(scope="module")
def runs():
    return paper.study(6)


@pytest.fixture(scope="module")
def claims(runs):
    return {claim.id.removeprefix("chen2015."): claim for claim in paper.claims(runs)}


@pytest.mark.parametrize(
    ("policy", "profit", "tardiness", "cost", "ties"),
    [
        ("aperiodic", 213553, 245, 9610, ["1 2 6 7 9 4 10 8 5 3", "2 1 6 7 9 4 10 8 5 3"]),
        ("periodic", 219517, 232, 6760, ["2 1 7 6 9 4 10 8 5 3"]),
    ],
)
def test_the_papers_profits_are_proved_optimal(policy, profit, tardiness, cost, ties):
    problem = paper.example(policy)
    result = flowshop.solve(problem)
    assert (result.status, result.objective) == ("optimal", profit)
    assert (result.plan.tardiness, result.plan.maintenance_cost) == (tardiness, cost)
    found = [" ".join(tie).replace("J", "") for tie in flowshop.optimal_sequences(problem)]
    assert sorted(found) == ties


def test_the_defaults_of_icsa_are_table_5():
    table5 = [50, 30, 0.7, 80, 0.7, 100, 0.6, 0.3, 0.3, 0.3, 0.7]
    assert (list(vars(flowshop.ICSA()).values()), algorithms.ITERATIONS) == (table5, 150)


@pytest.mark.slow
def test_every_legible_cell_of_the_timetables_is_matched(claims):
    cells = [c for id, c in claims.items() if id.startswith(("table7", "table11"))]
    assert len(cells) == 299
    assert {claim.verdict for claim in cells} == {"reproduced", "explained"}


@pytest.mark.parametrize(
    ("id", "verdict", "cause"),
    [
        ("text.periodic.profit", "reproduced", ""),
        ("table6.m1.cycle2", "reproduced", ""),
        ("table6.m1.cycle3", "explained", "accumulate"),
        ("table6.m5.cycle10", "explained", "replaces M5"),
        ("text.aperiodic.profit", "explained", "replaces M5"),
        ("table6.life", "differs", "replaces M5"),
        ("table13.m1.cycle2", "explained", "imperfect"),
        ("fig8.sequence", "differs", "caption"),
        ("table14.periodic.ga.profit.overall", "differs", "mean"),
        ("table14.periodic.ga.profit.run1", "consistent", "seeds are not published"),
    ],
)
def test_a_claim_gets_the_least_correction_that_explains_it(claims, id, verdict, cause):
    assert claims[id].verdict == verdict
    assert cause in claims[id].finding


def test_the_claims_are_those_of_the_recorded_ledger(claims):
    recorded = papers.get("chen2015").recorded()
    assert [claim.id for claim in claims.values()] == [claim.id for claim in recorded]
    assert all(claim.finding for claim in recorded if claim.verdict in ("explained", "differs"))


def test_the_rankings_turn_when_the_runs_do(runs):
    icsa = runs["method"] == "ICSA"
    turned = runs.assign(profit=runs["profit"].mask(icsa, 0))
    verdicts = {claim.id: claim.computed for claim in paper.claims(turned)}
    assert verdicts["chen2015.discussion.search.periodic.profit"] == "GA"


def test_a_failed_ga_has_had_as_many_evaluations_as_icsa_takes(runs):
    effort = flowshop.solve(paper.example(), method="icsa").plan.convergence.evaluations
    failed = runs.query("policy == 'aperiodic' and equal == 'evaluations' and not optimal")
    assert len(failed)
    assert failed["evaluations"].between(effort, effort + 50).all()


def test_the_intervals_are_those_of_a_paired_t_test(runs):
    profits = runs.query("policy == 'periodic' and equal == 'iterations'").groupby("method").profit
    test = stats.ttest_rel(profits.get_group("ICSA"), profits.get_group("GA"))
    ours = paper.icsa_leads(runs).loc[("periodic", "GA", "iterations")]
    assert (ours["low"], ours["high"]) == pytest.approx(tuple(test.confidence_interval()))


def test_the_study_resumes_from_its_checkpoints(tmp_path):
    first = paper.study(2, 5, equal_evaluations=False, checkpoints=tmp_path)
    assert any(tmp_path.iterdir())
    assert set(first["seed"]) == {5, 6}
    again = paper.study(2, 5, equal_evaluations=False, checkpoints=tmp_path)
    pd.testing.assert_frame_equal(first, again)


def test_the_recombination_diagram_shows_the_real_child():
    texts = diagrams.recombination([1, 3, 2, 4], [1, 2, 3, 4], (2, 3)).axes[0].texts
    assert [text.get_text() for text in texts[-4:]] == ["4", "2", "3", "1"]
    with pytest.raises(ValueError, match="two orders"):
        diagrams.recombination([1, 1], [1, 2], (1, 2))
