"""Each of the paper's Orders 1 to 7 is drawn anew for each of its six scenarios, and the 27 cost
settings take turns. No setting of ours was chosen on these draws. `solve` has its defaults, and so
no time limit.
"""

from collections.abc import Iterator
from functools import partial
from itertools import product
from statistics import median

from benchmarks.harness import Measurement, Table, report, timed
from prodmaint import singlemachine
from prodmaint.papers import hoyningen2015 as paper

SEED = 2026


def measure() -> Iterator[Measurement]:
    cases = list(product(paper.SCENARIOS, range(1, paper.PUBLISHED_ORDER)))
    problems = [
        paper.instances(order, scenario, seed=SEED, draw=n + 1)[5 * n % len(paper.SETTINGS)]
        for n, (scenario, order) in enumerate(cases)
    ]
    singlemachine.solve(problems[0], runs=100)  # Compile outside the timings.
    runs = [timed(partial(singlemachine.solve, problem)) for problem in problems]
    gaps, longest = [100 * result.gap for result, _ in runs], max(seconds for _, seconds in runs)
    by_scenario = {
        f"Scenario {wanted}": [
            gap for gap, case in zip(gaps, cases, strict=True) if case[0] == wanted
        ]
        for wanted in paper.SCENARIOS
    }
    columns = {"Median": map(median, by_scenario.values()), "Most": map(max, by_scenario.values())}
    yield Measurement(
        f"Single machine, {len(cases)} orders of 100 jobs",
        "its own bound",
        "a simulated cost at most 1.5 % above it in the median, within 30 s each",
        f"a median of {median(gaps):.2f} % and at most {max(gaps):.1f} %, in up to {longest:.1f} s",
        median(gaps) <= 1.5 and longest <= 30,
        table=Table.of({"Gap to the bound (%)": by_scenario} | columns, decimals=2),
    )


if __name__ == "__main__":
    report(measure())
