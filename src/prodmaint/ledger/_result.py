"""What a reader would cite: a table, a figure or a conclusion, judged as a whole."""

from collections.abc import Iterable
from dataclasses import dataclass

from prodmaint.ledger._claim import ERROR_RATE, Claim, Verdict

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
    """Whether it holds, as printed and once corrected."""
    claims: tuple[str, ...]
    """Their ids."""

    @property
    def paper(self) -> str:
        """The paper's id."""
        return self.id.partition(".")[0]


def weakest(claims: Iterable[Claim]) -> Verdict:
    return min(map(counted, claims), key=_WEAKEST_FIRST.index)


def counted(claim: Claim) -> Verdict:
    """A few cells fall outside any range of draws by chance, so only their joint test counts."""
    passed = claim.basis == "draws" and (claim.p_value or 0) >= ERROR_RATE
    return Verdict.CONSISTENT if passed else claim.verdict
