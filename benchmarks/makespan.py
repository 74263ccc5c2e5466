"""The shops are the first of six sizes in {cite:t}`vallada2015`, without PM. The default search has
two cores and seed 0, and iterated greedy one core. The best known values are listed in
`fontanf/shopschedulingsolver`. Longer runs elsewhere may have lowered them, so a result below the
list is no claim to a record. We looked at these shops while choosing the beam's five weights of
idle time.
"""

from collections.abc import Iterator

from benchmarks import public
from benchmarks.harness import Measurement, Pair, Table, percent, report, tally
from prodmaint import flowshop

LIMITS = (1, 5, 30)


def measure() -> Iterator[Measurement]:
    best = public.best_known("vrf")
    shops = [public.shop(name) for name in best]
    flowshop.solve(shops[0], time_limit=1)
    found, curves = {}, {}
    for name, method in ("prodmaint", "auto"), ("Iterated greedy", "greedy"):
        for limit in LIMITS:
            found[method] = [
                flowshop.solve(shop, method=method, time_limit=limit).objective for shop in shops
            ]
            curves.setdefault(name, []).append((limit, percent(found[method], best.values()) - 100))
    ours = found["auto"]
    yield Measurement(
        f"Makespan, {len(shops)} hard shops, {LIMITS[-1]} s",
        "the best known",
        "on average within 1 %",
        tally(ours, best.values()),
        percent(ours, best.values()) <= 101,
        Pair(percent(ours, best.values()), 100, "%", elsewhere=True),
        Table.of(
            {
                "Shop": best,
                "Ours": ours,
                "Iterated greedy": found["greedy"],
                "Best †": best.values(),
            }
        ),
        curves,
    )


if __name__ == "__main__":
    report(measure())
