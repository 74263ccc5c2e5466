"""No verdict may come from luck, a tie or a mix of readings, and every one must be able to fail."""

import re
import tomllib
from dataclasses import replace
from fnmatch import filter as matching
from pathlib import Path

import nbformat
import numpy as np
import pytest

from prodmaint import opportunistic, papers, singlemachine
from prodmaint.ledger import Verdict, counted
from prodmaint.papers.hoyningen2015 import _draws, _tables
from prodmaint.papers.hoyningen2015._joint import JointTest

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
    assert (RESULTS[id].verdict, "we corrected" in RESULTS[id].answer) == ("differs", True)
    assert (result.verdict, result.answer) == ("reproduced", "It holds as printed.")


def test_zhous_schedule_is_judged_under_one_scale():
    cells = claims("zhou2012.table5.")
    assert sum(cell.computed != cell.printed for cell in cells) == 38
    misses = [cell for cell in cells if (cell.corrected or cell.computed) != cell.printed]
    assert len(misses) == 50
    assert misses == [cell for cell in cells if cell.verdict is Verdict.DIFFERS]


def test_zhous_method_wins_at_every_narrower_grouping_and_loses_narrowly_at_the_papers():
    problem = papers.zhou2012.example()
    advance = opportunistic.solve(problem, method="advance").objective
    *narrower, printed = (
        opportunistic.solve(problem, method="paper", epsilon=thousandths / 1000).objective / advance
        for thousandths in (*range(0, 141, 5), 150)
    )
    assert max(narrower) < 1 and round(100 * (printed - 1), 1) == 0.9
    sentence = papers.cite("zhou2012.conclusion.beats_both_models")
    assert all(words in sentence for words in ("up to 0.14", "0.9 % more", "0.15"))


@pytest.mark.parametrize("name", ["conclusion.beats_both_models", "section6", "text.beats_model1"])
def test_zhous_loss_is_never_cited_without_the_win_as_printed(name):
    model1, model2, method = (cell.computed for cell in claims("zhou2012.table6."))
    assert method < model1 < model2
    sentence = papers.cite(f"zhou2012.{name}")
    assert all(words in sentence for words in (f"{100 * (1 - method / model1):.2f} %", "0.9 %"))
    assert all(words in sentence for words in ("as printed", "50", "100"))


def test_a_major_miss_under_a_correction_also_gives_the_misses_as_stated():
    sizes = [100 * abs(cell.computed / cell.printed - 1) for cell in claims("zhou2012.table6.")]
    span = f"by {min(sizes):.1f} to {max(sizes):.1f} %"
    assert f"as stated, 3 differ, {span}" in RESULTS["zhou2012.table6"].answer
    assert "as stated, 38 differ" in RESULTS["zhou2012.table5"].answer
    assert f"38 cells differ, and the costs {span}" in RESULTS["zhou2012.conclusion.costs"].answer


def test_every_caveat_is_in_the_citations_that_it_names():
    cited, items = 0, papers.recorded_items()
    for paper in papers.catalogue():
        path = paper.ledger_path.with_name("results.toml")
        written = tomllib.loads(path.read_text("utf-8")) if path.exists() else {}
        for caveat in written.get("caveats", []):
            for pattern in caveat["ids"]:
                ids = matching(items, f"{paper.id}.{pattern}") + matching(
                    items, f"finding.{pattern}"
                )
                *_, id = (id for id in ids if items[id].paper == paper.id)
                assert caveat["text"] in papers.citation(items[id])
                cited += 1
    assert cited
    assert "says little" in papers.citation(CLAIMS["hoyningen2015.table9.order50100.spt_av"])
    assert "says little" not in RESULTS["hoyningen2015.table8"].answer


@pytest.mark.parametrize(("factor", "passes"), [(0.5, False), (0.9, True), (2, True)])
def test_table_9_passes_the_wrong_values_that_its_citation_names(factor, passes):
    study = papers.hoyningen2015.recorded_study()
    errors = {".".join(name): error for name, error in study.cells["std_error"].items()}
    test = JointTest("table9", _draws.as_pools(factor * study.draws), errors)
    printed = _tables.printed_cells()
    assert (test.p_value(np.array([float(printed[c]) for c in test.cells])) >= 0.01) == passes


def test_the_best_policy_runs_a_short_job_where_a_long_one_would_fit():
    """FFD has one limit for all cycles, and that is at least the longest cycle of its plan."""
    problem = papers.hoyningen2015.instances(8, 1)[-1]
    best = singlemachine.solve(problem)
    cycles = [[]]
    for job, duration in zip(best.plan.sequence, best.plan.durations, strict=True):
        cycles[-1].append(duration)
        if job in best.plan.pm_after:
            cycles.append([])
    limit = max(map(sum, cycles))
    passed_over = [
        cycle.count(90) < limit // 90 and 10 in cycle and any(90 in each for each in cycles[n:])
        for n, cycle in enumerate(cycles, 1)
    ]
    assert best.status == "optimal" and any(passed_over)
    assert best.objective < singlemachine.solve(problem, method="ffd").objective


@pytest.mark.parametrize(
    ("id", "verdict", "severity", "miss", "words"),
    [
        ("zhou2012.table4", "differs", "minor", 1 - 16.87249 / 16.873, "No conclusion rests"),
        ("zhou2012.table5", "differs", "major", None, "50 of its 136"),
        ("zhou2012.table6", "differs", "major", 1 - 12.29979 / 15.117, "by 10 to 19 %"),
        ("aghezzaf2007.table5", "explained", "none", 0, "447.28"),
        ("chen2015.conclusion.reliability", "reproduced", "none", None, "wrong assumption"),
        ("chen2015.table14", "differs", "minor", 26 / 23 - 1, "but for 2 slips"),
        ("hoyningen2015.fig7", "reproduced", "none", None, "random draws"),
        ("chen2015.fig8", "differs", "minor", None, "No conclusion rests"),
        ("chen2015.conclusion.icsa_beats_ga", "consistent", "none", None, "99 %"),
        ("hoyningen2015.table4", "consistent", "minor", 5.1014 / 3.7 - 1, "5 of its 264"),
        ("hoyningen2015.section4_2", "differs", "minor", None, "a slip"),
    ],
)
def test_a_result_says_how_much_its_miss_matters(id, verdict, severity, miss, words):
    result = RESULTS[id]
    assert (result.verdict, result.severity) == (verdict, severity)
    assert result.largest_miss == (miss and pytest.approx(miss, rel=1e-3))
    assert words in result.answer


def test_every_result_with_a_miss_or_a_correction_names_the_cause_and_its_bearing():
    for paper in filter(lambda each: each.recorded(), papers.catalogue()):
        path = paper.ledger_path.with_name("results.toml")
        written = tomllib.loads(path.read_text("utf-8")) if path.exists() else {}
        needed = {c.finding for c in paper.recorded() if counted(c) in ("explained", "differs")}
        assert needed == written.get("findings", {}).keys()
        for result in (each for each in paper.results() if not each.headline):
            for claim in map(CLAIMS.get, result.claims):
                if counted(claim) is result.verdict and claim.finding in needed:
                    entry = written["findings"][claim.finding]
                    assert entry["cause"] in result.answer and entry["bearing"] in result.answer


def test_a_consistent_result_counts_its_cells_that_differ():
    for result in (each for each in RESULTS.values() if each.verdict == "consistent"):
        outside = sum(CLAIMS[id].verdict == "differs" for id in result.claims)
        assert (f"{outside} of its {len(result.claims)} claims lie" in result.answer) == (
            outside > 0
        )


def test_no_ranking_on_draws_is_reproduced_below_99_per_cent():
    shares = [c.p_value for c in CLAIMS.values() if c.verdict == "reproduced" and c.p_value]
    assert len(shares) > 10 and min(shares) >= 0.99


def test_the_numbers_in_the_written_answers_are_the_ledgers():
    def answer(id):
        return RESULTS[id].answer

    for policy in "aperiodic", "periodic":
        share = CLAIMS[f"chen2015.discussion.search.{policy}.profit"].p_value
        assert f"in {100 * share:.0f} %" in answer("chen2015.conclusion.icsa_beats_ga")
    profit = CLAIMS["chen2015.text.aperiodic.profit"]
    assert f"{100 * (1 - profit.computed / profit.printed):.1f} % less" in answer(
        "chen2015.conclusion.best_plans"
    )
    four, five = (CLAIMS[f"aghezzaf2007.table5.total.k{k}"].computed for k in (4, 5))
    assert f"{100 * (1 - four / five):.1f} % cheaper" in answer(
        "aghezzaf2007.conclusion.best_cycle"
    )
    for words in "50 of its 136", "10 to 19 %":
        assert words in answer("zhou2012.conclusion.costs")


@pytest.mark.parametrize(
    ("id", "verdict", "words"),
    [
        ("zhou2012.text.beats_model1", "differs", "0.14"),
        ("zhou2012.table1.cost_rate.j7", "differs", "guess"),
        ("zhou2012.equation10.postpone_all", "explained", "Eq. 10"),
        ("zhou2012.equation12.last_cycle", "explained", "Eq. 12"),
        ("aghezzaf2007.table5.production.k8", "explained", "678.38 - 231.10 = 447.28"),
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


def test_icsas_steps_are_cited_with_the_version_that_they_fit():
    steps = [claim for claim in claims("chen2015.table14") if ".icsa.step.run" in claim.id]
    assert len(steps) == 10
    assert all(c.verdict == "consistent" and "Literal ICSA" in c.note for c in steps)
    assert "tried several readings" in papers.citation(steps[0])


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
