"""Group a paper's claims into results: its conclusions, its figures, and each table or section."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from prodmaint import ProdmaintError
from prodmaint.ledger import Claim, PaperResult, Verdict, gravest, largest_miss, weakest
from prodmaint.papers._answers import Findings, answer, outliers
from prodmaint.papers._files import check_table, read_toml

_WRITTEN_ANSWERS = {f"if_{verdict}": str for verdict in Verdict}


def results(paper: str, path: Path, claims: Sequence[Claim]) -> Iterator[PaperResult]:
    """Yield the results that a paper's ``results.toml`` lists, and then one for each location.

    A written answer is given only while the verdict is the one that it was written for.
    """
    listed, findings = _read(path)

    def result(name: str, entry: Mapping[str, Any], members: list[Claim]) -> PaperResult:
        verdict = weakest(members)
        if words := entry.get(f"if_{verdict}"):
            words = f"{words} {outliers(members)}".strip()
        return PaperResult(
            id=f"{paper}.{name}",
            statement=entry["statement"],
            headline=name.startswith("conclusion."),
            verdict=verdict,
            answer=words or answer(members, findings),
            claims=tuple(claim.id for claim in members),
            severity=gravest(members),
            largest_miss=largest_miss(members),
        )

    for name, entry in listed.items():
        yield result(name, entry, _matching(claims, entry["claims"], f"{path}, [{name}]"))
    places = defaultdict(list)
    for claim in claims:
        places[re.sub(r"\(.\)$", "", claim.location)].append(claim)
    for place, members in places.items():
        name = re.sub(r"[^a-z0-9_]", "", re.sub(r"(?<=\d)\.", "_", place.lower()))
        if name not in listed:
            what = f"The numbers and rankings of {place}" if place.startswith("Section") else place
            yield result(name, {"statement": f"{what}, as a whole."}, members)


def _read(path: Path) -> tuple[dict[str, Any], Findings]:
    """Return the file's results by name, and its findings. A paper may do without the file."""
    listed = read_toml(path) if path.exists() else {}
    findings = listed.pop("findings", {})
    if not isinstance(findings, dict):
        raise ProdmaintError(f'{path}: each finding must be a table, [findings."Its title"].')
    for title, finding in findings.items():
        check_table(f'{path}, [findings."{title}"]', finding, {}, {"cause": str, "bearing": str})
    for name, entry in listed.items():
        where = f"{path}, [{name}]"
        check_table(where, entry, {"statement": str, "claims": list}, _WRITTEN_ANSWERS)
        if not entry["claims"] or not all(isinstance(each, str) for each in entry["claims"]):
            raise ProdmaintError(f"{where}: claims must list one or more patterns, in quotes.")
    return listed, findings


def _matching(claims: Sequence[Claim], patterns: list[str], where: str) -> list[Claim]:
    members = []
    for pattern in patterns:
        found = [claim for claim in claims if fnmatchcase(claim.id.partition(".")[2], pattern)]
        if not found:
            raise ProdmaintError(
                f'{where}: no claim matches "{pattern}". A pattern leaves out the paper\'s id, and '
                "a new claim must first be recorded with `make ledger`."
            )
        members += found
    return members
