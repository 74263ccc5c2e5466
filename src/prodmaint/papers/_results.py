"""Group a paper's claims into results: its conclusions, its figures, and each table or section."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any

from prodmaint.ledger import Claim, PaperResult, gravest, largest_miss, weakest
from prodmaint.papers._answers import answer, outliers


def results(
    paper: str, written: Mapping[str, Any], claims: Sequence[Claim]
) -> Iterator[PaperResult]:
    """Yield the results that a paper's ``results.toml`` lists, and then one for each location.

    A written answer is given only while the verdict is the one that it was written for.
    """
    listed = {name: entry for name, entry in written.items() if name != "findings"}

    def result(name: str, entry: Mapping[str, Any], own: list[Claim]) -> PaperResult:
        verdict = weakest(own)
        if words := entry.get(f"if_{verdict}"):
            words = f"{words} {outliers(own)}".strip()
        return PaperResult(
            id=f"{paper}.{name}",
            statement=entry["statement"],
            headline=name.startswith("conclusion."),
            verdict=verdict,
            answer=words or answer(own, written.get("findings", {})),
            claims=tuple(claim.id for claim in own),
            severity=gravest(own),
            largest_miss=largest_miss(own),
        )

    for name, entry in listed.items():
        own = [claim for pattern in entry["claims"] for claim in _matching(claims, pattern)]
        yield result(name, entry, own)
    places = defaultdict(list)
    for claim in claims:
        places[re.sub(r"\(.\)$", "", claim.location)].append(claim)
    for place, own in places.items():
        name = re.sub(r"[^a-z0-9_]", "", re.sub(r"(?<=\d)\.", "_", place.lower()))
        if name not in listed:
            what = "The numbers and rankings of " * place.startswith("Section")
            yield result(name, {"statement": f"{what}{place}, as a whole."}, own)


def _matching(claims: Iterable[Claim], pattern: str) -> list[Claim]:
    if found := [claim for claim in claims if fnmatchcase(claim.id.partition(".")[2], pattern)]:
        return found
    raise LookupError(f"No claim matches {pattern}.")
