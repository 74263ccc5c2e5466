"""A Sphinx extension that puts the ledger beside the pages: whole as JSON, and by table as CSV."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from sphinx.application import Sphinx

from prodmaint import ledger, papers
from prodmaint._base.provenance import provenance
from prodmaint.ledger import Claim, OwnFinding, PaperResult

_OF_A_CLAIM = ["id", "subject", "printed", "computed", "corrected", "tolerance", "verdict"]
_OF_A_RESULT = ["id", "statement", "headline", "verdict", "severity", "largest_miss", "answer"]
_OF_A_FINDING = ["id", "study", "statement", "verdict", "statistic", "estimate", "n"]


def grouped(claims: Iterable[Claim], field: str) -> dict[str, list[Claim]]:
    groups = defaultdict(list)
    for claim in claims:
        groups[getattr(claim, field)].append(claim)
    return groups


def slug(words: str) -> str:
    return re.sub(r"\W+", "-", words.lower()).strip("-")


def csv_path(paper: str, table: str) -> str:
    return f"data/{paper}-{slug(table)}.csv"


def _write_csv(path: Path, rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def _write_results(path: Path, results: Iterable[PaperResult]) -> None:
    rows = ([getattr(result, name) for name in _OF_A_RESULT] for result in results)
    _write_csv(path, [_OF_A_RESULT, *rows])


def _write_claims(path: Path, claims: Iterable[Claim]) -> None:
    rows = (
        [*(getattr(c, name) for name in _OF_A_CLAIM), *(c.spread or (None, None)), c.severity]
        for c in claims
    )
    _write_csv(path, [[*_OF_A_CLAIM, "spread_low", "spread_high", "severity"], *rows])


def _write_findings(path: Path, findings: Iterable[OwnFinding]) -> None:
    rows = (
        [*(getattr(each, name) for name in _OF_A_FINDING), *each.interval, each.note]
        for each in findings
    )
    _write_csv(path, [[*_OF_A_FINDING, "interval_low", "interval_high", "note"], *rows])


def _write(app: Sphinx, error: Exception | None) -> None:
    if error is not None:
        return
    site = Path(app.outdir)
    (site / "data").mkdir(exist_ok=True)
    claims = {paper.id: paper.recorded() for paper in papers.catalogue()}
    results = {paper.id: paper.results() for paper in papers.catalogue()}
    findings = papers.findings.recorded().values()
    whole = ledger.dumps(chain(*claims.values()), chain(*results.values()), findings, provenance())
    _write_findings(site / "data/findings.csv", findings)
    (site / "data/ledger.json").write_text(whole, encoding="utf-8")
    _write_results(site / "data/results.csv", chain(*results.values()))
    for paper in claims:
        if results[paper]:
            _write_results(site / csv_path(paper, "results"), results[paper])
        for location, own in grouped(claims[paper], "location").items():
            _write_claims(site / csv_path(paper, location), own)


def setup(app: Sphinx) -> dict[str, object]:
    app.connect("build-finished", _write)
    return {"parallel_read_safe": True}
