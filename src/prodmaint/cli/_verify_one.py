"""``prodmaint verify`` for one id, and for a receipt."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

from prodmaint import ProdmaintError, ledger, papers
from prodmaint._base import provenance

if TYPE_CHECKING:
    from prodmaint.studies import Audit

_PARTS = "claims", "results", "findings"


def verify_id(id: str, against: Path | None, as_json: bool, full: bool) -> list[str]:
    """Hold one item against the recorded ledger or a saved one. Return what has moved."""
    item = papers.find(id)
    saved = None if against is None else ledger.entries(against, *_PARTS)
    if saved is not None and id not in saved:
        raise ProdmaintError(f"{against}: it does not hold {id}.")
    fresh, audits = papers.recompute(item), _audits(item, full)
    if saved is None:
        changes = changes_from_the_ledger(item, fresh)
    else:
        then = [saved[each] for each in papers.ids_within(item) if each in saved]
        changes = ledger.differences(then, fresh)
    changes += [change for audit in audits for change in audit.changes]
    source = against or "the ledger"
    verdict = f"{id} has moved from {source}." if changes else f"{id} matches {source}."
    _report([verdict, *_work(item, audits, full)], fresh, as_json)
    return changes


def verify_receipt(receipt: ledger.Receipt, path: Path, as_json: bool, full: bool) -> list[str]:
    """Hold one item against its receipt. Return what has moved."""
    if (item := papers.recorded_items().get(receipt.id)) is None:
        raise ProdmaintError(
            f"{path}: prodmaint {provenance.label()}, has no {receipt.id}. The receipt was made by "
            f"version {receipt.provenance.get('version', 'unknown')}."
        )
    fresh, audits = papers.recompute(item), _audits(item, full)
    changes = receipt.changes(fresh) + [change for audit in audits for change in audit.changes]
    if changes:
        lines = [f"The receipt for {item.id} no longer holds."]
    else:
        lines = [f"The receipt for {item.id} still holds: its verdict and values are the same."]
    if fresh and not changes and receipt.is_reworded(fresh[0]):
        lines.append("Its wording has changed since.")
    lines += _work(item, audits, full)
    if differences := list(receipt.environment_changes(provenance.provenance())):
        lines += ["The environment differs from the receipt's:", *(f"  {d}" for d in differences)]
    else:
        lines.append("The environment is the receipt's.")
    _report(lines, fresh, as_json)
    return changes


def changes_from_the_ledger(item: ledger.Item, fresh: list[ledger.Item]) -> list[str]:
    known = papers.recorded_items()
    return ledger.differences((ledger.entry(known[id]) for id in papers.ids_within(item)), fresh)


def audited(audit: "Audit") -> str:
    return (
        f"Recomputed {audit.recomputed:,} of the {audit.recorded:,} values of the study "
        f"{audit.study}: {len(audit.changes) or 'none'} moved."
    )


def _audits(item: ledger.Item, full: bool) -> list["Audit"]:
    """Audit the recorded study on which the item may rest."""
    if isinstance(item, ledger.OwnFinding):
        return [] if item.withdrawn else [papers.audit(item.study, full, only=item.paper)]
    return [papers.audit(item.paper, full)] if item.paper in papers.recorded_studies() else []


def _work(item: ledger.Item, audits: list["Audit"], full: bool) -> list[str]:
    """Say what was only read from a study."""
    lines = list(map(audited, audits))
    if audits and isinstance(item, ledger.OwnFinding):
        lines.insert(0, f"It is computed from the recorded instances of {item.paper}.")
    if audits and not full:
        lines.append("--full recomputes them all.")
    return lines


def _report(lines: list[str], fresh: list[ledger.Item], as_json: bool) -> None:
    if not as_json:
        print("\n".join(lines), *map(papers.in_words, fresh[:1]), sep="\n\n")
        return
    claims = [item for item in fresh if isinstance(item, ledger.Claim)]
    results = [item for item in fresh if isinstance(item, ledger.PaperResult)]
    findings = [item for item in fresh if isinstance(item, ledger.OwnFinding)]
    print(ledger.dumps(claims, results, findings, provenance.provenance()), end="")
    print("\n".join(lines), file=sys.stderr)
