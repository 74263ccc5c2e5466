"""`flowshop.Evaluator` is timed beside `flowshop.evaluate` on the same 200 random sequences of the
paper's example, which has 10 jobs on 5 machines with PM. Each time is the best of five rounds. A
single call takes the jobs' names, and a batch takes an array of their positions.
"""

from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Measurement, Pair, best_seconds, report
from prodmaint import flowshop, papers

SEQUENCES = 200


def measure() -> Iterator[Measurement]:
    """Yield each target's measurement."""
    problem, random = papers.chen2015.example(), np.random.default_rng(0)
    orders = np.array([random.permutation(len(problem.jobs)) for _ in range(SEQUENCES)])
    names = [[problem.jobs[n].name for n in order] for order in orders]
    value = flowshop.Evaluator(problem)
    works = {
        "evaluate": lambda: [flowshop.evaluate(problem, each).objective for each in names],
        "one sequence at a time": lambda: list(map(value, names)),
        "many at once": lambda: value.many(orders),
    }
    expected, *found = (work() for work in works.values())
    slow, *times = (seconds / SEQUENCES for seconds in best_seconds(*works.values()))
    for name, values, fast in zip(list(works)[1:], found, times, strict=True):
        yield Measurement(
            f"Flow shop, the objective alone, {name}",
            "`evaluate`, with its timetable",
            "the same values, at least 100 times faster",
            f"{slow / fast:,.0f} times faster ({1e6 * fast:.1f} µs against {1e6 * slow:,.0f} µs)",
            np.allclose(values, expected, rtol=1e-12) and slow >= 100 * fast,
            Pair(1e6 * fast, 1e6 * slow, "µs") if name == "many at once" else None,
        )


if __name__ == "__main__":
    report(measure())
