"""Our own findings: what we state from our recorded studies, each under a lasting id.

A study's folder says in ``_findings.py`` what they are. This one has their ``ledger.json``, and the
reasons for any that we have withdrawn.
"""

from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from prodmaint import ProdmaintError, ledger
from prodmaint._base import checks
from prodmaint.ledger import OwnFinding
from prodmaint.papers._catalogue import optional_part, our_studies, recorded_studies
from prodmaint.papers._files import read_toml

__all__ = ["of", "recorded"]

NAME = "findings"
"""What stands for them all where a command takes a paper's id."""
LEDGER = Path(__file__).with_name("ledger.json")
WITHDRAWN = Path(__file__).with_name("withdrawn.toml")


def recorded() -> dict[str, OwnFinding]:
    """Return the findings as this release recorded them, by id."""
    return {finding.id: finding for finding in ledger.read_findings(LEDGER)}


def of(name: str, study: Any) -> dict[str, OwnFinding]:
    """Return the findings of a run of one of our studies, at any settings, by id.

    ``name`` is the study's, and ``study`` is what its ``study()`` returned.
    """
    state = optional_part(checks.one_of("name", name, our_studies()), "_findings", "findings")
    if state is None:
        return {}
    return {finding.id: finding for finding in state(study) if finding is not None}


def studies() -> list[str]:
    """Return the names of the recorded studies behind the findings."""
    return sorted(set(our_studies()) & set(recorded_studies()))


def recompute(only: str | None = None) -> dict[str, OwnFinding]:
    """Compute the findings of all studies, or only of one, afresh from the recorded instances.

    The withdrawn ones are always among them.
    """
    found: dict[str, OwnFinding] = {}
    for name in studies():
        if only in (None, name):
            found |= of(name, import_module(f"prodmaint.papers.{name}").recorded_study())
    return found | _withdrawn()


def _withdrawn() -> dict[str, OwnFinding]:
    known, withdrawn = recorded(), {}
    for id, reason in read_toml(WITHDRAWN).items():
        if id not in known or not isinstance(reason, str) or not reason.strip():
            raise ProdmaintError(
                f'{WITHDRAWN}, {id}: a line must be "ID" = "the reason", for a recorded finding.'
            )
        withdrawn[id] = replace(known[id], withdrawn=reason)
    return withdrawn
