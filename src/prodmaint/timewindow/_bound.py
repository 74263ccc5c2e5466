"""A cost that no policy can beat, from prices that a projected subgradient method improves.

Derived in notebooks/zhou2015/bound.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.lifetimes import is_standard
from prodmaint.timewindow._bound_grid import BANDS, Assembly, on_grid, shared_removal
from prodmaint.timewindow._bound_kernels import Path, Prices, least_cost, least_regret, project
from prodmaint.timewindow._machine import Floats, Machine
from prodmaint.timewindow._plan import Estimate
from prodmaint.timewindow._problem import Problem

_CONFIDENCE = 0.99
# The numbers in the largest table of one assembly.
_MOST_ENTRIES = 50_000_000
# The values below decide how tight the bound is, and never whether it holds.
_COARSEST = 50
# On the coarsest grid. A finer one starts from its prices, and takes fewer and shorter moves.
_GRID_ROUNDS, _GRID_MOVE, _GRID_FEE_MOVE = 100, 0.2, 10.0
_PATH_ROUNDS, _PATH_MOVE = 50, 0.2
_LAST_MOVE = 0.1  # As a share of the first.
_MOMENTUM = 0.8


@dataclass(frozen=True)
class LowerBound:
    """Expected costs that no policy can beat, even one that knows every age and the time left."""

    bound: float
    """Proved, without any simulation."""
    estimate: Estimate | None
    """A higher bound, which is simulated and so has a standard error. None without runs."""
    statistical_bound: float | None
    """The lower 99 % confidence limit of that estimate, or ``bound`` if that is higher. It is no
    proof."""


def lower_bound(problem: Problem, *, steps: int = 400, runs: int = 12, seed: int = 0) -> LowerBound:
    """Return a proved and a statistical lower bound on the expected cost of every policy.

    Args:
        problem: A machine with the ``paper`` tail, and Weibull, gamma or lognormal lifetimes.
        steps: The horizon is cut into so many. The bounds hold on any grid, but are weak unless a
            PM cycle has some tens of steps. The time taken grows with their square.
        runs: The simulated runs, at least 2. With 0, only the proof is made.
        seed: For those runs.
    """
    machine, steps = Machine(problem), checks.whole("steps", steps)
    random = np.random.default_rng(checks.seed(seed))
    if (runs := checks.whole("runs", runs, least=0, most=1_000_000)) == 1:
        raise InvalidInputError("runs", runs, "be 0, or at least 2 for a standard error")
    groups = problem._graph.assemblies(shared_removal(problem) > 0)
    _check(problem, steps, max(map(len, groups)))

    proved, regrets = 0.0, np.zeros(runs)
    for members in groups:
        assembly, prices = _fitted(machine, members, steps)
        gains = np.empty((len(members), steps, steps + 1))
        use = _zeros(prices)
        proved += sum(least_cost(assembly, prices, j, gains[j], use) for j in range(len(members)))
        if len(members) > 1:
            regrets += [_regret(assembly, prices, gains, random) for _ in range(runs)]

    bound = max(proved, 0.0)
    if runs == 0:
        return LowerBound(bound, None, None)
    mean, error = proved + float(regrets.mean()), float(regrets.std(ddof=1)) / math.sqrt(runs)
    limit = mean - float(special.stdtrit(runs - 1, _CONFIDENCE)) * error
    return LowerBound(bound, Estimate(mean, error), max(limit, bound))


def _check(problem: Problem, steps: int, largest: int) -> None:
    if problem.tail != "paper":
        raise InvalidInputError("tail", problem.tail, "be 'paper': the long run has no bound here")
    for part in problem.components:
        if not is_standard(part.lifetime):
            requirement = "be Weibull, gamma or lognormal, whose hazard is known between two ages"
            owner = f"component {part.name!r}"
            raise InvalidInputError("lifetime", part.lifetime, requirement, owner)
    most = min(math.isqrt(_MOST_ENTRIES // largest), _MOST_ENTRIES // (BANDS * largest**2))
    if steps > most:
        requirement = f"be at most {most:,} if an assembly has {largest:,} of the components"
        raise InvalidInputError("steps", steps, requirement)


def _fitted(machine: Machine, members: NDArray[np.intp], steps: int) -> tuple[Assembly, Prices]:
    """Return the assembly on a grid and good prices for it, found from those on half the steps."""
    assembly, count = on_grid(machine, members, steps), len(members)
    if steps > _COARSEST and count > 1:
        _, coarse = _fitted(machine, members, steps // 2)
        nodes = np.arange(steps) * (steps // 2) // steps
        prices = Prices(coarse.shares[nodes], coarse.fees[nodes])
    else:
        equal = assembly.needs * assembly.removal / assembly.needs.sum(axis=0)
        prices = Prices(np.tile(equal, (steps, 1, 1)), np.zeros((steps, count, count, BANDS)))
    if count == 1:
        return assembly, prices

    gains = np.empty((steps, steps + 1))
    per_chance = _GRID_FEE_MOVE / np.where(assembly.widths > 0, assembly.widths, np.inf)
    share_scale, fee_scale = _scales(assembly)

    def value(prices: Prices, use: Prices) -> float:
        cost = sum(least_cost(assembly, prices, j, gains, use) for j in range(count))
        # A share moves by its use beside the usual use, and a fee by its use for each chance.
        usual = use.shares.sum(axis=(0, 1)) / (steps * assembly.needs.sum(axis=0))
        use.shares[...] *= share_scale / np.maximum(usual, 1 / steps**2)
        use.fees[...] *= fee_scale[:, :, None] * per_chance
        return cost

    fineness = max(steps / _COARSEST, 1)
    rounds = math.ceil(_GRID_ROUNDS / math.sqrt(fineness))
    return assembly, _ascend(assembly, prices, value, rounds, _GRID_MOVE / fineness)[1]


def _regret(
    assembly: Assembly, fitted: Prices, gains: Floats, random: np.random.Generator
) -> float:
    """Draw one run's chances of failure, and return what it adds to the proved bound."""
    steps = len(fitted.shares)
    counts = random.poisson(assembly.widths, (steps, *assembly.widths.shape))
    nodes, parts, bands = np.repeat(np.nonzero(counts), counts[counts > 0], axis=1)
    tops, widths = assembly.widths.cumsum(axis=1)[parts, bands], assembly.widths[parts, bands]
    marks = tops - widths * random.random(len(nodes))
    path = Path(np.searchsorted(nodes, np.arange(steps + 1)), parts.copy(), marks)
    first = Prices(fitted.shares, fitted.fees[nodes, :, parts, bands])
    share_scale, fee_scale = _scales(assembly)

    def value(prices: Prices, use: Prices) -> float:
        regret = sum(
            least_regret(assembly, path, first, prices, j, gains[j], use) for j in range(len(gains))
        )
        use.shares[...] *= share_scale
        use.fees[...] *= fee_scale[parts]
        return regret

    return _ascend(assembly, first, value, _PATH_ROUNDS, _PATH_MOVE)[0]


def _scales(assembly: Assembly) -> tuple[Floats, Floats]:
    """Return the size of a move for the shares of each removal, and for the fees of each pair."""
    shares = assembly.removal / np.sqrt(assembly.needs.sum(axis=0))
    return shares, (assembly.needs * shares) @ assembly.needs.T


def _ascend(
    assembly: Assembly,
    prices: Prices,
    value: Callable[[Prices, Prices], float],
    rounds: int,
    move: float,
) -> tuple[float, Prices]:
    """Return the highest value met, and its prices. ``value`` fills in the direction to move in."""
    highest, best, drift = -math.inf, prices, np.zeros_like(prices.shares)
    for length in np.geomspace(move, _LAST_MOVE * move, rounds):
        use = _zeros(prices)
        if (found := value(prices, use)) > highest:
            highest, best = found, prices
        drift = _MOMENTUM * drift + (1 - _MOMENTUM) * use.shares
        fees = np.maximum(prices.fees + length * use.fees, 0)
        prices = Prices(prices.shares + length * drift, fees)
        project(assembly, prices.shares)
    return highest, best


def _zeros(prices: Prices) -> Prices:
    return Prices(np.zeros(prices.shares.shape), np.zeros(prices.fees.shape))
