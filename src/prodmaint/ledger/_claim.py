"""One printed result, and the rules that give it a tolerance and a verdict."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import Literal, NamedTuple, Self

Value = float | str
Basis = Literal["", "corrected", "draws"]

# Sampling error counts for this many standard errors. A paper has hundreds of claims, and at two
# standard errors one in twenty would fail by chance.
_STANDARD_ERRORS = 3
# A joint test rejects a table that comes from the very model that we run this often.
ERROR_RATE = 0.01


class Verdict(StrEnum):
    """What we found when we recomputed a printed result."""

    REPRODUCED = "reproduced"
    """Within tolerance, from the inputs as stated."""
    EXPLAINED = "explained"
    """Within tolerance only with a named correction or an inferred input."""
    CONSISTENT = "consistent"
    """The draws are unpublished. The printed value lies in the spread of ours, and a joint test
    does not reject its table."""
    DIFFERS = "differs"
    """None of these."""


# The verdicts' colours on a page. Being translucent, they read on light and dark themes.
TINTS = {
    Verdict.REPRODUCED: "rgba(0,158,115,0.16)",
    Verdict.EXPLAINED: "rgba(230,159,0,0.24)",
    Verdict.CONSISTENT: "rgba(86,180,233,0.24)",
    Verdict.DIFFERS: "rgba(213,94,0,0.32)",
}


class Finding(NamedTuple):
    """A cause that one or more claims share; a heading of the errata."""

    title: str
    """The cause, as a heading."""
    note: str
    """The correction, or what was tried."""


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A result that a paper prints. Make one with :meth:`number` or :meth:`statement`."""

    id: str
    """Stable, and starts with the paper's id: ``aghezzaf2007.table5.total.k5``."""
    location: str
    """Where the paper prints it."""
    subject: str
    """What it is, as a noun phrase."""
    printed: Value
    """The paper's number, or its statement in our words."""
    computed: Value
    """From the inputs as stated."""
    tolerance: float | None = None
    """None for a statement, which must match exactly."""
    decimals: int | None = None
    """How many decimals the paper prints."""
    corrected: Value | None = None
    """From the inputs as the finding corrects them."""
    spread: tuple[float, float] | None = None
    """The range of our values, where the paper's inputs or draws are unpublished."""
    finding: str = ""
    """The title of the erratum that it belongs to, if any."""
    note: str = ""
    """What a reader needs to know of it, starting with its finding's note."""
    basis: Basis = ""
    """What a match must rest on. With ``corrected``, the paper is read with a correction
    throughout, so a match that only the stated inputs give is luck and does not count. With
    ``draws``, no single value of ours counts: only ``spread`` and ``p_value`` do."""
    p_value: float | None = None
    """The chance that our draws give a table as far out as the printed one, or for a statement,
    that they bear it out."""

    @classmethod
    def number(
        cls,
        id: str,
        location: str,
        subject: str,
        *,
        printed: str,
        computed: float,
        terms: int = 1,
        std_error: float = 0,
        corrected: float | None = None,
        spread: tuple[float, float] | None = None,
        finding: Finding | None = None,
        note: str = "",
        basis: Basis = "",
        p_value: float | None = None,
    ) -> Self:
        """Judge a number, given as the text that the paper prints so that its precision is known.

        The tolerance is half a unit of the last printed digit, for each of the ``terms`` rounded
        numbers that the paper added up to get it, plus three times any ``std_error``.
        """
        decimals = -int(Decimal(printed).as_tuple().exponent)
        return cls(
            id=id,
            location=location,
            subject=subject,
            printed=float(printed),
            computed=float(computed),
            tolerance=terms * 0.5 / 10**decimals + _STANDARD_ERRORS * float(std_error),
            decimals=decimals,
            corrected=None if corrected is None else float(corrected),
            spread=None if spread is None else (float(spread[0]), float(spread[1])),
            note=note,
            basis=basis,
            p_value=p_value,
        )._with(finding)

    @classmethod
    def statement(
        cls,
        id: str,
        location: str,
        subject: str,
        *,
        printed: str,
        computed: str,
        corrected: str | None = None,
        finding: Finding | None = None,
        note: str = "",
        basis: Basis = "",
        p_value: float | None = None,
    ) -> Self:
        """Judge a ranking, a choice or a mark, written in the same words on both sides."""
        return cls(
            id=id,
            location=location,
            subject=subject,
            printed=printed,
            computed=computed,
            corrected=corrected,
            note=note,
            basis=basis,
            p_value=p_value,
        )._with(finding)

    @property
    def paper(self) -> str:
        """The paper's id."""
        return self.id.partition(".")[0]

    @property
    def verdict(self) -> Verdict:
        """The first verdict whose condition the values meet."""
        corrected = self.computed if self.corrected is None else self.corrected
        if self.basis != "draws":
            if self._matches(self.computed) and (not self.basis or self._matches(corrected)):
                return Verdict.REPRODUCED
            if self._matches(corrected):
                return Verdict.EXPLAINED
        if self.p_value is not None and self.p_value < ERROR_RATE:
            return Verdict.DIFFERS
        if self.spread is None:
            return Verdict.DIFFERS if self.p_value is None else Verdict.CONSISTENT
        nearest = min(max(float(self.printed), self.spread[0]), self.spread[1])
        return Verdict.CONSISTENT if self._matches(nearest) else Verdict.DIFFERS

    def format(self, value: Value, extra_digits: int = 0) -> str:
        """Write a value to the precision of the printed one, or to some digits more.

        A value that does not exist, such as the cost of an infeasible plan, is written "none".
        """
        if isinstance(value, str):
            return value
        if not math.isfinite(value):
            return "none"
        if not self.decimals and abs(value - round(value)) < 1e-9:
            extra_digits = 0
        return f"{value:z.{max((self.decimals or 0) + extra_digits, 0)}f}"

    def _matches(self, value: Value | None) -> bool:
        if value is None or isinstance(value, str) or self.tolerance is None:
            return value == self.printed
        # A value exactly half-way rounds either way, whatever its binary form.
        return abs(value - float(self.printed)) <= self.tolerance * (1 + 1e-9)

    def _with(self, finding: Finding | None) -> Self:
        """Attach the finding, unless the claim reproduces and so needs no correction."""
        if self.verdict is Verdict.REPRODUCED:
            shown = self.basis and self.corrected != self.computed
            return self if shown else replace(self, corrected=None)
        if finding is None:
            return self
        return replace(self, finding=finding.title, note=f"{finding.note} {self.note}".strip())
