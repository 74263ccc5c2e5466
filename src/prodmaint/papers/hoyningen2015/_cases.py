"""The tasks of the study. A *case* is one order in one scenario, under all 27 cost settings."""

from collections.abc import Sequence

import numpy as np

from prodmaint.papers.hoyningen2015._example import PRINTED, PUBLISHED_ORDER, SCENARIOS, instances
from prodmaint.papers.hoyningen2015._plain import simulate_plainly
from prodmaint.papers.hoyningen2015._tables import APPROACHES, Columns, Floats, alone, summary
from prodmaint.singlemachine import (
    Problem,
    best_intervals,
    curve,
    decomposition_cost,
    decomposition_interval,
)

# The paper's names for the rules, and the library's. The jobs of an instance come shuffled.
_RULES = {"spt": "spt", "lpt": "lpt", "random": "given", "ffd": "ffd"}
_PLAIN_RUNS, _REPLAYS = 200, 200
# An interval that costs this much more than the best is never taken for the best.
_OUT_OF_THE_RUNNING = 1.1


def cases(
    order: int,
    reading: str,
    seed: int,
    draw: int,
    runs: int,
    rules: Sequence[str] = tuple(_RULES),
    whole: bool = True,
) -> dict[str, list[float]]:
    """Return the results for an order's 162 instances, by column.

    With ``whole``, each estimated interval is the best whole number, which is our choice.
    """
    drawn = (instances(order, each, reading=reading, seed=seed, draw=draw) for each in SCENARIOS)
    parts = [_case(problems, runs, seed + draw, rules, whole) for problems in drawn]
    # Rounding keeps another machine's last digits out of the files.
    return {name: values.round(6).tolist() for name, values in _joined(parts).items()}


def paper_errors(seed: int) -> dict[str, float]:
    """Return the standard error that 50,000 plain runs leave in the tables of Order 8 alone.

    Plain simulation gives the covariance of a run's outcomes. We add noise of that size to the
    exact curves, independently for each rule and interval, and make the tables again many times.
    """
    random = np.random.default_rng(seed)
    scenarios = [
        _replays(instances(PUBLISHED_ORDER, scenario, reading="inferred", seed=seed), random)
        for scenario in SCENARIOS
    ]
    replays = [alone(summary(_joined(parts))) for parts in zip(*scenarios, strict=True)]
    return {
        cell: round(float(np.std([each[cell] for each in replays], ddof=1)), 6)
        for cell in replays[0]
    }


def _case(
    problems: Sequence[Problem], runs: int, seed: int, rules: Sequence[str], whole: bool
) -> Columns:
    columns = _estimated_intervals(problems, whole)
    settings = np.arange(len(problems))
    for name in rules:
        rule = _RULES[name]
        best = np.array(best_intervals(problems, method=rule, runs=runs, seed=seed))
        wanted = np.array([best, *(columns[f"tau{approach}"] for approach in APPROACHES)])
        intervals, places = np.unique(wanted, return_inverse=True)
        values = curve(problems[0], intervals, method=rule, runs=runs, seed=seed)
        costs = np.array([values.cost(problem) for problem in problems])
        # No PM at all is the same as an interval that holds all the work.
        columns[f"{name}_tau"] = np.minimum(best, problems[0].work)
        columns |= _costs(name, costs, places)
        at_best = places[0]
        columns[f"{name}_repeated"] = values.repeated_time[at_best]
        columns[f"{name}_makespan"] = (
            problems[0].work
            + values.repairs[at_best] * [problem.repair_duration for problem in problems]
            + values.pms[at_best] * problems[0].pm_duration
            + values.repeated_time[at_best]
        )
        if name == "ffd":
            errors = np.array([values.std_error(problem) for problem in problems])
            columns["ffd_std_error"] = errors[settings, at_best]
    return columns


def _costs(rule: str, costs: Floats, places: np.typing.NDArray[np.intp]) -> Columns:
    """Pick each setting's cost at its best interval, and at tau_1, tau_2 and tau_3."""
    picked = costs[np.arange(len(costs)), places]
    names = [f"{rule}_cost", *(f"{rule}_cost{approach}" for approach in APPROACHES)]
    return dict(zip(names, picked, strict=True))


def _estimated_intervals(problems: Sequence[Problem], whole: bool = True) -> Columns:
    def best_whole(problem: Problem, approach: int) -> float:
        # Each of these costs has one dip, so a coarse pass brackets it.
        coarse = np.arange(50, problem.work, 50)
        centre = coarse[decomposition_cost(problem, coarse, approach).argmin()]
        fine = centre + np.arange(-49, 50)
        return float(fine[decomposition_cost(problem, fine, approach).argmin()])

    best = best_whole if whole else decomposition_interval
    return {f"tau{d}": np.array([best(each, d) for each in problems]) for d in APPROACHES}


def _replays(problems: Sequence[Problem], random: np.random.Generator) -> list[Columns]:
    estimated = _estimated_intervals(problems)
    replays = [dict(estimated) for _ in range(_REPLAYS)]
    # All of Order 8's durations are multiples of 10, so only those intervals differ.
    intervals = np.arange(10, problems[0].work, 10)
    fixed = np.array(list(estimated.values()), dtype=int) // 10 - 1
    prices = np.array(
        [
            (
                each.repair_cost + each.repair_duration * each.lateness_cost,
                each.pm_cost + each.pm_duration * each.lateness_cost,
                each.lateness_cost,
            )
            for each in problems
        ]
    )
    for name, rule in _RULES.items():
        values = curve(problems[0], intervals, method=rule)
        exact = np.array([values.cost(problem) for problem in problems])
        running = (exact < _OUT_OF_THE_RUNNING * exact.min(axis=1, keepdims=True)).any(axis=0)
        running &= intervals <= intervals[fixed.max()]
        noise = np.zeros((_REPLAYS, len(intervals), 3))
        for place in np.union1d(np.flatnonzero(running), fixed):
            outcomes = simulate_plainly(
                problems[0],
                intervals[place],
                rule=rule,
                runs=_PLAIN_RUNS,
                seed=int(random.integers(2**32)),
            )
            mixes = random.standard_normal((_REPLAYS, _PLAIN_RUNS))
            noise[:, place] = mixes @ (outcomes - outcomes.mean(axis=0))
        noise /= np.sqrt((_PLAIN_RUNS - 1) * PRINTED["inputs"]["runs"])
        for replay, errors in zip(replays, noise, strict=True):
            costs = exact + prices @ errors.T
            best = costs.argmin(axis=1)
            replay[f"{name}_tau"] = intervals[best]
            replay |= _costs(name, costs, np.vstack([best, fixed]))
    return replays


def _joined(parts: Sequence[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
