"""The shops have no PM, and times of 1 to 99. Their due dates are uniform between two shares of
52 (jobs + machines), which is about the makespan. We chose no setting on these shops, but did so on
others of the same recipe. The default search has two cores and seed 0. Its peer is the plain
annealing above, on one core; two shops run side by side.

The bounds are in per cent of our tardiness. The plain one assigns the jobs to positions, each
behind the shortest jobs of a machine.
"""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context

from benchmarks import flowshop_annealing as plain
from benchmarks.harness import Measurement, Pair, Table, percent, report, tally
from prodmaint import flowshop

LIMIT, SEED = 20, 2026
SIZES = ((100, 20), (120, 10), (200, 15), (300, 25), (500, 10))
DUE_DATES = ((0.5, 0.9), (0.3, 0.9), (0.2, 0.7), (0.1, 0.5))


def measure() -> Iterator[Measurement]:
    recipes = [(*size, *dates, SEED) for size, dates in product(SIZES, DUE_DATES)]
    shops = [plain.fresh_shop(*recipe) for recipe in recipes]
    flowshop.solve(shops[0], time_limit=1)
    results = [flowshop.solve(shop, time_limit=LIMIT) for shop in shops]
    ours = [plain.tardiness(s, r.plan.sequence) for s, r in zip(shops, results, strict=True)]
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        theirs = list(pool.map(annealed, recipes))
    ratios = [one / other for one, other in zip(ours, theirs, strict=True)]
    bounds, assigned = (
        [100 * bound / cost for bound, cost in zip(side, ours, strict=True)]
        for side in ([-each.bound for each in results], map(plain.assignment_bound, shops))
    )
    names = ["{} × {}, due at {} to {}".format(*recipe) for recipe in recipes]
    columns = {"Ours": ours, "Annealing": theirs, "Our bound": bounds, "Plain bound": assigned}
    yield Measurement(
        f"Total tardiness, {len(shops)} fresh shops, {LIMIT} s",
        "plain annealing",
        "2 % less on average, and never 0.5 % more",
        f"{100 - percent(ours, theirs):.1f} % less on average; {tally(ours, theirs)}",
        percent(ours, theirs) <= 98 and max(ratios) <= 1.005,
        Pair(percent(ours, theirs), 100, "%"),
        Table.of({"Shop": names} | columns),
    )
    yield Measurement(
        f"The bound on those {len(shops)} shops",
        "a plain assignment",
        "never lower",
        f"{min(bounds):.0f} to {max(bounds):.0f} % of the tardiness, against {min(assigned):.0f} "
        f"to {max(assigned):.0f} %",
        all(one >= other - 1e-3 for one, other in zip(bounds, assigned, strict=True)),
    )


def annealed(recipe: tuple[int, int, float, float, int], seed: int = 0) -> float:
    shop = plain.fresh_shop(*recipe)
    for _ in range(2):  # The peer compiles in its first run.
        plain.anneal(shop, 0.1)
    return plain.tardiness(shop, plain.anneal(shop, LIMIT, seed))


if __name__ == "__main__":
    report(measure())
