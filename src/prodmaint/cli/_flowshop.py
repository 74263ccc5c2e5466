"""``prodmaint flowshop``"""

import csv
from typing import Annotated, Literal

import typer

from prodmaint.cli._planning import DEFAULT_SECONDS, Delivery, Encoding, Force, Json, Out, Seed


def flowshop(
    jobs: Annotated[
        str,
        typer.Argument(
            help="Columns: job, one for each machine in line order; for profit also due, "
            "unit_cost, unit_value, tardiness_cost."
        ),
    ],
    machines: Annotated[
        str | None,
        typer.Option(
            metavar="TABLE",
            help="Columns: machine, shape, scale, threshold, pm_duration, pm_cost, "
            "replacement_duration, replacement_cost; optionally cycles_per_life.",
        ),
    ] = None,
    policy: Annotated[
        Literal["aperiodic", "periodic"],
        typer.Option(help="Stop at the reliability threshold, or at equal intervals."),
    ] = "aperiodic",
    objective: Annotated[
        Literal["profit", "makespan"], typer.Option(help="What to optimise.")
    ] = "profit",
    method: Annotated[
        Literal["auto", "exact", "greedy", "icsa", "ga"],
        typer.Option(help="auto proves small shops and searches large ones."),
    ] = "auto",
    sequence: Annotated[
        str | None, typer.Option(metavar="J1,J2,...", help="Evaluate this order of the jobs.")
    ] = None,
    age_reduction: Annotated[
        float, typer.Option(help="The share of a cycle that its PM leaves behind as age.")
    ] = 0.1,
    hazard_increase: Annotated[
        float, typer.Option(help="What each PM adds to the hazard's factor.")
    ] = 0.1,
    accumulate: Annotated[bool, typer.Option(help="Let the wear of PMs pile up (Eq. 2).")] = False,
    floor_cycles: Annotated[bool, typer.Option(help="Round cycles down to whole numbers.")] = True,
    time_limit: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help="Search this long. By default exact gets a minute, the others a fixed effort.",
        ),
    ] = None,
    seed: Seed = 0,
    encoding: Encoding = None,
    as_json: Json = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Order the jobs of a line of machines that wear and are maintained."""
    from prodmaint.flowshop import evaluate, solve
    from prodmaint.io.flowshop import answer, read

    delivery = Delivery(as_json, out, force, jobs, machines)
    problem = read(
        jobs,
        machines,
        policy=policy,
        objective=objective,
        age_reduction=age_reduction,
        hazard_increase=hazard_increase,
        accumulate=accumulate,
        floor_cycles=floor_cycles,
        encoding=encoding,
    )
    if sequence is not None:
        names = next(csv.reader([" ".join(sequence.splitlines())], skipinitialspace=True))
        result = evaluate(problem, [name.strip() for name in names])
    else:
        if time_limit is None and method == "exact":
            time_limit = DEFAULT_SECONDS
        seconds = None if time_limit is None else delivery.left(time_limit)
        result = solve(problem, method=method, time_limit=seconds, seed=seed)
    delivery.send(answer(problem, result))
