"""The instances of the study: orders, failure scenarios and cost settings (Section 4.1)."""

import itertools
import math
from functools import cache

import numpy as np
from scipy import optimize

from prodmaint._base import checks
from prodmaint.lifetimes import Weibull
from prodmaint.papers._catalogue import get
from prodmaint.singlemachine import Job, Problem

PRINTED = get("hoyningen2015").printed()
ORDERS = tuple(map(int, PRINTED["orders"]))
MAIN_ORDERS, EXTRA_ORDERS = ORDERS[:8], ORDERS[8:]
PUBLISHED_ORDER = 8
SCENARIOS = range(1, 7)
READINGS = ("stated", "inferred")
SETTINGS = tuple(
    itertools.product(
        *(PRINTED["inputs"][key] for key in ("repair_durations", "repair_costs", "lateness_costs"))
    )
)

# Not in the paper: the Weibull shapes that its results for Order 8 point to, by stated c_v.
_INFERRED_SHAPES = {0.1: 10, 0.3: 4, 0.5: 2}


def example() -> Problem:
    """Return Order 8 in scenario 1 at the highest costs, the setting of Figs. 5-7."""
    return instances(PUBLISHED_ORDER, 1)[-1]


def instances(
    order: int, scenario: int, *, reading: str = "stated", seed: int = 0, draw: int = 0
) -> tuple[Problem, ...]:
    """Return an order in a scenario of Table 3, under each of the 27 cost settings.

    The orders are 1-8 (Table 2), 50100, 12540 and 25020 (Table 9). All but Order 8 are our own
    random draws, by ``seed`` and ``draw``. The jobs come shuffled, so the rule ``given`` is the
    paper's Random. ``stated`` takes the Weibull shape from Table 3's c_v; ``inferred`` takes 10, 4
    or 2. The last problem has the highest costs.
    """
    durations = _durations(
        checks.one_of("order", order, ORDERS),
        checks.seed(seed),
        checks.whole("draw", draw, least=0),
    )
    jobs = tuple(Job(f"J{number}", each) for number, each in enumerate(durations, 1))
    lifetime = _lifetime(
        checks.one_of("scenario", scenario, SCENARIOS),
        checks.one_of("reading", reading, READINGS),
    )
    return tuple(
        Problem(
            jobs=jobs,
            lifetime=lifetime,
            pm_duration=PRINTED["inputs"]["pm_duration"],
            pm_cost=PRINTED["inputs"]["pm_cost"],
            repair_duration=repair_duration,
            repair_cost=repair_cost,
            lateness_cost=lateness_cost,
        )
        for repair_duration, repair_cost, lateness_cost in SETTINGS
    )


@cache
def _durations(order: int, seed: int, draw: int) -> tuple[int, ...]:
    recipe = PRINTED["orders"][str(order)]
    random = np.random.default_rng([seed, order, draw])
    if "parts" in recipe:
        parts = [random.integers(low, high + 1, jobs) for jobs, low, high in recipe["parts"]]
        return tuple(random.permutation(np.concatenate(parts)).tolist())
    # The paper gives no range. Draw 0 is as wide as Orders 1-5 are; the others have any width.
    jobs, mean = recipe["jobs"], recipe["mean"]
    half_width = random.integers(1, mean) if draw else mean - 1
    while (
        durations := mean + random.integers(-half_width, half_width + 1, jobs)
    ).sum() != jobs * mean:
        pass
    return tuple(durations.tolist())


@cache
def _lifetime(scenario: int, reading: str) -> Weibull:
    mttf, cv = (PRINTED["table3"][key][scenario - 1] for key in ("mttf", "cv"))

    def excess(shape: float) -> float:
        return math.gamma(1 + 2 / shape) / math.gamma(1 + 1 / shape) ** 2 - 1 - float(cv) ** 2

    shape = optimize.brentq(excess, 1, 100) if reading == "stated" else _INFERRED_SHAPES[cv]
    return Weibull(shape, mttf / math.gamma(1 + 1 / shape))
