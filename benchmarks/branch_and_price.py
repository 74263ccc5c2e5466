"""The big-M program is an easy peer, so here the peer is our own tight formulation on HiGHS. Both
sides are the whole of `solve`, with the same heuristics and so the same first plan. The peer only
skips branch and price, whose own side falls back on HiGHS too if it gives up. A proof is stopped
after 30 s. The plants are G53 and G57, without PM, and those of two sizes in [the
library](instances.md).
"""

import math
from collections.abc import Iterator
from functools import partial
from unittest.mock import patch

from benchmarks import public
from benchmarks.harness import Measurement, Pair, Table, report, timed
from prodmaint import instances, lotsizing
from prodmaint.lotsizing import _stages

PATIENCE = 30


def measure() -> Iterator[Measurement]:
    plants = {name: public.plant(name) for name in public.PROVED}
    own = (each for each in instances.catalogue("lot-sizing") if each.size in ("6x12", "10x20"))
    plants |= {each.name: each.problem() for each in own}
    lotsizing.solve(plants["G53"], time_limit=2)  # Compile outside the timings.
    solves = [partial(lotsizing.solve, plant, time_limit=PATIENCE) for plant in plants.values()]
    ours = list(map(timed, solves))
    with patch.object(_stages, "_MOST_BRANCHED", 0):
        theirs = list(map(timed, solves))
    pairs = list(zip(ours, theirs, strict=True))
    proved = [pair for pair in pairs if all(result.status == "optimal" for result, _ in pair)]
    agree = all(math.isclose(a.objective, b.objective, rel_tol=1e-8) for (a, _), (b, _) in proved)
    seconds = [sum(each for _, each in side) for side in (ours, theirs)]
    counts = [sum(result.status == "optimal" for result, _ in side) for side in (ours, theirs)]
    columns = {
        title: [f"{s:.1f}" if r.status == "optimal" else f"a gap of {r.gap:.2%}" for r, s in side]
        for title, side in (("With it (s)", ours), ("Without (s)", theirs))
    }
    yield Measurement(
        f"Lot sizing, the proofs of {len(plants)} plants",
        "the tight formulation on HiGHS",
        "the same optima, in less time in all",
        f"{counts[0]} proved in {seconds[0]:.0f} s, against {counts[1]} in {seconds[1]:.0f} s; "
        f"sooner on {sum(a < b for (_, a), (_, b) in proved)} of the {len(proved)} that both prove",
        agree and seconds[0] < seconds[1],
        Pair(*seconds),
        Table.of({"Plant": plants} | columns),
    )


if __name__ == "__main__":
    report(measure())
