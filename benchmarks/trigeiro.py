"""The plants are those of {cite:t}`trigeiro1989`, with set-up times and without PM. The peer is the
plain big-M program on the same HiGHS, as `formulation="paper"` builds it. Our annealing has two
cores, and either side branches on one. The *least seen* is the cheapest plan that we knew of
before the annealing; none is proved best. We looked at these plants while choosing its
temperatures, and at G53 and G57 while building the branch and price.

A mean leaves out each plant for which the peer has no plan, and a curve each time at which a plan
is missing. A proof is stopped after 90 s.
"""

import math
from collections.abc import Iterator
from functools import partial

from benchmarks import public
from benchmarks.harness import Measurement, Pair, Table, percent, report, tally, timed
from prodmaint import NoPlanError, lotsizing

LIMITS, PATIENCE = (1, 3, 15), 90


def measure() -> Iterator[Measurement]:
    plants = [public.plant(name) for name in public.TIGHT]
    lotsizing.solve(plants[0], time_limit=1)
    yield from tight(plants)
    yield from map(proof, public.PROVED)


def cost(plant: lotsizing.Problem, limit: float, formulation: str = "tight") -> float:
    try:
        return round(lotsizing.solve(plant, formulation=formulation, time_limit=limit).objective, 1)
    except NoPlanError:
        return math.inf


def tight(plants: list[lotsizing.Problem]) -> Iterator[Measurement]:
    seen = [least for _, least in public.TIGHT.values()]
    ours, plain = (
        {limit: [cost(plant, limit, form) for plant in plants] for limit in LIMITS}
        for form in ("tight", "paper")
    )
    first, soon, late = LIMITS
    work = f"Lot sizing, {len(plants)} tight plants"
    planned = [sum(map(math.isfinite, side[first])) for side in (ours, plain)]
    yield Measurement(
        f"{work}, {first} s",
        "the big-M program",
        "a plan for each",
        f"plans for {planned[0]}, against {planned[1]}",
        planned[0] == len(plants),
    )
    shared = [n for n, found in enumerate(plain[late]) if found < math.inf]
    levels = (
        percent([found[n] for n in shared], [seen[n] for n in shared])
        for found in (ours[soon], plain[late])
    )
    yield Measurement(
        f"{work}, {soon} s",
        f"the big-M program at {late} s",
        "never more",
        tally(ours[soon], plain[late]),
        all(one <= other for one, other in zip(ours[soon], plain[late], strict=True)),
        Pair(*levels, "%"),
    )
    columns = {f"Ours, {limit} s": ours[limit] for limit in LIMITS}
    columns |= {f"Big-M, {late} s": plain[late], "Least seen": seen}
    yield Measurement(
        f"{work}, {late} s",
        "the least seen",
        "never more",
        tally(ours[late], seen),
        all(one <= other for one, other in zip(ours[late], seen, strict=True)),
        Pair(percent(ours[late], seen), 100, "%"),
        Table.of({"Plant": public.TIGHT} | columns, decimals=1),
        {
            name: [(t, percent(side[t], seen) - 100) for t in LIMITS if max(side[t]) < math.inf]
            for name, side in (("prodmaint", ours), ("Big-M program", plain))
        },
    )


def proof(name: str) -> Measurement:
    solve = partial(lotsizing.solve, public.plant(name), time_limit=PATIENCE)
    (result, ours), (peer, theirs) = timed(solve), timed(partial(solve, formulation="paper"))
    proved = result.status == "optimal" and math.isclose(result.objective, public.PROVED[name][1])
    unproved = peer.status != "optimal"
    return Measurement(
        f"Lot sizing, the proof of {name}",
        "the big-M program, stopped unproved" if unproved else "the big-M program",
        "3 times sooner",
        f"{result.objective:,.0f} is {result.status} after {ours:.1f} s; "
        f"{peer.objective:,.0f} is {peer.status} after {theirs:.1f} s",
        proved and 3 * ours <= theirs,
        Pair(ours, theirs, "s"),
    )


if __name__ == "__main__":
    report(measure())
