"""The shops are the first three of all twelve sizes in {cite:t}`taillard1993`, without PM. The
default search has one run with seed 0, on two cores, and 15 ms for each operation: from 1.5 s to
150 s. The peer is the iterated greedy of Fernandez-Viagas and Framinan, as the means that
`librallu/dogs-pfsp` lists for the same time on another machine. The best known makespans are listed
in `TimefoldAI/timefold-solver-benchmarks`.
"""

from collections.abc import Iterator

from benchmarks import flowshop_taillard as taillard
from benchmarks import public
from benchmarks.harness import Measurement, Pair, Table, percent, report, tally
from prodmaint import flowshop

SECONDS_PER_OPERATION = 0.015


def measure() -> Iterator[Measurement]:
    shops = public.table("flowshop/taillard").groupby(["jobs", "machines"]).head(3)
    flowshop.solve(taillard.instance(51), time_limit=1)
    shops = shops.assign(
        ours=[
            flowshop.solve(
                taillard.generated(jobs, machines, seed),
                time_limit=SECONDS_PER_OPERATION * jobs * machines,
            ).objective
            for jobs, machines, seed in shops[["jobs", "machines", "seed"]].to_numpy().tolist()
        ]
    )
    columns = ["ours", "igbob_30_mean"]
    above = 100 * (shops[columns].div(shops["best_known"], axis=0) - 1)
    sizes = above.groupby([shops["jobs"], shops["machines"]]).mean().map("{:.2f}".format)
    ours, theirs = (percent(shops[column], shops["best_known"]) for column in columns)
    yield Measurement(
        f"Makespan, {len(shops)} Taillard shops, 15 ms an operation",
        "a published iterated greedy",
        "a lower mean",
        tally(*(shops[column] for column in columns)),
        ours < theirs,
        Pair(ours, theirs, "%", elsewhere=True),
        Table.of(
            {
                "Jobs × machines": [f"{jobs} × {machines}" for jobs, machines in sizes.index],
                "Ours, % above the best known": sizes["ours"],
                "Theirs †": sizes["igbob_30_mean"],
            }
        ),
    )


if __name__ == "__main__":
    report(measure())
