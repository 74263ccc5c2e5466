"""The ledger as JSON, and the comparison of a recomputed ledger with a recorded one."""

import json
import math
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from prodmaint import ProdmaintError
from prodmaint._base import stored
from prodmaint.ledger._claim import Claim
from prodmaint.ledger._result import PaperResult

FORMAT = 1

# Room for another processor's or library's last digits, and far below any printed precision.
_RELATIVE_DRIFT, _ABSOLUTE_DRIFT = 1e-7, 1e-8
_COMPARED = ("verdict", "printed", "computed", "corrected", "tolerance", "spread", "intended")
_COMPARED_RESULTS = ("verdict", "severity", "largest_miss")
_OPTIONAL = ("decimals", "corrected", "spread", "finding", "basis", "p_value", "intended")


def dumps(claims: Iterable[Claim], results: Iterable[PaperResult] = ()) -> str:
    """Write claims and results as JSON, one to a line so that a change reads well in a diff."""

    def listed(entries: Iterable[dict[str, Any]]) -> str:
        return "[\n" + ",\n".join(json.dumps(entry, allow_nan=False) for entry in entries) + "\n]"

    wholes = map(_result_entry, results)
    parts = f'"claims": {listed(map(_entry, claims))}, "results": {listed(wholes)}'
    return f'{{"format": {FORMAT}, {parts}}}\n'


def read(path: str | Path) -> list[Claim]:
    """Read the claims of a file that :func:`dumps` or ``prodmaint verify --json`` wrote."""
    return [_claim(entry) for entry in _load(Path(path))["claims"]]


def moved(
    claims: Iterable[Claim],
    path: str | Path,
    papers: Iterable[str],
    results: Iterable[PaperResult] | None = None,
) -> list[str]:
    """Say how the claims differ from those that a file records for the given papers.

    Results are compared too, if they are given and the file has any.
    """
    wanted, document = set(papers), _load(Path(path))
    recorded = {entry["id"]: entry for entry in document["claims"] if entry["paper"] in wanted}
    changes = []
    for now in map(_entry, claims):
        if (then := recorded.pop(now["id"], None)) is None:
            changes.append(f"{now['id']}: not in the recorded ledger")
            continue
        keys = (*_COMPARED, "p_value") if "p_value" in then else _COMPARED
        changes += _changes(then, now, keys)
    gone = list(recorded)
    if results is not None and (wholes := _results(document.get("results", []), path, wanted)):
        for now in map(_result_entry, results):
            if (then := wholes.pop(now["id"], None)) is None:
                changes.append(f"{now['id']}: not in the recorded ledger")
            else:  # A ledger of version 0.2.0 has only the verdict.
                changes += _changes(then, now, [key for key in _COMPARED_RESULTS if key in then])
        gone += wholes
    return changes + [f"{id}: recorded, but no longer computed" for id in gone]


def _changes(then: dict[str, Any], now: dict[str, Any], keys: Iterable[str]) -> list[str]:
    return [
        f"{now['id']}: {key} was {then.get(key)!r}, and is now {now.get(key)!r}"
        for key in keys
        if not _same(then.get(key), now.get(key))
    ]


def _results(entries: Any, path: str | Path, papers: set[str]) -> dict[str, dict[str, Any]]:
    """Return these papers' results by id. A ledger of version 0.1.0 has none."""
    try:
        return {each["id"]: each for each in entries if each["paper"] in papers and each["verdict"]}
    except (KeyError, TypeError):
        raise ProdmaintError(f'{path}: a result has no valid "id", "paper" or "verdict".') from None


def _result_entry(result: PaperResult) -> dict[str, Any]:
    entry = {"id": result.id, "paper": result.paper} | asdict(result)
    # A share of a miss in the last digit has few digits of its own.
    miss = result.largest_miss and float(f"{result.largest_miss:.4g}")
    return entry | {"verdict": result.verdict.value, "largest_miss": miss}


def _entry(claim: Claim) -> dict[str, Any]:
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


def _claim(entry: dict[str, Any]) -> Claim:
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
