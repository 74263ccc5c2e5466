"""A claim or a result in words, with the references that go with it."""

import difflib

from prodmaint import InvalidInputError, __version__
from prodmaint.ledger import Claim, PaperResult, Verdict, label
from prodmaint.papers._book import book_entry
from prodmaint.papers._catalogue import catalogue, get
from prodmaint.papers._results import caveats


def cite(claim_id: str) -> str:
    """Return a citable sentence on a claim or a result, then BibTeX for the paper and the book."""
    return citation(_find(claim_id))


def citation(found: Claim | PaperResult, address: str | None = None) -> str:
    """Return what :func:`cite` does, with the address where the book is published."""
    paper = get(found.paper)
    if isinstance(found, Claim):
        remarks = [found.note, *caveats(paper.ledger_path.with_name("results.toml"), found.id)]
        words = [f"In {paper.label}, {_sentence(found)}", " ".join(remarks).strip()]
    else:
        ours = f"prodmaint {__version__} (result {found.id}: {_verdict(found)}): {found.answer}"
        if found.severity != "none":
            ours += f" The severity is {found.severity}."
        words = [f"{paper.label}: {found.statement} {ours}"]
    return "\n\n".join(filter(None, [*words, paper.bibtex.strip(), book_entry(address)])) + "\n"


def _verdict(found: Claim | PaperResult) -> str:
    return ", ".join(dict.fromkeys([found.verdict, label(found).words]))


def _sentence(claim: Claim) -> str:
    def words(value: float | str, extra_digits: int = 1) -> str:
        return f'"{value}"' if isinstance(value, str) else claim.format(value, extra_digits)

    ours = f"prodmaint {__version__} computes {words(claim.computed)} from the stated inputs"
    if claim.corrected is not None and (claim.basis or claim.verdict is Verdict.EXPLAINED):
        ours += f" and {words(claim.corrected)} with a correction"
    if claim.intended is not None:
        ours += f", and the paper's other numbers give {words(claim.intended, 0)}"
    if claim.spread is not None:
        ours += f", with a spread of {words(claim.spread[0])} to {words(claim.spread[1])}"
    return (
        f"{claim.location} gives {claim.subject} as {words(claim.printed, 0)}; "
        f"{ours} (claim {claim.id}: {_verdict(claim)})."
    )


def _find(name: str) -> Claim | PaperResult:
    known: dict[str, Claim | PaperResult] = {}
    for paper in catalogue():
        known |= {claim.id: claim for claim in paper.recorded()}
        known |= {result.id: result for result in paper.results()}
    if name not in known:
        nearest = difflib.get_close_matches(name, known, n=1)
        hint = f"perhaps {nearest[0]}" if nearest else "`prodmaint verify --json` lists them"
        raise InvalidInputError("the id", name, f"name a claim or a result in the ledger ({hint})")
    return known[name]
