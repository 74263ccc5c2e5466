"""Lives as a fit takes them, with what there is to say of how they were found."""

from dataclasses import dataclass, field

import pandas as pd

from prodmaint._show import words
from prodmaint.io._fitted import Clock


@dataclass
class Lives:
    frame: pd.DataFrame
    """As a table of ages has them. The index holds the rows' numbers in the source."""
    notes: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    ages: pd.DataFrame | None = None
    """From a log: each unit's and component's age at its end."""
    clock: Clock = field(default_factory=Clock)


def merged(count: int, within: float, unit: str) -> str:
    span = f"{words.amount(within)} {unit.removesuffix('s') if within == 1 else unit}".strip()
    return (
        f"Failures of a part within {span} are one, which leaves out {words.count(count, 'row')}."
    )
