"""One printed result, and the rules that give it a tolerance and a verdict."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import Literal, NamedTuple, Self

Value = float | str
Basis = Literal["", "corrected", "draws"]
Severity = Literal["none", "minor", "major"]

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
    """Within tolerance only with a named correction, an inferred input, or a misprint that the
    paper's own numbers mend."""
    CONSISTENT = "consistent"
    """The draws are unpublished. The printed value lies in the spread of ours, and a joint test
    does not reject its table."""
    DIFFERS = "differs"
    """None of these."""


class Finding(NamedTuple):
    """A cause that one or more claims share; a heading of the errata."""

    title: str
    """The cause, as a heading."""
    note: str
    """The correction, or what was tried."""


class Slip(Finding):
    """A misprint or a slip of wording on which nothing else in the paper rests."""


def relative_miss(printed: Value, ours: Value) -> float | None:
    """Return a difference as a share of the printed value, or None where there is no such share."""
    if isinstance(printed, str) or isinstance(ours, str) or not printed or not math.isfinite(ours):
        return None
    return abs(ours / printed - 1)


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
    intended: float | None = None
    """For a misprinted number, the value that the paper's other numbers give. If ours matches that,
    the claim is explained."""
    slip: bool = False
    """Whether a miss is a misprint, or a slip of wording, on which nothing else rests."""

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
            if self._matches(corrected) or self._matches(corrected, self.intended):
                return Verdict.EXPLAINED
        if self.p_value is not None and self.p_value < ERROR_RATE:
            return Verdict.DIFFERS
        if self.spread is None:
            return Verdict.DIFFERS if self.p_value is None else Verdict.CONSISTENT
        return Verdict.CONSISTENT if self._matches(self._nearest) else Verdict.DIFFERS

    @property
    def severity(self) -> Severity:
        """``none`` unless it differs, and then ``minor`` or ``major``.

        A miss is minor if it is within a unit of the last printed digit, a slip, or one cell of a
        drawn table that passes its joint test.
        """
        if self.verdict is not Verdict.DIFFERS:
            return "none"
        if self.p_value is not None and not self.slip:
            return "minor" if self.p_value >= ERROR_RATE else "major"
        ours, unit = self._nearest, 10.0 ** -(self.decimals or 0)
        close = not isinstance(ours, str) and abs(ours - float(self.printed)) <= unit * (1 + 1e-9)
        return "minor" if close or self.slip else "major"

    @property
    def miss(self) -> float | None:
        """How far it differs, as a share of the printed value; 0 unless it does, None for words.

        It is measured to our corrected value where there is one. For draws it is measured to their
        range, or to their mean if a joint test rejects them.
        """
        share = relative_miss(self.printed, self._nearest)
        return share if share is None or self.verdict is Verdict.DIFFERS else 0.0

    @property
    def _nearest(self) -> Value:
        """The value of ours that the printed one is held against."""
        if self.spread is not None and (self.p_value is None or self.p_value >= ERROR_RATE):
            return min(max(float(self.printed), self.spread[0]), self.spread[1])
        return self.computed if self.corrected is None else self.corrected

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

    def _matches(self, value: Value, target: Value | None = None) -> bool:
        target = self.printed if target is None else target
        if isinstance(value, str) or self.tolerance is None:
            return value == target
        # A value exactly half-way rounds either way, whatever its binary form.
        return abs(value - float(target)) <= self.tolerance * (1 + 1e-9)

    def _with(self, finding: Finding | None) -> Self:
        """Attach the finding, unless the claim reproduces and so needs no correction."""
        if self.verdict is Verdict.REPRODUCED:
            shown = self.basis and self.corrected != self.computed
            return self if shown else replace(self, corrected=None)
        if finding is None:
            return self
        note = f"{finding.note} {self.note}".strip()
        return replace(self, finding=finding.title, note=note, slip=isinstance(finding, Slip))
