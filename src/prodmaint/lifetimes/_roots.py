"""How far the likelihood must fall at each end of an interval, for that end to hold its level.

A *root* is the square root of twice that fall. With many failures it is a normal quantile. With
few, the estimate understates the spread of the lives, so the two ends need unlike roots.
"""

import math

from scipy import special

from prodmaint.lifetimes._records import Records

# What the freedom loses or regains when nearly all units fail. Both are matched to simulations,
# and benchmarks/few_failures.py measures the levels that they give.
_LOST_WITH_SURVIVORS, _REGAINED_WITHOUT = 0.35, 0.06
# Below a confidence of about 75 %, an exact interval can leave out the estimate. Ours holds it.
_LEAST_ROOT = 1e-3
# Records that end this soon after a failure may well have been closed because of it.
_SAME_AGE = 0.99


def freedom(records: Records, failures: float) -> float:
    """Return how many of the failures tell the spread.

    Where the oldest age is a failure's, one is spent on the scale. Where units ran on past the last
    failure, none is if few of them failed, and a part of one otherwise.
    """
    lows, highs, _ = records.found
    last_failure = max(records.ages.max(initial=0), ((lows + highs) / 2).max(initial=0))
    share = 0.0 if records.repeated else failures / float(records.units.sum())
    oldest = records.ends[records.starts < records.ends].max()
    if failures > 1 and last_failure >= _SAME_AGE * oldest:
        return failures - 1 + _REGAINED_WITHOUT * share
    return failures - _LOST_WITH_SURVIVORS * share


def of_spread(failures: float, freedom: float, tail: float) -> tuple[float, float]:
    """Return the roots at the narrowest and at the widest spread of the lives.

    The estimated spread over the true one is taken as a gamma variable of shape ``freedom``, over
    the failures. That is exact for a Weibull of which few units fail, and for one repaired unit.
    """

    def signed_root(quantile: float) -> float:
        ratio = quantile / failures
        return math.copysign(math.sqrt(2 * failures * abs(ratio - 1 - math.log(ratio))), ratio - 1)

    narrow = signed_root(special.gammainccinv(freedom, tail))
    wide = -signed_root(special.gammaincinv(freedom, tail))
    return max(narrow, _LEAST_ROOT), wide


def of_scale(failures: float, freedom: float, tail: float, lean: float) -> tuple[float, float]:
    """Return the roots at the least and at the greatest scale.

    ``lean`` is the correlation of the scale's estimate with the spread's. At 0 the roots are those
    of Student's t. At 1 the scale lies far beyond the records, and its error is all the spread's.
    """
    student = math.sqrt(failures * math.log1p(special.stdtrit(freedom, tail) ** 2 / freedom))
    narrow, wide = of_spread(failures, freedom, tail)
    weight = max(lean, 0)
    return student + weight * (narrow - student), student + weight * (wide - student)
