"""Patterns in a dated log that say more about how it was kept than about how its units fail."""

import math

import numpy as np
import pandas as pd
from scipy import special

from prodmaint._show import words

DAY = 86_400
# A follow-up comes within a week, and within this share of the usual time between failures.
_LONGEST_FOLLOW_UP, _FOLLOW_UP_SHARE = 7 * DAY, 0.05
_RARE, _SPIKE = 0.05, 2


def follow_ups(gaps: list[float], failures: int, watched: float, size: float, unit: str) -> str:
    """Ask if more failures come right after another than a constant rate would explain.

    ``gaps`` are the seconds from a failure to the next, and ``watched`` those of all the units.
    """
    short = np.sort([gap for gap in gaps if 0 < gap <= _LONGEST_FOLLOW_UP])
    counts = np.arange(1, len(short) + 1)
    usual = watched / np.maximum(failures - counts, 1)
    chances = special.bdtrc(counts - 1, max(len(gaps), 1), -np.expm1(-short / usual))
    odd = (chances < _RARE / np.sqrt(counts)) & (short <= _FOLLOW_UP_SHARE * usual)
    # Wear brings failures close together too, but then the next few days have as many.
    days, ranked = np.ceil(short / DAY) * DAY, np.sort(gaps)
    near, further = (np.searchsorted(ranked, n * days, "right") for n in (1, 5))
    odd &= near >= _SPIKE * (further - near)
    if not odd.any():
        return ""
    # The last gap that is odd and still near the oddest: further ones are odd only thanks to those.
    oddest = short[np.where(odd, chances, np.inf).argmin()]
    within = math.ceil(short[odd & (short <= 3 * oddest)][-1] / size)
    count = int((short <= within * size).sum())
    return (
        f"{count} of its {failures} failures {'comes' if count == 1 else 'come'} within "
        f"{words.count(within, unit.removesuffix('s'))} of the same part's last, far sooner than "
        "the rest. Such short lives hide wear. If they are follow-up orders for one fault, add "
        f"--merge-within {within}; if they are real failures, --merge-within 0"
    )


def starts_late(lives: pd.DataFrame, first: float, repeated: bool, two_logs: bool) -> bool:
    """Say whether the time before the ``first`` failure is too long to have been free of them.

    The lives have the columns component, born and time, in seconds, and event. A log-rank argument
    gives the chance that no failure falls before that date, given the ages of those after it.
    """
    before = first - lives["born"].to_numpy()
    if not (before > 0).any():
        return False
    ages, failed = lives["time"].to_numpy(), (lives["event"] == "failed").to_numpy()
    spans, surprise = ~failed if repeated else np.ones_like(failed), 0.0
    for rows in map(np.asarray, lives.groupby("component", sort=False).indices.values()):
        failure_ages, watched = ages[rows[failed[rows]]], rows[spans[rows]]
        at_risk = len(watched) - np.searchsorted(np.sort(ages[watched]), failure_ages)
        earlier = np.sort(np.minimum(np.nextafter(before[watched], -np.inf), ages[watched]))
        later = at_risk - (len(earlier) - np.searchsorted(earlier, failure_ages))
        surprise += float(np.log(np.maximum(at_risk, 1) / np.maximum(later, 1)).sum())
    # Two logs often start apart, so less evidence will do. Lives that are all long leave it open.
    whole = ages[failed & (before <= 0)]
    long = not repeated and len(whole) > 2 and before.max() > (2 if two_logs else 4) * whole.mean()
    return long or math.exp(-surprise) < (_RARE if two_logs else _RARE / 10)
