"""A claim in words, with the references that go with it."""

import difflib

from prodmaint import __version__
from prodmaint._errors import InvalidInputError
from prodmaint.ledger import Claim, Verdict
from prodmaint.papers._catalogue import catalogue, get

_BOOK = f"""@misc{{prodmaint-{__version__},
  author = {{{{The prodmaint developers}}}},
  title = {{prodmaint: Planning Production and Preventive Maintenance Together}},
  year = {{2026}},
  note = {{Version {__version__}}}
}}"""


def cite(claim_id: str) -> str:
    """Return a citable sentence, then BibTeX for the paper and for this version of the book."""
    claim = _find(claim_id)
    paper = get(claim.paper)

    def words(value: float | str, extra_digits: int = 1) -> str:
        return f'"{value}"' if isinstance(value, str) else claim.format(value, extra_digits)

    ours = f"prodmaint {__version__} computes {words(claim.computed)} from the stated inputs"
    if claim.verdict is Verdict.EXPLAINED and claim.corrected is not None:
        ours += f" and {words(claim.corrected)} with a correction"
    if claim.spread is not None:
        ours += f", with a spread of {words(claim.spread[0])} to {words(claim.spread[1])}"
    sentence = (
        f"In {paper.label}, {claim.location} gives {claim.subject} as {words(claim.printed, 0)}; "
        f"{ours} (claim {claim.id}: {claim.verdict})."
    )
    return "\n\n".join(filter(None, [sentence, claim.note, paper.bibtex.strip(), _BOOK])) + "\n"


def _find(claim_id: str) -> Claim:
    claims = {claim.id: claim for paper in catalogue() for claim in paper.recorded()}
    if claim_id not in claims:
        nearest = difflib.get_close_matches(claim_id, claims, n=1)
        hint = f"perhaps {nearest[0]}" if nearest else "`prodmaint verify --json` lists them"
        raise InvalidInputError("the id", claim_id, f"name a claim in the ledger ({hint})")
    return claims[claim_id]
