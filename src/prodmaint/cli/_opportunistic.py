"""``prodmaint opportunistic``"""

from typing import Annotated, Literal

import typer

from prodmaint.cli._planning import (
    DEFAULT_SECONDS,
    Delivery,
    DowntimeCost,
    Encoding,
    Force,
    Json,
    Out,
    TimeLimit,
)


def opportunistic(
    components: Annotated[
        str,
        typer.Argument(
            help="Columns: component, shape, scale, pm_cost_rate, repair_cost; optionally age."
        ),
    ],
    jobs: Annotated[str, typer.Argument(help="Columns: job, duration. In the order of running.")],
    downtime_cost: DowntimeCost,
    pm_duration: Annotated[float, typer.Option(help="The hours of a stop.")],
    horizon: Annotated[
        float | None, typer.Option(help="Count costs up to this hour, not the last job's end.")
    ] = None,
    method: Annotated[
        Literal["exact", "paper", "advance", "postpone"],
        typer.Option(help="The optimum, or a rule that sees one job ahead."),
    ] = "exact",
    epsilon: Annotated[float, typer.Option(help="The paper's grouping; 0 for none.")] = 0.15,
    tail: Annotated[
        Literal["paper", "guarded"],
        typer.Option(help="guarded charges for components left overdue at the horizon."),
    ] = "paper",
    time_limit: TimeLimit = DEFAULT_SECONDS,
    encoding: Encoding = None,
    as_json: Json = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Choose which components to maintain in the breaks between jobs."""
    from prodmaint.io.opportunistic import answer, read
    from prodmaint.opportunistic import solve

    delivery = Delivery(as_json, out, force, components, jobs)
    problem = read(
        components,
        jobs,
        downtime_cost=downtime_cost,
        pm_duration=pm_duration,
        horizon=horizon,
        tail=tail,
        encoding=encoding,
    )
    result = solve(problem, method=method, epsilon=epsilon, time_limit=delivery.left(time_limit))
    delivery.send(answer(problem, result))
