"""The kinds of paragraph in a summary, and their order. Each is a string, as a plain one is."""

from collections.abc import Sequence
from typing import NamedTuple


class Lead(str):
    """What a manager needs beside the decision: the figure to budget, or what is late."""


class Caveat(str):
    """A warning or a question, which the reader should see before acting on the answer."""


class Reading(str):
    """How a table was read. These end a summary, and stand beside the inputs in a report."""


class Parts(NamedTuple):
    """A summary's paragraphs, in the order in which they are shown."""

    decision: list[str]
    """The first plain paragraph."""
    leads: list[str]
    caveats: list[str]
    details: list[str]
    """The other plain ones."""
    reading: list[str]


def parts_of(summary: Sequence[str]) -> Parts:
    def of(kind: type[str]) -> list[str]:
        return [text for text in summary if isinstance(text, kind)]

    plain = [text for text in summary if not isinstance(text, Lead | Caveat | Reading)]
    return Parts(plain[:1], of(Lead), of(Caveat), plain[1:], of(Reading))
