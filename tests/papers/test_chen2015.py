import itertools
import math
from dataclasses import replace

import pandas as pd
import pytest
from scipy import stats

from prodmaint import flowshop, papers
from prodmaint.flowshop._evolution import algorithms
from prodmaint.papers import chen2015 as paper
from prodmaint.papers.chen2015 import diagrams
from prodmaint.papers.chen2015._possibilities import possibility_claims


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
    *settings, merge_with_first = vars(flowshop.ICSA()).values()
    assert (settings, algorithms.ITERATIONS, merge_with_first) == (table5, 150, False)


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
        ("table13.m1.cycle2", "reproduced", ""),
        ("table13.m2.cycle3", "explained", "accumulate"),
        ("discussion.periodic_threshold", "reproduced", ""),
        ("fig8.sequence", "differs", "caption"),
        ("table14.periodic.ga.profit.overall", "differs", "mean"),
        ("table14.periodic.ga.profit.run1", "consistent", "seeds are not published"),
    ],
)
def test_a_claim_gets_the_least_correction_that_explains_it(claims, id, verdict, cause):
    assert claims[id].verdict == verdict
    assert cause in claims[id].finding


def test_a_planner_who_assumes_perfect_pm_gets_the_reliabilities_of_eq_2(claims):
    """With equal cycles, Eq. 2 shifts the age by a tenth of each, and multiplies the factors."""
    for machine in paper.example().machines:
        name, shape, scale = machine.name.lower(), machine.lifetime.shape, machine.lifetime.scale
        length = claims[f"table10.{name}.cycle1"].printed
        cells = [claim for id, claim in claims.items() if id.startswith(f"table13.{name}.")]
        for pms, cell in enumerate(cells):
            age, factor = 0.1 * length * pms, math.prod(1 + 0.1 * i for i in range(pms))
            failures = factor * (((age + length) / scale) ** shape - (age / scale) ** shape)
            assert cell.computed == pytest.approx(math.exp(-failures))
        assert cells[-1].computed < machine.threshold


def best_by_enumeration(problem):
    orders = itertools.permutations(job.name for job in problem.jobs)
    profits = {order: flowshop.evaluate(problem, order).objective for order in orders}
    return {order for order, profit in profits.items() if profit == max(profits.values())}


@pytest.mark.parametrize("seed", range(4))
def test_the_possibilities_are_counted_as_enumeration_counts_them(seed):
    whole = paper.random_shop(4, 3, seed, tightness=0.2)
    counts = [0, 0, 0]
    for jobs in [whole.jobs, *itertools.combinations(whole.jobs, 3)]:
        shops = [replace(whole, jobs=jobs, policy=each) for each in ("aperiodic", "periodic")]
        best = [best_by_enumeration(shop) for shop in shops]
        alike = [replace(job, tardiness_cost=1) for job in jobs]
        simpler = [best_by_enumeration(replace(shop, jobs=alike)) for shop in shops]
        counts[0] += bool(best[0] & best[1])
        counts[1] += max(map(len, best)) > 1
        counts[2] += not (best[0] & simpler[0] and best[1] & simpler[1])
    for claim, count in zip(possibility_claims(whole, whole), counts, strict=True):
        assert f"in {count} of these 5" in claim.note
        assert claim.verdict == ("reproduced" if count else "differs")


def test_more_factors_cannot_help_where_all_jobs_are_equally_urgent():
    shop = paper.example()
    shop = replace(shop, jobs=[replace(job, tardiness_cost=150) for job in shop.jobs[:6]])
    *_, more_factors = possibility_claims(shop, shop)
    assert more_factors.verdict == "differs"


def test_the_answers_on_the_possibilities_have_the_computed_cases(claims):
    def corrected(name):
        return claims[f"discussion.{name}"].note.partition("our corrections")[2]

    assert "10 of these 11, the example not among" in corrected("same_sequence")
    assert " 1 of these 11, the example among" in corrected("more_factors")
    losses = {}
    for policy in "aperiodic", "periodic":
        shop = paper.example(policy)
        alike = replace(shop, jobs=[replace(job, tardiness_cost=1) for job in shop.jobs])
        profits = [flowshop.evaluate(shop, s).objective for s in flowshop.optimal_sequences(alike)]
        losses[policy] = 100 * (1 - max(profits) / claims[f"text.{policy}.profit"].printed)
    assert losses["aperiodic"] == 0
    assert f"loses {losses['periodic']:.1f} %" in papers.cite("chen2015.conclusion.more_factors")


def test_the_claims_are_those_of_the_recorded_ledger(claims):
    recorded = papers.get("chen2015").recorded()
    assert [claim.id for claim in claims.values()] == [claim.id for claim in recorded]
    assert all(claim.finding for claim in recorded if claim.verdict in ("explained", "differs"))


def test_the_printed_steps_reject_our_usual_icsa_and_not_the_literal_one(runs):
    usual, literal = paper.icsa_fits(runs).itertuples()
    assert usual.step < literal.step
    assert usual.p_value < 0.01 < literal.p_value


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
