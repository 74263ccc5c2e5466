"""The best intervals of many components beside relife, and the Weibull fit beside surpyval too.

Each time is the least of several repeats, and the answers are compared as well.
"""

from collections.abc import Callable, Iterator

import numpy as np
import surpyval
from relife import lifetime_models, policies, stochastic_processes

from benchmarks.harness import Measurement, Pair, report, timed
from prodmaint import lifetimes

COMPONENTS = 1_000
# The peers stop their searches at about this relative precision.
SAME = 1e-5


def measure() -> Iterator[Measurement]:
    yield minimal_repair()
    yield age_replacement()
    yield weibull_fit(1_000)
    yield weibull_fit(100_000)
    yield inspections()


def plant() -> np.ndarray:
    """Return the components' shapes, scales, PM costs and failure costs."""
    return np.random.default_rng(0).uniform((1.5, 20, 1, 10), (4, 80, 5, 50), (COMPONENTS, 4)).T


def minimal_repair() -> Measurement:
    shape, scale, pm, repair = plant()
    lives, making = timed(lambda: list(map(lifetimes.Weibull, shape, scale)), 10)
    # relife documents one shape for all assets, but it takes arrays and is far faster with them.
    process = stochastic_processes.NonHomogeneousPoissonProcess(
        lifetime_models.Weibull(shape, 1 / scale)
    )
    policy = policies.NonHomogeneousPoissonAgeReplacementPolicy(process)
    return intervals(
        "minimal repair",
        lambda: lifetimes.minimal_repair_intervals(lives, pm_cost=pm, repair_cost=repair),
        lambda: policy.compute_optimal_ar(cp=pm, cr=repair),
        lambda i, age: lifetimes.minimal_repair_rate(
            lives[i], age, pm_cost=pm[i], repair_cost=repair[i]
        ),
        making,
    )


def age_replacement() -> Measurement:
    # The components share a shape and differ by a covariate, as relife describes a fleet.
    _, scale, pm, failure = plant()
    shape = 2.5
    lives, making = timed(lambda: [lifetimes.Weibull(shape, each) for each in scale], 10)
    fleet = lifetime_models.ParametricProportionalHazard(
        lifetime_models.Weibull(shape, 1 / 50), coefficients=(1.0,)
    )
    policy = policies.AgeReplacementPolicy(fleet.freeze(shape * np.log(50 / scale)))
    return intervals(
        "age replacement",
        lambda: lifetimes.age_replacement_intervals(lives, pm_cost=pm, failure_cost=failure),
        lambda: policy.compute_optimal_ar(cp=pm, cf=failure),
        lambda i, age: lifetimes.age_replacement_rate(
            lives[i], age, pm_cost=pm[i], failure_cost=failure[i]
        ),
        making,
    )


def intervals(
    policy: str,
    ours: Callable[[], lifetimes.Intervals],
    peer: Callable[[], np.ndarray],
    cost_rate: Callable[[int, float], float],
    making: float,
) -> Measurement:
    found, seconds = timed(ours, 30)
    ages, peer_seconds = timed(peer, 30)
    ages = np.ravel(ages)
    others = np.flatnonzero(~np.isclose(ages, found.ages, rtol=SAME, atol=0))
    dearer = sum(cost_rate(i, ages[i]) > cost_rate(i, found.ages[i]) for i in others)
    agreement = f"{COMPONENTS - len(others):,} ages agree"
    if len(others):
        agreement += f", and relife's costs more in {dearer} of the other {len(others)}"
    return Measurement(
        f"Best interval under {policy} for {COMPONENTS:,} components",
        "relife",
        "no slower, with the same answers or cheaper ones",
        f"{compared(seconds + making, peer_seconds)}, and {compared(seconds, peer_seconds)} "
        f"once our lifetime objects are made; {agreement}",
        bool(seconds + making <= peer_seconds and dearer == len(others)),
        Pair(seconds + making, peer_seconds),
    )


def weibull_fit(records: int) -> Measurement:
    """Our time includes the confidence intervals and the points of the probability plot."""
    random = np.random.default_rng(0)
    life, end = 100 * random.weibull(2, records), random.uniform(50, 200, records)
    time, failed = np.minimum(life, end), life <= end
    censored = (~failed).astype(int)
    # relife takes many seconds on the large sample, where noise cannot change its rank.
    relife_repeats = 10 if records <= 1_000 else 1

    ours, seconds = timed(lambda: lifetimes.fit(time, failed=failed).lifetime, 10)
    first, relife = timed(lambda: lifetime_models.Weibull().fit(time, event=failed), relife_repeats)
    second, other = timed(lambda: surpyval.Weibull.fit(x=time, c=censored), 10)
    answers = np.array([first.get_params() ** [1, -1], second.params[::-1]])
    difference = np.abs(answers / (ours.shape, ours.scale) - 1).max()
    return Measurement(
        f"Weibull fit to {records:,} records, some censored",
        "the faster of relife and surpyval",
        "at least twice as fast, with the same answers",
        f"{compared(seconds, relife)} than relife and {compared(seconds, other)} than surpyval; "
        f"the estimates differ by at most {difference:.0e}",
        bool(2 * seconds <= min(relife, other) and difference < SAME),
        Pair(seconds, min(relife, other)),
    )


def inspections(samples: int = 30) -> Measurement:
    """Each unit is inspected twice, and so fails before, between or after the two."""
    difference = 0.0
    for seed in range(samples):
        random = np.random.default_rng(seed)
        life = 100 * random.weibull(random.uniform(0.7, 4), 200)
        first, second = random.uniform(20, 90, (2, 200)).cumsum(axis=0)
        code = np.select([life < first, life < second], [-1, 2], 1)
        low, high = np.where(code == 1, second, first), np.where(code == -1, first, second)
        theirs = surpyval.Weibull.fit(x=np.column_stack([low, high]), c=code).params[::-1]
        ours = lifetimes.fit(high, lower=np.where(code == -1, 0, low), failed=code != 1).lifetime
        difference = max(difference, np.abs(theirs / (ours.shape, ours.scale) - 1).max())
    return Measurement(
        f"Weibull fit to {samples} samples of 200 inspected units",
        "surpyval",
        "the same answers, to 1e-4",
        f"the estimates differ by at most {difference:.0e}",
        bool(difference < 1e-4),
    )


def compared(seconds: float, peer_seconds: float) -> str:
    ratio = peer_seconds / seconds
    return f"{ratio:,.1f} times faster" if ratio >= 1 else f"{1 / ratio:,.1f} times slower"


if __name__ == "__main__":
    report(measure())
