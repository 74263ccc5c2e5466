"""How a verdict looks on a page. A minor miss has a look of its own, which is no failure's."""

from typing import NamedTuple

from prodmaint.ledger._claim import Claim, Verdict
from prodmaint.ledger._result import PaperResult


class Label(NamedTuple):
    name: str
    """Its class in a style sheet."""
    words: str
    mark: str
    tint: str
    """Translucent, so that it reads on light and dark themes."""


LABELS = {
    label.name: label
    for label in (
        Label("reproduced", "reproduced", "✓", "rgba(0,158,115,0.16)"),
        Label("explained", "explained", "◐", "rgba(230,159,0,0.24)"),
        Label("consistent", "consistent", "≈", "rgba(86,180,233,0.24)"),
        Label("minor", "minor miss", "○", "rgba(128,128,128,0.18)"),
        Label("differs", "differs", "✗", "rgba(213,94,0,0.32)"),
    )
}


def label(judged: Claim | PaperResult) -> Label:
    minor = judged.verdict is Verdict.DIFFERS and judged.severity == "minor"
    return LABELS["minor" if minor else judged.verdict]
