"""``prodmaint window``"""

from typing import Annotated, Literal

import typer

from prodmaint.cli import _flags
from prodmaint.cli._run import Run


def command(
    components: Annotated[
        str,
        typer.Argument(
            help="Columns: component, shape, scale, repair_cost_rate, repair_duration, "
            "pm_cost_rate, pm_duration, disassembly_duration; optionally after, age."
        ),
    ],
    horizon: Annotated[float, typer.Option(help="The operating hours to plan for.")],
    downtime_cost: _flags.DowntimeCost,
    disassembly_cost: Annotated[float, typer.Option(help="For each hour of disassembly.")],
    unit: _flags.Unit = None,
    window: Annotated[float | None, typer.Option(metavar="W", help="Evaluate this window.")] = None,
    method: Annotated[
        Literal["window", "planned-only", "two-windows", "intervals", "joint"],
        typer.Option(help="What to tune: joint is two windows and every interval."),
    ] = "window",
    runs: _flags.Runs = None,
    time_limit: _flags.TimeLimit = _flags.DEFAULT_SECONDS,
    seed: _flags.Seed = 0,
    plan: _flags.Plan = None,
    simulate: _flags.Simulate = False,
    start: _flags.Start = None,
    shifts: _flags.Shifts = None,
    closed: _flags.Closed = None,
    time_zone: _flags.TimeZone = None,
    column: _flags.Column = None,
    ignore: _flags.Ignore = None,
    where: _flags.Where = None,
    time_unit: _flags.TimeUnit = None,
    date_order: _flags.DateOrder = None,
    encoding: _flags.Encoding = None,
    as_json: _flags.Json = False,
    out: _flags.Out = None,
    force: _flags.Force = False,
) -> None:
    """Choose how far to bring PM forward when a machine of many components stops anyway."""
    run = Run("timewindow", locals(), "window")
    from prodmaint.timewindow import evaluate, solve

    if window is None:
        run.send(run.search(solve, method=method, **run.sampling))
    else:
        run.send(evaluate(run.problem, window, **run.sampling))
