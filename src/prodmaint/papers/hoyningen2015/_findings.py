"""Why a claim does not reproduce, and how one that rests on unpublished draws is judged."""

from typing import NamedTuple

from prodmaint.ledger import Claim, Finding, Verdict

SHAPES = Finding(
    "The results follow from Weibull shapes 10, 4 and 2",
    "Table 3 states c_v = 0.1, 0.3 and 0.5, which means shapes 12.15, 3.71 and 2.10. The results "
    "for Order 8, the one order whose jobs are published, fit shapes 10, 4 and 2 instead, whose "
    "c_v round to the same three values. The corrected values use these shapes. We infer them "
    "from the tables; the paper does not state them. Order 8 also attains many of the maxima in "
    "other rows.",
)
STRICT_FIT = Finding(
    "The inferred shapes leave a small gap in Order 8",
    "Shapes 10, 4 and 2 come far closer than the stated c_v, but not within three standard errors. "
    "Table 8's averages do fit if a job must end strictly below tau, as the reproduction shows. "
    "The paper says that PM comes when the age would exceed tau, and we keep to that.",
)
RANDOM_ORDER = Finding(
    "The random sequence is not published",
    "We take Random to be one fixed shuffle of the jobs. The spread is the range over many "
    "shuffles, with Weibull shapes 10, 4 and 2.",
)
EVERY_INSTANCE = Finding(
    "FFD leads in every row of Table 4, but not in every instance",
    "The sentence holds for each row's average, which may be what it means. In single instances "
    "another rule is cheaper, as the paper's own maximum RPD of 2.4 % for FFD shows.",
)
EQUATION_15 = Finding(
    "Eq. 14 does not shorten to Eq. 15",
    "Eqs. 11 and 14 weight the cost of the unavoidable PMs by the chance of survival; Eq. 15 does "
    "not. The corrected value leaves that weight out of Eq. 14. Only then is the term a constant, "
    "as the text says it is. We use Eq. 15 throughout.",
)
DRAWS = Finding(
    "The jobs are unpublished random draws",
    "Computed on our own draw. The spread is the range of more draws, with shapes 10, 4 and 2.",
)
OUTSIDE = Finding(
    "Some values lie outside the range of our draws",
    "We drew the unpublished jobs many times, with Weibull shapes 10, 4 and 2, and no draw reaches "
    "the printed value. That is weak evidence against it: one more draw falls outside the range of "
    "n others with chance 2 / (n + 1), and we allow nothing here for the paper's sampling error. "
    "For Table 9 the distribution of the jobs is not stated either; we try uniform ones of any "
    "width.",
)


class Cells(NamedTuple):
    """The columns of ``Study.cells``, each by the cell's name."""

    stated: dict[str, float]
    inferred: dict[str, float]
    low: dict[str, float]
    high: dict[str, float]
    std_error: dict[str, float]


def on_draws(
    id: str, location: str, subject: str, *, printed: str, cell: str, ours: Cells
) -> Claim:
    """Judge a number against the range of our draws."""

    def judged(finding: Finding, note: str = "") -> Claim:
        return Claim.number(
            id,
            location,
            subject,
            printed=printed,
            computed=ours.stated[cell],
            spread=(ours.low[cell], ours.high[cell]),
            finding=finding,
            note=note,
        )

    if (claim := judged(DRAWS)).verdict is Verdict.REPRODUCED:
        return judged(DRAWS, "Our own draw of the unpublished jobs happens to give the same value.")
    return judged(OUTSIDE) if claim.verdict is Verdict.DIFFERS else claim
