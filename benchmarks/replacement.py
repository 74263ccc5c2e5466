"""The opportunistic replacement problem, beside its textbook MILP on the same HiGHS.

Ten parts have fixed lives, and each stop costs 20. We express that with very steep hazards, and
cost our plan again by the problem's own rules. The MILP has a binary for each part and step, and a
covering row for each run of steps as long as a life. Both times include building the model.

The first two rows are of [a public instance](public-data.md). The fresh draws have costs and lives
uniform over its ranges. We knew the first eight when we made the search faster, and not the other
eight. Both sides have the same time limit: 60 s on the public instance, and 10 s on a draw. A side
that has no proof by then counts with the time that it took.
"""

from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from benchmarks import public
from benchmarks import replacement_plain as plain
from benchmarks.harness import Measurement, Pair, Table, report, timed
from prodmaint.opportunistic import solve

# The optimum, by the number of steps.
KNOWN = {100: 615, 125: 762}
SEEDS = *range(2000, 2008), *range(731_900, 731_908)
SECONDS, SECONDS_ON_A_DRAW = 60, 10
PEER = "the textbook MILP"


class Race(NamedTuple):
    cost: float
    proved: bool
    """Whether we proved the plan, and the peer does not contradict that."""
    seconds: float
    peer_seconds: float
    peer_proved: bool

    @property
    def ratio(self) -> float:
        return self.seconds / self.peer_seconds


def measure() -> Iterator[Measurement]:
    solve(plain.drawn(1, 100).problem())  # Load the compiled code.
    parts = public.table("opportunistic/replacement")
    for steps, optimum in KNOWN.items():
        given = plain.Replacement(parts["replacement_cost"].tolist(), parts["life"].tolist(), steps)
        yield on_the_public_instance(given, optimum)
    for steps in KNOWN:
        yield on_fresh_draws(steps)


def race(given: plain.Replacement, limit: float) -> Race:
    result, seconds = timed(lambda: solve(given.problem(), time_limit=limit))
    (peer_cost, peer_proved), peer_seconds = timed(lambda: plain.solve(given, limit))
    cost = given.cost_of(result.plan)
    agree = cost == round(peer_cost) if peer_proved else cost <= peer_cost + 0.5
    return Race(cost, result.status == "optimal" and agree, seconds, peer_seconds, peer_proved)


def on_the_public_instance(given: plain.Replacement, optimum: int) -> Measurement:
    run = race(given, SECONDS)
    right = run.proved and run.cost == optimum
    ending = "" if run.peer_proved else ", without a proof"
    return Measurement(
        work=f"Opportunistic replacement, {given.steps} steps",
        beside=PEER,
        target=f"{optimum} proved in at most half of its time",
        measured=f"{run.cost} {'proved' if run.proved else 'not proved'} in {run.ratio:.2f} of its "
        f"time ({run.seconds:.1f} s against {run.peer_seconds:.1f} s{ending})",
        met=right and run.ratio <= 0.5,
        pair=Pair(run.seconds, run.peer_seconds) if right else None,
    )


def on_fresh_draws(steps: int) -> Measurement:
    runs = [race(plain.drawn(seed, steps), SECONDS_ON_A_DRAW) for seed in SEEDS]
    ratios, proved = [run.ratio for run in runs], sum(run.proved for run in runs)
    total = sum(run.seconds for run in runs) / sum(run.peer_seconds for run in runs)
    columns: dict[str, list[str | float]] = {
        "Seed": [str(seed) for seed in SEEDS],
        "Our cost": [f"{run.cost:.0f}" for run in runs],
        "Our seconds": [run.seconds for run in runs],
        "Our proof": ["yes" if run.proved else "no" for run in runs],
        "The peer's seconds": [run.peer_seconds for run in runs],
        "The peer's proof": ["yes" if run.peer_proved else "no" for run in runs],
        "Ratio": list(ratios),
    }
    return Measurement(
        work=f"Opportunistic replacement, {len(runs)} fresh draws of {steps} steps",
        beside=PEER,
        target="all proved, in at most half of its time in all and at the median",
        measured=f"{proved} proved against its {sum(run.peer_proved for run in runs)}, in "
        f"{total:.2f} of its time in all. The median ratio is "
        f"{median(ratios):.2f} and the largest {max(ratios):.2f}, with "
        f"{sum(ratio > 0.5 for ratio in ratios)} above a half",
        met=proved == len(runs) and max(total, median(ratios)) <= 0.5,
        table=Table.of(dict(columns), decimals=2),
    )


if __name__ == "__main__":
    report(measure())
