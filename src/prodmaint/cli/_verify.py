"""``prodmaint verify``"""

import sys
import textwrap
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from prodmaint import ProdmaintError, ledger, papers
from prodmaint._base import checks, provenance
from prodmaint.cli._verify_one import audited, verify_id, verify_receipt

if TYPE_CHECKING:
    from prodmaint.studies import Audit


def verify(
    paper: Annotated[
        str | None,
        typer.Argument(
            help="A paper's id, such as zhou2012; findings, for our own; or the id of one claim, "
            "result or finding. All if left out."
        ),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print each claim, result and finding as JSON.")
    ] = False,
    against: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Compare with a receipt or a saved --json instead."),
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Recompute all of the recorded studies, not a sample.")
    ] = False,
) -> None:
    """Recompute the papers' claims and our findings. Exit with 1 if one has moved."""
    receipt = None if against is None else ledger.Receipt.read(against)
    if against is not None and receipt is not None:
        if paper not in (None, receipt.id):
            raise ProdmaintError(f"{against}: it is the receipt for {receipt.id}, not for {paper}.")
        changes = verify_receipt(receipt, against, as_json, full)
    elif paper is not None and "." in paper:
        changes = verify_id(paper, against, as_json, full)
    else:
        changes = _verify_ledger(paper, against, as_json, full)
    for change in changes:
        print(change, file=sys.stderr)
    raise typer.Exit(1 if changes else 0)


def _verify_ledger(name: str | None, against: Path | None, as_json: bool, full: bool) -> list[str]:
    """Check a paper, our findings or everything, with their studies. Return what has moved."""
    chosen, studies = papers.catalogue(), papers.recorded_studies()
    if name is not None:
        checks.one_of("paper", name, [*(each.id for each in chosen), papers.findings.NAME])
    if name == papers.findings.NAME:
        chosen, studies = (), papers.findings.studies()
    elif name is not None:
        chosen, studies = (papers.get(name),), [each for each in studies if each == name]
    # These come first, so that a bad file is refused before the long computation.
    recorded_findings = ledger.entries(against or papers.findings.LEDGER, "findings")
    ledger.entries(against or papers.findings.LEDGER, "results")
    if name == papers.findings.NAME and against is not None and not recorded_findings:
        raise ProdmaintError(f"{against}: it holds no findings.")

    claims, results, findings, changes = [], [], [], []
    for each in chosen:
        claims += (fresh := each.recompute())
        results += (wholes := each.results(fresh))
        if against is None and not each.ledger_path.exists():
            changes.append(f"{each.id}: no ledger yet. `make ledger PAPER={each.id}` records it")
        else:
            changes += ledger.moved(fresh, against or each.ledger_path, [each.id], wholes)
    if name in (None, papers.findings.NAME):
        findings = list(papers.findings.recompute().values())
        if recorded_findings or against is None:  # The ledgers of early versions have none.
            changes += ledger.differences(recorded_findings.values(), findings)
    audits = [papers.audit(study, full) for study in studies]
    changes += [change for audit in audits for change in audit.changes]

    counts = [f"{len(claims):,} claims", f"{len(results)} results"] if chosen else []
    if findings:
        counts.append(f"{len(findings):,} findings")
    *others, last = counts or ["0 findings"]
    count = f"{', '.join(others)} and {last}" if others else last
    verdict = f"The ledger has moved ({count})." if changes else f"The {count} match the ledger."
    work = "\n".join([verdict, *_work(claims, findings, audits, full)])
    if as_json:
        print(ledger.dumps(claims, results, findings, provenance.provenance()), end="")
        if audits:
            print(work, file=sys.stderr)
    else:
        print(work)
        for each in chosen:
            print(f"\n{_summary(each, claims, results)}")
    return changes


def _work(
    claims: list[ledger.Claim], findings: list[ledger.OwnFinding], audits: list["Audit"], full: bool
) -> list[str]:
    """Say what was recomputed, and what was only read."""
    studied = set() if full else {audit.study for audit in audits}
    read = sum(c.paper in studied and (c.basis == "draws" or c.p_value is not None) for c in claims)
    lines = []
    if claims or not findings:
        lines.append(
            f"Recomputed {len(claims) - read:,} claims; only read {read:,} from a recorded study."
        )
    if findings:
        withdrawn = sum(bool(finding.withdrawn) for finding in findings)
        lines.append(
            f"Recomputed {len(findings) - withdrawn:,} findings from the recorded instances of "
            f"our studies; {withdrawn or 'none'} withdrawn."
        )
    lines += map(audited, audits)
    if studied:
        lines.append("--full recomputes them all.")
    return lines


def _summary(
    paper: papers.Paper, claims: list[ledger.Claim], results: list[ledger.PaperResult]
) -> str:
    lines = [
        f"{ledger.label(result).words}: {result.statement} {result.answer}"
        for result in results
        if result.paper == paper.id and result.headline
    ]
    claims = [claim for claim in claims if claim.paper == paper.id]
    if tally := Counter(claim.verdict for claim in claims):
        counts = ", ".join(f"{tally[each]} {each}" for each in ledger.Verdict)
        if minor := sum(claim.severity == "minor" for claim in claims):
            counts += f", of which {minor} only by a minor miss"
        lines.append(f"Claims: {counts}.")
    if paper.remark:
        lines.append(paper.remark)
    wrapper = textwrap.TextWrapper(100, initial_indent="  ", subsequent_indent="    ")
    return "\n".join([paper.id, *map(wrapper.fill, lines)])
