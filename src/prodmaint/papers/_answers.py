"""The sentences that say whether a result holds: the size of a miss, its cause and its bearing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import median

from prodmaint.ledger import Claim, Verdict, counted, relative_miss, weakest

Findings = Mapping[str, Mapping[str, str]]
"""By title, each finding's ``cause``, and its ``bearing`` on the paper's conclusions."""


def answer(claims: Sequence[Claim], findings: Findings) -> str:
    """Say how a group of claims stands, from its misses down to its corrections."""
    misses = [claim for claim in claims if counted(claim) is Verdict.DIFFERS]
    explained = [claim for claim in claims if claim.verdict is Verdict.EXPLAINED]
    others = f"Another {_number(explained)} {_verb('hold', explained)} only with a correction."
    match weakest(claims):
        case Verdict.DIFFERS:
            sentences = [_misses(misses, claims), *_reasons(misses, findings), outliers(claims)]
            if explained:
                told = {claim.finding for claim in misses}
                untold = [claim for claim in explained if claim.finding not in told]
                sentences += [others, *_reasons(untold, findings, bearing=False)]
        case Verdict.CONSISTENT:
            sentences = [_drawn(claims), outliers(claims)]
            if explained:
                sentences += [others, *_reasons(explained, findings)]
        case Verdict.EXPLAINED:
            sentences = [_corrected(explained, claims), *_reasons(explained, findings)]
        case Verdict.REPRODUCED:
            every = f": all {len(claims)} values that we checked match" if len(claims) > 2 else ""
            sentences = [f"It holds as printed{every}.", _repeated(claims)]
    return " ".join(filter(None, sentences))


def outliers(claims: Sequence[Claim]) -> str:
    """Count the cells that differ in a table whose joint test passes."""
    outside = [c for c in claims if c.verdict is Verdict.DIFFERS and counted(c) is not c.verdict]
    if not outside:
        return ""
    return (
        f"{_count(outside, claims)} {_verb('lie', outside)} outside the range of our draws"
        f"{_size(outside)}. Chance alone puts some there, and no conclusion rests on a single one."
    )


def _misses(misses: Sequence[Claim], claims: Sequence[Claim]) -> str:
    if any(claim.severity == "major" for claim in misses):
        words = f"{_count(misses, claims)} {_verb('differ', misses)} from ours{_size(misses)}"
        if all(claim.basis == "corrected" for claim in misses):
            return f"With our corrections, {words.lower()}. {_as_stated(claims)}"
        return f"{words}."
    if any(claim.slip or claim.p_value is not None for claim in misses):
        return f"It holds but for {'a slip' if len(misses) == 1 else f'{len(misses)} slips'}."
    worst = max(misses, key=lambda claim: claim.miss or 0)
    ours = worst.computed if worst.corrected is None else worst.corrected
    return (
        f"It holds but for the last digit in {_count(misses, claims).lower()}. The largest miss is "
        f"{worst.format(worst.printed)} against our {worst.format(ours, 1)}, or "
        f"{_per_cent(worst.miss or 0)} %."
    )


def _as_stated(claims: Sequence[Claim]) -> str:
    """Count the misses without our corrections, which may be fewer or smaller than with them."""
    stated = [replace(claim, corrected=None, basis="") for claim in claims]
    misses = [claim for claim in stated if claim.verdict is Verdict.DIFFERS]
    if not misses:
        return "With the inputs as stated, none does."
    return f"With the inputs as stated, {_number(misses)} {_verb('differ', misses)}{_size(misses)}."


def _repeated(claims: Sequence[Claim]) -> str:
    """Say which of the reproduced claims are rankings on draws of our own."""
    drawn = [claim for claim in claims if claim.p_value is not None]
    if not drawn:
        return ""
    shares = [claim.p_value or 0 for claim in drawn]
    return (
        f"{_count(drawn, claims)} {_verb('rest', drawn)} on random draws that the paper does not "
        f"publish, and {_verb('hold', drawn)} in {_span([min(shares), max(shares)])} % of our "
        "repeats of its study."
    )


def _corrected(explained: Sequence[Claim], claims: Sequence[Claim]) -> str:
    if len(claims) == 1:
        return "It holds with a correction."
    sizes = [size for c in explained if (size := relative_miss(c.printed, c.computed))]
    typical = f", typically by {_per_cent(median(sizes))} %" if sizes else ""
    count = _count(explained, claims).lower()
    return f"It holds with our corrections. Without them, {count} would miss{typical}."


def _drawn(claims: Sequence[Claim]) -> str:
    drawn = [claim for claim in claims if counted(claim) is Verdict.CONSISTENT]
    shares = [c.p_value or 0 for c in drawn if isinstance(c.printed, str)]
    ends = [min(shares), max(shares)] if shares else []
    held = f"in {_span(ends)} % of our repeats of the paper's study"
    if len(claims) == 1 and shares:
        return f"It rests on random draws that the paper does not publish, and holds {held}."
    words = (
        f"It is consistent with our results. {_count(drawn, claims)} {_verb('rest', drawn)} on "
        "random draws or choices that the paper does not publish, and so cannot be matched exactly."
    )
    rankings = "That ranking holds" if len(shares) == 1 else "The rankings among those hold"
    return f"{words} {rankings} {held}." if shares else words


def _reasons(claims: Sequence[Claim], findings: Findings, bearing: bool = True) -> list[str]:
    """Return the cause of each finding, the gravest first, and what rests on it."""
    gravest = sorted(claims, key=lambda claim: claim.severity != "major")
    sentences = []
    for title in dict.fromkeys(claim.finding for claim in gravest if claim.finding):
        entry = findings.get(title, {})
        sentences.append(entry.get("cause", f"{title}."))
        if bearing and "bearing" in entry:
            sentences.append(entry["bearing"])
    # Where two causes have one bearing, it follows the later.
    return list(dict.fromkeys(sentences[::-1]))[::-1]


def _number(claims: Sequence[Claim]) -> str:
    return "one" if len(claims) == 1 else str(len(claims))


def _count(some: Sequence[Claim], claims: Sequence[Claim]) -> str:
    if len(some) == len(claims):
        few = {1: "Its one claim", 2: "Both of its claims"}
        return few.get(len(claims), f"All {len(claims)} of its claims")
    return f"{_number(some).capitalize()} of its {len(claims)} claims"


def _verb(verb: str, subjects: Sequence[Claim]) -> str:
    return f"{verb}s" if len(subjects) == 1 else verb


def _size(misses: Sequence[Claim]) -> str:
    if not (sizes := [claim.miss for claim in misses if claim.miss]):
        return ""
    # A range would mislead if some of the claims were words, or its lower end mere rounding.
    if len(sizes) == len(misses) and min(sizes) >= max(sizes) / 4:
        return f", by {_span([min(sizes), max(sizes)])} %"
    return f", by up to {_per_cent(max(sizes))} %"


def _span(shares: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(map(_per_cent, shares)))


def _per_cent(share: float) -> str:
    """Write a share in per cent: to two digits, or as a whole number from 10 on."""
    value = 100 * share
    return f"{value:.0f}" if value >= 10 else f"{Decimal(f'{value:.2g}'):f}"
