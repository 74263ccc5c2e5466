"""No verdict may come from luck, a tie or a mix of readings, and every one must be able to fail."""

import re
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest

from prodmaint import opportunistic, papers
from prodmaint.ledger import Verdict

CLAIMS = {claim.id: claim for paper in papers.catalogue() for claim in paper.recorded()}
RESULTS = {result.id: result for paper in papers.catalogue() for result in paper.results()}


def claims(prefix):
    return [claim for id, claim in CLAIMS.items() if id.startswith(prefix)]


def test_every_claim_is_in_a_result_and_every_paper_with_claims_has_headlines():
    assert {id for result in RESULTS.values() for id in result.claims} == CLAIMS.keys()
    assert not RESULTS.keys() & CLAIMS.keys()
    headed = {result.paper for result in RESULTS.values() if result.headline}
    assert headed == {claim.paper for claim in CLAIMS.values()}


def test_a_written_answer_goes_when_its_verdict_does():
    paper, id = papers.get("zhou2012"), "zhou2012.conclusion.beats_both_models"
    mended = [replace(c, computed=c.printed, corrected=None) for c in paper.recorded()]
    (result,) = (each for each in paper.results(mended) if each.id == id)
    assert (RESULTS[id].verdict, "misprinted" in RESULTS[id].answer) == ("differs", True)
    assert (result.verdict, result.answer) == ("reproduced", "It holds as printed.")


def test_zhous_schedule_is_judged_under_one_scale():
    cells = claims("zhou2012.table5.")
    assert sum(cell.computed != cell.printed for cell in cells) == 38
    misses = [cell for cell in cells if (cell.corrected or cell.computed) != cell.printed]
    assert len(misses) == 50
    assert misses == [cell for cell in cells if cell.verdict is Verdict.DIFFERS]


@pytest.mark.parametrize(("epsilon", "wins"), [(0.14, True), (0.15, False)])
def test_our_finding_on_zhous_ranking_turns_at_a_narrower_grouping(epsilon, wins):
    problem = papers.zhou2012.example()
    method = opportunistic.solve(problem, method="paper", epsilon=epsilon)
    assert (method.objective < opportunistic.solve(problem, method="advance").objective) == wins


@pytest.mark.parametrize(
    ("id", "verdict", "words"),
    [
        ("zhou2012.text.beats_model1", "differs", "0.14"),
        ("zhou2012.table1.cost_rate.j7", "differs", "guess"),
        ("zhou2012.equation10.postpone_all", "explained", "Eq. 10"),
        ("zhou2012.equation12.last_cycle", "explained", "Eq. 12"),
        ("aghezzaf2007.equation3.after_pm", "explained", "hazard"),
        ("aghezzaf2007.text.best_production_cycle", "explained", "7, 8 tie"),
        ("chen2015.table14.aperiodic.icsa.profit.overall", "consistent", "corrections"),
        ("chen2015.table14.aperiodic.ga.profit.overall", "differs", "guesses"),
        ("hoyningen2015.table4.mttf500.spt_max", "consistent", "Order 8 gives 24.1"),
        ("hoyningen2015.table8.order8.spt_av", "consistent", "unrounded"),
    ],
)
def test_a_verdict_says_what_it_rests_on(id, verdict, words):
    assert CLAIMS[id].verdict == verdict
    assert words in CLAIMS[id].note


def test_icsas_steps_fit_one_by_one_and_not_together():
    steps = [claim for claim in claims("chen2015.table14") if ".icsa.step.run" in claim.id]
    assert len(steps) == 10
    assert all(c.spread[0] <= c.printed <= c.spread[1] and c.verdict == "differs" for c in steps)
    assert steps[0].p_value < 1e-4


def test_no_cell_on_unpublished_draws_is_reproduced_or_explained():
    tables = claims("chen2015.table14") + claims("hoyningen2015.table")
    drawn = [
        c for c in tables if "table3" not in c.id and (".order8." not in c.id or "random" in c.id)
    ]
    assert {claim.verdict for claim in drawn} == {"consistent", "differs"}


# The page on wrong models says why these cannot be told from the right one.
UNSEEN = {"Epsilon 0.2 in place of 0.15", "A horizon of 600 in place of 550"}


def test_wrong_models_are_rejected():
    """The page's tables are read as it shows them, and nbval holds them to a fresh run."""
    cells = nbformat.read(Path(__file__).parents[2] / "notebooks/guide/wrong_models.ipynb", 4).cells
    shown = [out.data.get("text/html", "") for cell in cells for out in cell.get("outputs", ())]
    row = re.compile(r"<tr>\s*<td>(.*?)</td>\s*<td>(.*?)</td>")
    tables = [dict(row.findall(html)) for html in shown if "Rejected by" in html]
    assert len(tables) == 4 and all(len(table) >= 4 for table in tables)
    rejected = {name: set(by.split(", ")) for table in tables for name, by in table.items()}
    assert {name for name, by in rejected.items() if by == {"nothing"}} == UNSEEN
    of_hoyningen = {f"table{n}" for n in (4, 6, 7, 8, 9)}
    assert of_hoyningen <= rejected["SPT and LPT swapped"]
    assert of_hoyningen - rejected["Every value 10 % lower"] == {"table9"}
    assert of_hoyningen & rejected["Every value 1 % lower"] == {"table7"}
