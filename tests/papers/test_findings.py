"""Our own findings: their values, their ids, and the pages that quote them."""

import csv
import json
import re
import shutil
from pathlib import Path
from statistics import median

import nbformat
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from prodmaint import ProdmaintError, ledger, papers
from prodmaint.papers._estimates import Sample, median_interval
from tools import record_ledger

ROOT = Path(__file__).parents[2]
FOUND = papers.findings.recorded()
SAMPLE = Sample("ladder", "zhou2012", "here")


def test_each_has_an_id_an_estimate_within_its_interval_a_count_and_a_study():
    assert {finding.study for finding in FOUND.values()} == set(papers.our_studies())
    for id, finding in FOUND.items():
        assert re.fullmatch(rf"finding\.{finding.study}\.{finding.paper}(\.\w+)+", id)
        assert finding.interval[0] <= finding.estimate <= finding.interval[1], id
        assert finding.n >= 6
        assert f"{ledger.written(finding.estimate, finding.statistic)} %" in finding.statement
    assert len({finding.statement for finding in FOUND.values()}) == len(FOUND)


def test_the_ledger_reads_back_as_it_is_written():
    text = papers.findings.LEDGER.read_text(encoding="utf-8")
    assert ledger.dumps([], [], FOUND.values()) == text


def recorded_lines(study, table, paper):
    with (Path(papers.__path__[0]) / study / "results" / f"{table}.csv").open() as file:
        return [line for line in csv.DictReader(file) if next(iter(line.values())) == paper]


def test_a_cell_of_a_map_is_what_the_recorded_file_gives():
    lines = recorded_lines("maps", "costs", "zhou2012")
    cell = [line for line in lines if line["setting"] == "duration=1 downtime_cost=80"]
    gaps = sorted(100 * (float(line["published"]) / float(line["best"]) - 1) for line in cell)
    finding = FOUND["finding.maps.zhou2012.gap.downtime_cost_80.duration_1"]
    assert (finding.n, finding.estimate) == (15, pytest.approx(median(gaps)))
    assert finding.interval == pytest.approx((gaps[3], gaps[11]))  # The sign test's, for 15.
    assert finding.extremes == pytest.approx((gaps[0], gaps[-1]))


def test_a_saving_on_the_ladder_is_what_the_recorded_files_give():
    rivals, savings = recorded_lines("ladder", "rivals", "hoyningen2015"), []
    for line in recorded_lines("ladder", "costs", "hoyningen2015"):
        others = [float(each["cost"]) for each in rivals if each["instance"] == line["instance"]]
        simple = min(float(line["allowance"]), *others)
        joint = min(simple, float(line["in_turn"]), float(line["joint"]))
        savings.append(100 * (simple - joint) / (simple + float(line["unavoidable"])))
    finding = FOUND["finding.ladder.hoyningen2015.saving.simple"]
    assert (finding.n, finding.estimate) == (150, pytest.approx(median(savings)))


@pytest.mark.parametrize("count", range(17))
def test_a_medians_interval_is_that_of_the_sign_test(count):
    values = pd.Series(np.random.default_rng(count).exponential(size=count))
    expected = (np.nan, np.nan)
    if count >= 6:
        expected = tuple(stats.quantile_test(values).confidence_interval(0.95))
    assert median_interval(values) == pytest.approx(expected, nan_ok=True)


def test_the_other_intervals_agree_with_closed_forms():
    random = np.random.default_rng(1)
    values = pd.Series(random.normal(5, 2, 200))
    reach = 1.96 * stats.sem(values)
    expected = values.mean() - reach, values.mean() + reach
    assert SAMPLE.mean("a", "{}", values).interval == pytest.approx(expected, abs=0.02)
    # Only paired draws give a fixed ratio no width.
    assert SAMPLE.ratio("a", "{}", values / 4, values).interval == pytest.approx((25, 25))
    none_of_ten = SAMPLE.share("a", "{}", pd.Series([False] * 10))
    assert none_of_ten.interval == pytest.approx((0, 100 * (1 - 0.025**0.1)))
    assert SAMPLE.median("a", "{}", values[:5]) is None


def test_an_interval_without_an_end_is_saved_and_read(tmp_path):
    finding = SAMPLE.median("a", "{}", pd.Series([1, 2, 3, 4, 5, np.inf]))
    (path := tmp_path / "saved.json").write_text(ledger.dumps([], [], [finding]))
    assert json.loads(path.read_text())["findings"][0]["interval"] == [1, None]
    assert ledger.read_findings(path) == [finding]


@pytest.fixture
def own_ledger(tmp_path, monkeypatch):
    """A copy of the ledger of findings, with one more that no study gives."""
    for name in "LEDGER", "WITHDRAWN":
        copy = shutil.copy(getattr(papers.findings, name), tmp_path)
        monkeypatch.setattr(papers.findings, name, Path(copy))
    monkeypatch.setattr(papers.findings, "studies", lambda: ["ladder"])
    former = SAMPLE.median("former", "it saved {}", pd.Series(range(10), dtype=float))
    kept = [each for each in FOUND.values() if each.study == "ladder"]
    papers.findings.LEDGER.write_text(ledger.dumps([], [], [*kept, former]))
    return former


@pytest.mark.slow
def test_a_finding_keeps_its_id_and_says_that_it_is_withdrawn(own_ledger, cli, tmp_path):
    before = papers.findings.LEDGER.read_bytes()
    with pytest.raises(ProdmaintError, match=f"no longer computed: {own_ledger.id}"):
        record_ledger.record_findings()
    assert papers.findings.LEDGER.read_bytes() == before
    (receipt := tmp_path / "receipt.json").write_text(ledger.Receipt.of([own_ledger], {}).dumps())

    papers.findings.WITHDRAWN.write_text(f'"{own_ledger.id}" = "Its rival was a straw man."')
    record_ledger.record_findings()
    kept = papers.findings.recorded()[own_ledger.id]
    assert (kept.verdict, kept.estimate) == ("withdrawn", 4.5)
    said = "This finding is withdrawn. Its rival was a straw man."
    assert cli("cite", kept.id).stdout.startswith(said)
    alone, against = cli("verify", kept.id), cli("verify", "--against", receipt)
    assert (alone.returncode, against.returncode) == (0, 1)
    assert said in alone.stdout and said in against.stdout and "no longer holds" in against.stdout


LINK = re.compile(r"\[([^][]+)\]\([./\w]*findings\.md#(finding\.[\w.]+)\)")
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
# Levels and thresholds that we chose, and so no findings.
CHOSEN = re.compile(r"95 %|over 1 %|under 0\.01 %|effects of 10 to 20 %")


def faults(text):
    """Yield each figure that is not its finding's, and each per cent that has no finding."""
    text = " ".join(text.split())
    for words, id in LINK.findall(text):
        if id not in FOUND or FOUND[id].withdrawn:
            yield f"{id} does not stand"
            continue
        finding, typed = FOUND[id], NUMBER.findall(words)
        readings = [[finding.n]]
        if "%" in words:
            readings = [[finding.estimate], [finding.estimate, *finding.interval]]
            if finding.extremes:
                readings += [finding.extremes, finding.extremes[1:]]
        if not any(agree(typed, values) for values in readings):
            yield f"{words} is not {id}"
    yield from re.findall(r"[\d.]+ %", CHOSEN.sub("", LINK.sub("", text)))


def agree(typed, values):
    digits = [len(each.partition(".")[2]) for each in typed]
    shown = [f"{value:z.{n}f}" for value, n in zip(values, digits, strict=False)]
    return len(typed) == len(values) and typed == shown


@pytest.mark.parametrize("page", ["README.md", "book/index.md"])
def test_every_figure_of_a_page_is_a_findings(page):
    text = (ROOT / page).read_text("utf-8")
    # A picture's alt text can have no link, and test_ladder.py holds its figures.
    text = re.sub(r"^(:alt:|!\[).*", "", text, flags=re.M)
    # The table of the papers' conclusions quotes their results.
    for id, words in re.findall(r"^(\w+):\n  result: (\S+)\n", text, flags=re.M):
        answer = papers.find(f"{id}.{words}").answer
        (found,) = re.findall(rf"^{id}:\n(?:  .*\n)*?  found: (.*)", text, flags=re.M)
        assert all(figure in answer for figure in re.findall(r"[\d.]+ %", found))
        text = text.replace(found, "")
    assert LINK.search(text) and not list(faults(text))


def test_every_figure_of_the_conclusions_is_a_findings():
    texts = []
    for cell in nbformat.read(ROOT / "notebooks/guide/conclusions.ipynb", 4).cells:
        if cell.cell_type == "markdown":
            texts.append(cell.source)
        elif "scoreboard" not in cell.source:  # That quotes the papers' results.
            texts += [each.get("data", {}).get("text/markdown", "") for each in cell.outputs]
    assert len(LINK.findall(" ".join(texts))) > 40 and not list(faults(" ".join(texts)))


@pytest.mark.parametrize(
    "text",
    [
        "It saves 7 %.",
        "[5.5 %](findings.md#finding.ladder.zhou2012.saving.simple)",
        "[15 plants](findings.md#finding.ladder.zhou2012.saving.simple)",
        "[0.2 %](findings.md#finding.ladder.zhou2012.nothing)",
    ],
)
def test_a_wrong_or_a_loose_figure_is_caught(text):
    assert len(list(faults(text))) == 1


def test_the_readmes_first_result_quotes_the_ledger():
    text = " ".join((ROOT / "README.md").read_text("utf-8").split())
    rule, early = (papers.find(f"zhou2012.table6.{name}") for name in ("proposed", "model1"))
    assert f"early costs {early.corrected:.2f}" in text
    assert f"by {rule.computed:.3f} to {early.computed:.3f}" in text
