"""A claim, a result or a finding in words, with the references that go with it."""

from prodmaint._base import provenance
from prodmaint.ledger import Claim, Item, OwnFinding, PaperResult, Verdict, label
from prodmaint.papers._book import book_entry
from prodmaint.papers._catalogue import get
from prodmaint.papers._items import find
from prodmaint.papers._results import caveats


def cite(claim_id: str) -> str:
    """Return a citable sentence on a claim, a result or a finding, and then BibTeX.

    That has an entry for the paper, and one for this version of the book.
    """
    return citation(find(claim_id))


def citation(item: Item, address: str | None = None) -> str:
    """Return what :func:`cite` does, with the address where the book is published."""
    return "\n\n".join([in_words(item), get(item.paper).bibtex.strip(), book_entry(address)]) + "\n"


def in_words(item: Item) -> str:
    """Say what we found, and with which version."""
    if isinstance(item, Claim):
        return _of_a_claim(item)
    if isinstance(item, PaperResult):
        return _of_a_result(item)
    return _of_a_finding(item)


def _us() -> str:
    return f"prodmaint {provenance.label()}"


def _verdict(found: Claim | PaperResult) -> str:
    return ", ".join(dict.fromkeys([found.verdict, label(found).words]))


def _of_a_result(result: PaperResult) -> str:
    ours = f"{_us()} (result {result.id}: {_verdict(result)}): {result.answer}"
    if result.severity != "none":
        ours += f" The severity is {result.severity}."
    return f"{get(result.paper).label}: {result.statement} {ours}"


def _of_a_finding(finding: OwnFinding) -> str:
    source = (
        f"{_us()} ({finding.id}: {finding.verdict}), on the model of {get(finding.paper).label}"
    )
    evidence = (
        f"Its 95 % interval is {finding.span(finding.interval)}, from {finding.n} instances of the "
        f"study {finding.study}."
    )
    words = f"{source}: {finding.statement} {evidence} {finding.note}".strip()
    if finding.withdrawn:
        return f"This finding is withdrawn. {finding.withdrawn}\n\n{words}"
    return words


def _of_a_claim(claim: Claim) -> str:
    def words(value: float | str, extra_digits: int = 1) -> str:
        return f'"{value}"' if isinstance(value, str) else claim.format(value, extra_digits)

    paper = get(claim.paper)
    ours = f"{_us()}, computes {words(claim.computed)} from the stated inputs"
    if claim.corrected is not None and (claim.basis or claim.verdict is Verdict.EXPLAINED):
        ours += f" and {words(claim.corrected)} with a correction"
    if claim.intended is not None:
        ours += f", and the paper's other numbers give {words(claim.intended, 0)}"
    if claim.spread is not None:
        ours += f", with a spread of {words(claim.spread[0])} to {words(claim.spread[1])}"
    sentence = (
        f"In {paper.label}, {claim.location} gives {claim.subject} as {words(claim.printed, 0)}; "
        f"{ours} (claim {claim.id}: {_verdict(claim)})."
    )
    remarks = [claim.note, *caveats(paper.ledger_path.with_name("results.toml"), claim.id)]
    return f"{sentence}\n\n{' '.join(remarks).strip()}".strip()
