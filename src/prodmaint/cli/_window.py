"""``prodmaint window``"""

from typing import Annotated, Any, Literal

import typer

from prodmaint.cli._planning import (
    DEFAULT_SECONDS,
    Delivery,
    DowntimeCost,
    Encoding,
    Force,
    Json,
    Out,
    Runs,
    Seed,
    TimeLimit,
)


def window(
    components: Annotated[
        str,
        typer.Argument(
            help="Columns: component, shape, scale, repair_cost_rate, repair_duration, "
            "pm_cost_rate, pm_duration, disassembly_duration; optionally after."
        ),
    ],
    horizon: Annotated[float, typer.Option(help="The operating hours to plan for.")],
    downtime_cost: DowntimeCost,
    disassembly_cost: Annotated[float, typer.Option(help="For each hour of disassembly.")],
    window: Annotated[float | None, typer.Option(metavar="W", help="Evaluate this window.")] = None,
    method: Annotated[
        Literal["window", "planned-only", "two-windows", "intervals", "joint"],
        typer.Option(help="What to tune: joint is two windows and every interval."),
    ] = "window",
    runs: Runs = None,
    time_limit: TimeLimit = DEFAULT_SECONDS,
    seed: Seed = 0,
    encoding: Encoding = None,
    as_json: Json = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Choose how far to bring PM forward when a machine of many components stops anyway."""
    from prodmaint.io.timewindow import answer, read
    from prodmaint.timewindow import evaluate, solve

    delivery = Delivery(as_json, out, force, components)
    problem = read(
        components,
        horizon=horizon,
        downtime_cost=downtime_cost,
        disassembly_cost=disassembly_cost,
        encoding=encoding,
    )
    options: dict[str, Any] = {"seed": seed} | ({} if runs is None else {"runs": runs})
    if window is None:
        result = solve(problem, method=method, time_limit=delivery.left(time_limit), **options)
    else:
        result = evaluate(problem, window, **options)
    delivery.send(answer(problem, result))
