"""Find a claim, a result or a finding by its id, as it is recorded or computed afresh."""

import difflib
from collections.abc import Iterable

from prodmaint import InvalidInputError
from prodmaint.ledger import Item, OwnFinding, PaperResult
from prodmaint.papers._catalogue import catalogue, get
from prodmaint.papers.findings import recompute as recompute_findings
from prodmaint.papers.findings import recorded as recorded_findings


def recorded_items() -> dict[str, Item]:
    """Return everything in the ledger, by id."""
    known: dict[str, Item] = {}
    for paper in catalogue():
        if claims := paper.recorded():
            known |= _by_id([*claims, *paper.results(claims)])
    return known | recorded_findings()


def find(id: str) -> Item:
    known = recorded_items()
    if id not in known:
        nearest = difflib.get_close_matches(id, known, n=1)
        hint = f"perhaps {nearest[0]}" if nearest else "`prodmaint verify --json` lists them"
        raise InvalidInputError(
            "the id", id, f"name a claim, a result or a finding in the ledger ({hint})"
        )
    return known[id]


def recompute(item: Item) -> list[Item]:
    """Return an item as it comes out now, and after a result its claims. None if it is gone."""
    if isinstance(item, OwnFinding):
        fresh = _by_id(recompute_findings(item.study).values())
    else:
        claims = get(item.paper).recompute()
        fresh = _by_id([*claims, *get(item.paper).results(claims)])
    if item.id not in fresh:
        return []
    return [fresh[id] for id in ids_within(fresh[item.id])]


def ids_within(item: Item) -> list[str]:
    """Return an item's id, and for a result those of its claims."""
    claims = item.claims if isinstance(item, PaperResult) else ()
    return list(dict.fromkeys([item.id, *claims]))


def _by_id(items: Iterable[Item]) -> dict[str, Item]:
    return {item.id: item for item in items}
