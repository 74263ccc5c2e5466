"""What a reader would cite: a table, a figure or a conclusion, judged as a whole."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import get_args

from prodmaint.ledger._claim import ERROR_RATE, Claim, Severity, Verdict

_WEAKEST_FIRST = (Verdict.DIFFERS, Verdict.CONSISTENT, Verdict.EXPLAINED, Verdict.REPRODUCED)


@dataclass(frozen=True, kw_only=True)
class PaperResult:
    """A group of claims with one verdict."""

    id: str
    """Stable, and starts with the paper's id: ``zhou2012.table5``."""
    statement: str
    """What the paper says, in our words."""
    headline: bool
    """Whether it is one of the paper's main conclusions."""
    verdict: Verdict
    """The weakest of its claims' verdicts. Drawn cells count through their joint test."""
    answer: str
    """Whether it holds. For a miss: its size, its cause, and whether a conclusion rests on it."""
    claims: tuple[str, ...]
    """Their ids."""
    severity: Severity = "none"
    """The gravest of its claims': ``none``, ``minor`` or ``major``."""
    largest_miss: float | None = None
    """Among its claims that differ, as a share of the printed value. It is 0 if none differs, and
    None if those, or all its claims, are words."""

    @property
    def paper(self) -> str:
        """The paper's id."""
        return self.id.partition(".")[0]


def weakest(claims: Iterable[Claim]) -> Verdict:
    return min(map(counted, claims), key=_WEAKEST_FIRST.index)


def gravest(claims: Iterable[Claim]) -> Severity:
    return max((claim.severity for claim in claims), key=get_args(Severity).index)


def largest_miss(claims: Sequence[Claim]) -> float | None:
    judged = [claim for claim in claims if claim.verdict is Verdict.DIFFERS] or claims
    return max((claim.miss for claim in judged if claim.miss is not None), default=None)


def counted(claim: Claim) -> Verdict:
    """A few cells fall outside any range of draws by chance, so only their joint test counts."""
    passed = claim.basis == "draws" and (claim.p_value or 0) >= ERROR_RATE
    return Verdict.CONSISTENT if passed else claim.verdict
