"""Lot sizing with PM, beside the paper's algorithm on the same HiGHS.

The paper solves one big-M program for each cycle length. Where they cannot finish, they share a
budget. Equal parts would be too short for any to find a good plan, so the cycles that are cheapest
to maintain go first, and each may take a third of what is left. ``solve`` then gets a sixth of the
time that they took. The plants are from [the library](instances.md), apart from those of the last
two rows, which are drawn beyond its sizes.
"""

import math
from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Measurement, Pair, isolated, report, timed
from benchmarks.lotsizing_plants import plant
from prodmaint import InfeasibleError, NoPlanError, instances, lotsizing
from prodmaint._engine.deadline import Deadline

# The seconds that the paper's solves share, by size.
BUDGETS = {"10x20": 30, "30x52": 60}
LIMIT = 3


def paper_algorithm(problem: lotsizing.Problem, budget: float) -> tuple[float, int]:
    """Return the least cost found, and the number of solves that finished."""
    deadline, least, finished = Deadline(budget), math.inf, 0
    calendars = [lotsizing.cyclic_calendar(problem, k + 1) for k in range(problem.periods)]
    for calendar in sorted(calendars, key=partial(lotsizing.maintenance_cost, problem)):
        share = max(deadline.left / 3, 0.01)
        try:
            result = lotsizing.evaluate(problem, calendar, formulation="paper", time_limit=share)
        except InfeasibleError:
            finished += 1
        except NoPlanError:
            continue
        else:
            least = min(least, result.objective)
            if result.status == "evaluated":
                finished += 1
    return least, finished


def race(work: str, problem: lotsizing.Problem, budget: float) -> Measurement:
    (cost, finished), theirs = timed(partial(paper_algorithm, problem, budget))
    result, ours = timed(partial(lotsizing.solve, problem, time_limit=theirs / 6))
    return Measurement(
        work,
        f"the paper's {problem.periods} big-M solves, of which {finished} finished "
        f"in a shared budget of {budget} s",
        "the same or a lower cost, at least 5 times sooner",
        f"{result.objective:,.0f} in {ours:.1f} s (proved gap {result.gap:.2%}) against "
        f"{cost:,.0f} in {theirs:.1f} s: {theirs / ours:.1f} times sooner",
        result.objective <= cost * (1 + 1e-9) and theirs >= 5 * ours,
        # The summary takes the races that the peer runs to their end.
        Pair(ours, theirs) if finished == problem.periods and result.status == "optimal" else None,
    )


def proof(work: str, problem: lotsizing.Problem) -> Measurement:
    result, seconds = timed(partial(lotsizing.solve, problem, time_limit=58))
    return Measurement(
        work,
        "its own bound",
        "a proved gap of at most 1 % in a minute",
        f"{result.gap:.3%} in {seconds:.1f} s",
        result.gap is not None and result.gap <= 0.01 and seconds <= 60,
    )


def limited(items: int, periods: int) -> tuple[float | None, float]:
    # Only some plants load the compiled code, so every process does, to compare like with like.
    lotsizing.solve(plant(10, 20, "tight"), time_limit=1)
    problem = plant(items, periods, "tight")
    result, seconds = timed(partial(lotsizing.solve, problem, time_limit=LIMIT))
    return result.gap, seconds


def tenfold() -> Iterator[Measurement]:
    _, usual = isolated(limited, 30, 52)
    for items, periods in (300, 52), (30, 520):
        (gap, seconds), peak = isolated(limited, items, periods)
        yield Measurement(
            f"Lot sizing with PM, {items} items x {periods} periods, a time limit of {LIMIT} s",
            "30 items x 52 periods",
            "the limit holds to a tenth, in at most 10 times the memory",
            f"a proved gap of {gap:.3%} in {seconds:.1f} s; {peak:.0f} MB against {usual:.0f} MB",
            seconds <= 1.1 * LIMIT and peak <= 10 * usual,
        )


def measure() -> Iterator[Measurement]:
    lotsizing.solve(plant(10, 20, "tight"), time_limit=1)  # Compile outside the timings.
    for size, budget in BUDGETS.items():
        for variant in "ac":  # Loose and tight capacity.
            name = f"lot-sizing-{size}-{variant}"
            work, problem = f"Lot sizing with PM, `{name}`", instances.get(name).problem()
            yield race(work, problem, budget)
            if problem.periods == 52:
                yield proof(work, problem)
    yield from tenfold()


if __name__ == "__main__":
    report(measure())
