"""The shops are eight of {cite:t}`vallada2008`, without PM. The default search has two cores and
seed 0. Its peer is plain annealing on one thread: it starts in order of due dates, swaps or moves
one job (three times in four within 12 places), gives a move up once every machine is later and it
cannot be accepted, and cools from 3n to n / 10. A textbook recursion values both sequences.

The best known values are listed in `fontanf/shopschedulingsolver`. We inferred which value belongs
to which file, so a result below the list is no claim to a record. The settings come from other
shops. Where few jobs are late, both searches vary by about 2 % between runs.
"""

from collections.abc import Iterator

from benchmarks import flowshop_annealing as plain
from benchmarks import public
from benchmarks.harness import Measurement, Pair, Table, percent, report, tally
from prodmaint import flowshop

LIMITS = (1, 5, 20)


def measure() -> Iterator[Measurement]:
    best = public.best_known("tardiness")
    shops = [public.shop(name) for name in best]
    flowshop.solve(shops[0], time_limit=1)
    for _ in range(2):  # The peer compiles in its first run.
        plain.anneal(shops[0], 0.1)
    ours, theirs = {}, {}
    for limit in LIMITS:
        ours[limit] = [
            plain.tardiness(shop, flowshop.solve(shop, time_limit=limit).plan.sequence)
            for shop in shops
        ]
        theirs[limit] = [plain.tardiness(shop, plain.anneal(shop, limit)) for shop in shops]
    curves = {
        name: [(limit, percent(found[limit], best.values()) - 100) for limit in LIMITS]
        for name, found in (("prodmaint", ours), ("Plain annealing", theirs))
    }
    ours, theirs = ours[LIMITS[-1]], theirs[LIMITS[-1]]
    work, level = (
        f"Total tardiness, {len(shops)} shops, {LIMITS[-1]} s",
        percent(ours, best.values()),
    )
    yield Measurement(
        work,
        "the listed best",
        "on average no more",
        tally(ours, best.values()),
        level <= 100,
        Pair(level, 100, "%", elsewhere=True),
    )
    yield Measurement(
        work,
        "plain annealing",
        "never more",
        tally(ours, theirs),
        all(one <= other for one, other in zip(ours, theirs, strict=True)),
        Pair(level, percent(theirs, best.values()), "%"),
        Table.of({"Shop": best, "Ours": ours, "Annealing": theirs, "Listed †": best.values()}),
        curves,
    )


if __name__ == "__main__":
    report(measure())
