"""``prodmaint opportunistic``"""

from typing import Annotated, Literal

import typer

from prodmaint import Result
from prodmaint.cli import _flags
from prodmaint.cli._groups import with_groups
from prodmaint.cli._run import Run


@with_groups
def command(
    components: Annotated[
        str,
        typer.Argument(
            help="Columns: component, shape, scale, pm_cost (a sum, without downtime) or "
            "pm_cost_rate, repair_cost; optionally age."
        ),
    ],
    jobs: Annotated[
        str,
        typer.Argument(
            help="Columns: job, duration; optionally quantity. In the order of running."
        ),
    ],
    downtime_cost: _flags.DowntimeCost,
    pm_duration: Annotated[float, typer.Option(help="Of a stop: in hours, or in --time-unit.")],
    costs: Annotated[
        str | None,
        typer.Option(
            metavar="TABLE", help="Columns: component, pm_cost or pm_cost_rate, repair_cost."
        ),
    ] = None,
    unit: _flags.Unit = None,
    horizon: Annotated[
        float | None, typer.Option(help="Count costs up to this hour, not the last job's end.")
    ] = None,
    method: Annotated[
        Literal["exact", "paper", "advance", "postpone"],
        typer.Option(help="The optimum, or a rule that sees one job ahead."),
    ] = "exact",
    epsilon: Annotated[float, typer.Option(help="The paper's grouping; 0 for none.")] = 0.15,
    tail: _flags.TailOrGuarded = "paper",
    time_limit: _flags.TimeLimit = _flags.DEFAULT_SECONDS,
    seed: Annotated[int, typer.Option(help="Of --simulate. No method here is random.")] = 0,
    *,
    valuing: _flags.Valuing,
    runs: _flags.SimulationRuns = None,
    calendar: _flags.Calendar,
    reading: _flags.Reading,
    output: _flags.Output,
) -> None:
    """Choose which components to maintain in the breaks between jobs."""
    run = Run("opportunistic", locals(), for_search=["epsilon"], for_simulation=["runs"])
    from prodmaint.opportunistic import Plan, Problem, solve

    def replan(problem: Problem) -> Result[Plan]:
        return solve(problem, method=method, epsilon=epsilon, time_limit=run.seconds)

    run.send(run.search(solve, method=method, epsilon=epsilon, seed=seed), replan=replan)
