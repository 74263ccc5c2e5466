"""``prodmaint single-machine``"""

from typing import Annotated, Any, Literal

import typer

from prodmaint.cli._planning import (
    DEFAULT_SECONDS,
    Delivery,
    Encoding,
    Force,
    Json,
    Kind,
    Out,
    Runs,
    Seed,
    TimeLimit,
)


def single_machine(
    jobs: Annotated[str, typer.Argument(help="Columns: job, duration.")],
    shape: Annotated[float, typer.Option(help="Of the machine's lifetime.")],
    scale: Annotated[float, typer.Option(help="Of the lifetime, in the jobs' unit of time.")],
    pm_duration: Annotated[float, typer.Option(help="Of one PM.")],
    pm_cost: Annotated[float, typer.Option(help="Of one PM.")],
    repair_duration: Annotated[float, typer.Option(help="Of one repair.")],
    repair_cost: Annotated[float, typer.Option(help="Of one repair.")],
    lateness_cost: Annotated[
        float, typer.Option(help="For each unit of time that the order is late.")
    ],
    lifetime: Annotated[Kind, typer.Option(help="The kind of lifetime.")] = "weibull",
    rule: Annotated[
        Literal["best", "spt", "lpt", "ffd", "random", "given"],
        typer.Option(help="How to order the jobs."),
    ] = "best",
    interval: Annotated[
        float | None, typer.Option(metavar="TAU", help="Evaluate this PM interval.")
    ] = None,
    runs: Runs = None,
    time_limit: TimeLimit = DEFAULT_SECONDS,
    seed: Seed = 0,
    encoding: Encoding = None,
    as_json: Json = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Order jobs and place PM on one machine, where a failure restarts the job."""
    from prodmaint.io.singlemachine import answer, read
    from prodmaint.singlemachine import evaluate, solve

    delivery = Delivery(as_json, out, force, jobs)
    problem = read(
        jobs,
        lifetime=lifetime,
        shape=shape,
        scale=scale,
        pm_duration=pm_duration,
        pm_cost=pm_cost,
        repair_duration=repair_duration,
        repair_cost=repair_cost,
        lateness_cost=lateness_cost,
        encoding=encoding,
    )
    options: dict[str, Any] = {"rule": rule, "seed": seed} | (
        {} if runs is None else {"runs": runs}
    )
    if interval is None:
        result = solve(problem, time_limit=delivery.left(time_limit), **options)
    else:
        result = evaluate(problem, interval, **options)
    delivery.send(answer(problem, result))
