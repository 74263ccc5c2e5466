"""Group a paper's claims into results: its conclusions, its figures, and each table or section."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from prodmaint import ProdmaintError
from prodmaint.ledger import Claim, PaperResult, Verdict, gravest, largest_miss, weakest
from prodmaint.papers._answers import Findings, answer, outliers
from prodmaint.papers._files import check_table, read_toml

_WRITTEN_ANSWERS = {f"if_{verdict}": str for verdict in Verdict}


class _Written(NamedTuple):
    """What a paper's ``results.toml`` holds."""

    results: dict[str, Any]
    findings: Findings
    caveats: list[dict[str, Any]]

    def caveats_on(self, name: str) -> list[str]:
        return [
            caveat["text"]
            for caveat in self.caveats
            if any(fnmatchcase(name, pattern) for pattern in caveat["ids"])
        ]


def caveats(path: Path, id: str) -> list[str]:
    """Return what must be said wherever this claim or result is cited, whatever its verdict."""
    return _read(path).caveats_on(id.partition(".")[2])


def results(paper: str, path: Path, claims: Sequence[Claim]) -> Iterator[PaperResult]:
    """Yield the results that a paper's ``results.toml`` lists, and then one for each location.

    A written answer is given only while the verdict is the one that it was written for.
    """
    written = _read(path)

    def result(name: str, entry: Mapping[str, Any], members: list[Claim]) -> PaperResult:
        verdict = weakest(members)
        if words := entry.get(f"if_{verdict}"):
            words = f"{words} {outliers(members)}".strip()
        return PaperResult(
            id=f"{paper}.{name}",
            statement=entry["statement"],
            headline=name.startswith("conclusion."),
            verdict=verdict,
            answer=" ".join(
                [words or answer(members, written.findings), *written.caveats_on(name)]
            ),
            claims=tuple(claim.id for claim in members),
            severity=gravest(members),
            largest_miss=largest_miss(members),
        )

    for name, entry in written.results.items():
        yield result(name, entry, _matching(claims, entry["claims"], f"{path}, [{name}]"))
    places = defaultdict(list)
    for claim in claims:
        places[re.sub(r"\(.\)$", "", claim.location)].append(claim)
    for place, members in places.items():
        name = re.sub(r"[^a-z0-9_]", "", re.sub(r"(?<=\d)\.", "_", place.lower()))
        if name not in written.results:
            what = f"The numbers and rankings of {place}" if place.startswith("Section") else place
            yield result(name, {"statement": f"{what}, as a whole."}, members)


def _read(path: Path) -> _Written:
    """Read and check the file, which a paper may do without."""
    listed = read_toml(path) if path.exists() else {}
    findings = listed.pop("findings", {})
    if not isinstance(findings, dict):
        raise ProdmaintError(f'{path}: each finding must be a table, [findings."Its title"].')
    for title, finding in findings.items():
        check_table(f'{path}, [findings."{title}"]', finding, {}, {"cause": str, "bearing": str})
    warnings = listed.pop("caveats", [])
    if not isinstance(warnings, list):
        raise ProdmaintError(f"{path}: each caveat must be a table, [[caveats]].")
    for caveat in warnings:
        check_table(f"{path}, [[caveats]]", caveat, {"ids": list, "text": str}, {})
        _check_patterns(f"{path}, [[caveats]]", caveat, "ids")
    for name, entry in listed.items():
        where = f"{path}, [{name}]"
        check_table(where, entry, {"statement": str, "claims": list}, _WRITTEN_ANSWERS)
        _check_patterns(where, entry, "claims")
    return _Written(listed, findings, warnings)


def _check_patterns(where: str, table: Mapping[str, Any], key: str) -> None:
    if not table[key] or not all(isinstance(each, str) for each in table[key]):
        raise ProdmaintError(f"{where}: {key} must list one or more patterns, in quotes.")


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
