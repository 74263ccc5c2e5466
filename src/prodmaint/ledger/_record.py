"""The ledger as JSON, and the comparison of a recomputed ledger with a recorded one."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from prodmaint import ProdmaintError
from prodmaint._base import stored
from prodmaint.ledger._claim import Claim
from prodmaint.ledger._finding import OwnFinding
from prodmaint.ledger._result import PaperResult

FORMAT = 1

Item = Claim | PaperResult | OwnFinding
"""Whatever has an id."""
Entry = dict[str, Any]
"""An item as a file holds it."""

# Room for another processor's or library's last digits, and far below any printed precision.
_RELATIVE_DRIFT, _ABSOLUTE_DRIFT = 1e-7, 1e-8
_COMPARED = {
    Claim: ("verdict", "printed", "computed", "corrected", "tolerance", "spread", "intended"),
    PaperResult: ("verdict",),
    OwnFinding: ("verdict", "estimate", "interval", "n", "extremes"),
}
# The ledgers of early versions lack these keys, so they count only where a file has them.
_COMPARED_IF_THERE = ("p_value", "severity", "largest_miss")
_OPTIONAL = ("decimals", "corrected", "spread", "finding", "basis", "p_value", "intended")


def dumps(
    claims: Iterable[Claim],
    results: Iterable[PaperResult] = (),
    findings: Iterable[OwnFinding] = (),
    provenance: Mapping[str, Any] | None = None,
) -> str:
    """Write a ledger as JSON, an entry to a line so that a change reads well in a diff."""

    def listed(items: Iterable[Item]) -> str:
        return "[\n" + ",\n".join(json.dumps(entry(i), allow_nan=False) for i in items) + "\n]"

    parts = [f'"format": {FORMAT}']
    if provenance is not None:
        parts.append(f'"provenance": {json.dumps(provenance)}')
    parts += [f'"claims": {listed(claims)}', f'"results": {listed(results)}']
    if findings := list(findings):
        parts.append(f'"findings": {listed(findings)}')
    return "{" + ", ".join(parts) + "}\n"


def read(path: str | Path) -> list[Claim]:
    """Read the claims of a file that :func:`dumps` or ``prodmaint verify --json`` wrote."""
    return [_claim(each) for each in _load(Path(path))["claims"]]


def read_findings(path: Path) -> list[OwnFinding]:
    """Read the findings of the ledger that is recorded in the package."""
    return [_finding(each) for each in entries(path, "findings").values()]


def entries(path: str | Path, *parts: str) -> dict[str, Entry]:
    """Return a file's entries in these parts, by id. The early ledgers have only ``claims``."""
    document = _load(Path(path))
    found: dict[str, Entry] = {}
    for part in parts:
        listed = document.get(part, [])
        if not isinstance(listed, list) or not all(map(_is_identified, listed)):
            kind = part.removesuffix("s")
            raise ProdmaintError(f'{path}: a {kind} has no valid "id", "paper" or "verdict".')
        found |= {each["id"]: each for each in listed}
    return found


def moved(
    claims: Iterable[Claim],
    path: str | Path,
    papers: Iterable[str],
    results: Iterable[PaperResult] | None = None,
) -> list[str]:
    """Say how the claims differ from those that a file records for the given papers.

    Results are compared too, if they are given and the file has any.
    """
    wanted = set(papers)

    def recorded(part: str) -> list[Entry]:
        return [each for each in entries(path, part).values() if each["paper"] in wanted]

    changes = differences(recorded("claims"), claims)
    if results is not None and (wholes := recorded("results")):
        changes += differences(wholes, results)
    return changes


def differences(recorded: Iterable[Entry], items: Iterable[Item]) -> list[str]:
    """Say which items are new or gone, and which of their verdicts and values have changed."""
    left, changes = {each["id"]: each for each in recorded}, []
    for item in items:
        if (then := left.pop(item.id, None)) is None:
            changes.append(f"{item.id}: not in the recorded ledger")
            continue
        now = entry(item)
        changes += [
            f"{item.id}: {key} was {then.get(key)!r}, and is now {now.get(key)!r}"
            for key in compared(item, then)
            if not _same(then.get(key), now.get(key))
        ]
    return changes + [f"{name}: recorded, but no longer computed" for name in left]


def compared(item: Item, recorded: Entry) -> list[str]:
    """Return the keys on which an item is held against an entry."""
    return [*_COMPARED[type(item)], *(key for key in _COMPARED_IF_THERE if key in recorded)]


def entry(item: Item) -> Entry:
    if isinstance(item, Claim):
        return _claim_entry(item)
    if isinstance(item, PaperResult):
        return _result_entry(item)
    return _finding_entry(item)


def _is_identified(found: object) -> bool:
    keys = "id", "paper", "verdict"
    return isinstance(found, dict) and all(isinstance(found.get(key), str) for key in keys)


def _finding_entry(finding: OwnFinding) -> Entry:
    fields: Entry = {"id": finding.id, "verdict": finding.verdict} | asdict(finding)
    for key in "interval", "extremes":
        if fields[key] is not None:  # JSON has no infinity.
            fields[key] = tuple(None if math.isinf(end) else end for end in fields[key])
    return {key: _rounded(value) for key, value in fields.items() if value not in (None, "")}


def _finding(recorded: Entry) -> OwnFinding:
    fields = {key: value for key, value in recorded.items() if key != "verdict"}
    for key in fields.keys() & {"interval", "extremes"}:
        low, high = fields[key]
        fields[key] = (-math.inf if low is None else low, math.inf if high is None else high)
    return OwnFinding(**fields)


def _result_entry(result: PaperResult) -> Entry:
    entry = {"id": result.id, "paper": result.paper} | asdict(result)
    # A share of a miss in the last digit has few digits of its own.
    miss = result.largest_miss and float(f"{result.largest_miss:.4g}")
    return entry | {"verdict": result.verdict.value, "largest_miss": miss}


def _claim_entry(claim: Claim) -> Entry:
    entry = {"id": claim.id, "paper": claim.paper, "verdict": claim.verdict.value} | asdict(claim)
    if not claim.slip:
        del entry["slip"]
    return {
        key: _rounded(value)
        for key, value in entry.items()
        if key not in _OPTIONAL or value not in (None, "")
    }


def _rounded(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_rounded(part) for part in value]
    return float(f"{value:.12g}") if isinstance(value, float) else value


def _claim(entry: Entry) -> Claim:
    fields = {key: value for key, value in entry.items() if key in Claim.__dataclass_fields__}
    if fields.get("spread") is not None:
        fields["spread"] = tuple(fields["spread"])
    return Claim(**fields)


def _load(path: Path) -> dict[str, Any]:
    document = stored.load(path, "ledger", FORMAT)
    if not isinstance(document.get("claims"), list):
        raise ProdmaintError(f'{path}: not a ledger, since it has no list of "claims".')
    seen = set()
    for number, entry in enumerate(document["claims"], 1):
        for key in ("id", "paper", "location", "subject", "verdict", "printed", "computed"):
            kind = str | float | int if key in ("printed", "computed") else str
            if not isinstance(entry, dict) or not isinstance(entry.get(key), kind):
                raise ProdmaintError(f'{path}, claim {number}: it has no valid "{key}".')
        if entry["id"] in seen:
            raise ProdmaintError(f"{path}, claim {number}: the id {entry['id']} is repeated.")
        seen.add(entry["id"])
    return document


def _same(then: Any, now: Any) -> bool:
    if isinstance(then, list) and isinstance(now, list):
        return len(then) == len(now) and all(map(_same, then, now))
    if isinstance(then, int | float) and isinstance(now, int | float):
        return math.isclose(then, now, rel_tol=_RELATIVE_DRIFT, abs_tol=_ABSOLUTE_DRIFT)
    return bool(then == now)
