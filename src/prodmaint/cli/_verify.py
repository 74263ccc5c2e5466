"""``prodmaint verify``"""

import importlib
import sys
import textwrap
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from prodmaint import ledger, papers

if TYPE_CHECKING:
    from prodmaint.studies import Audit


def verify(
    paper: Annotated[
        str | None, typer.Argument(help="A paper's id, such as zhou2012. All if left out.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print every claim and result as JSON.")
    ] = False,
    against: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Compare with a saved --json output instead."),
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Recompute all of the recorded studies, not a sample.")
    ] = False,
) -> None:
    """Recompute the papers' claims. Exit with 1 if one has moved from the recorded ledger."""
    chosen = papers.catalogue() if paper is None else (papers.get(paper),)
    if against is not None:
        ledger.moved([], against, [], [])  # Refuse a bad file before the long computation.
    claims, results, changes = [], [], []
    for each in chosen:
        claims += (fresh := each.recompute())
        results += (wholes := each.results(fresh))
        if against is None and not each.ledger_path.exists():
            changes.append(f"{each.id}: no ledger yet. `make ledger PAPER={each.id}` records it")
        else:
            changes += ledger.moved(fresh, against or each.ledger_path, [each.id], wholes)
    audits: list[Audit] = [
        importlib.import_module(f"prodmaint.papers.{name}._audit").audit(full)
        for name in papers.recorded_studies()
        if paper in (None, name)
    ]
    changes += [change for audit in audits for change in audit.changes]

    work = _work(claims, results, audits, full, moved=bool(changes))
    if as_json:
        print(ledger.dumps(claims, results), end="")
        if audits:
            print(work, file=sys.stderr)
    else:
        print(work)
        for each in chosen:
            print(f"\n{_summary(each, claims, results)}")
    for change in changes:
        print(change, file=sys.stderr)
    raise typer.Exit(1 if changes else 0)


def _work(
    claims: list[ledger.Claim],
    results: list[ledger.PaperResult],
    audits: list["Audit"],
    full: bool,
    moved: bool,
) -> str:
    """Say what was recomputed, and what was only read."""
    studied = set() if full else {audit.study for audit in audits}
    read = sum(c.paper in studied and (c.basis == "draws" or c.p_value is not None) for c in claims)
    count = f"{len(claims):,} claims and {len(results)} results"
    lines = [f"The ledger has moved ({count})." if moved else f"The {count} match the ledger."]
    lines.append(
        f"Recomputed {len(claims) - read:,} claims; only read {read:,} from a recorded study."
    )
    lines += [
        f"Recomputed {audit.recomputed:,} of the {audit.recorded:,} values of the study "
        f"{audit.study}: {len(audit.changes) or 'none'} moved."
        for audit in audits
    ]
    if studied:
        lines.append("--full recomputes them all.")
    return "\n".join(lines)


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
