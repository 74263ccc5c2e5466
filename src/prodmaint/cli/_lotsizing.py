"""``prodmaint lot-sizing``"""

from typing import Annotated, Literal

import typer

from prodmaint import InvalidInputError, Result
from prodmaint.cli import _flags
from prodmaint.cli._groups import UNLISTED, with_groups
from prodmaint.cli._run import Run


@with_groups
def command(
    items: Annotated[
        str,
        typer.Argument(
            help="Columns: item, setup_cost, holding_cost; optionally unit_cost, unit_time, "
            "setup_time, stock."
        ),
    ],
    demand: Annotated[
        str,
        typer.Argument(
            help="Columns: period, then one for each item. Or item, then one for each period. "
            "Or order lines: item, date, quantity."
        ),
    ],
    capacity: Annotated[
        float | None, typer.Option(help="Of each period, unless demand has such a column.")
    ] = None,
    period: Annotated[
        Literal["day", "week", "month"] | None,
        typer.Option(help="The length of a period. Dates are grouped into these."),
    ] = None,
    lifetime: Annotated[
        _flags.Kind | None, typer.Option(help="Weibull if only the rest is given.")
    ] = None,
    shape: Annotated[float | None, typer.Option(help="Of the lifetime.")] = None,
    scale: Annotated[float | None, typer.Option(help="Of the lifetime, in periods.")] = None,
    fit: _flags.Fit = None,
    pm_cost: Annotated[float | None, typer.Option(help="Of one PM.")] = None,
    repair_cost: Annotated[float | None, typer.Option(help="Of one repair.")] = None,
    pm_capacity: Annotated[float | None, typer.Option(help="That one PM takes.")] = None,
    repair_capacity: Annotated[float | None, typer.Option(help="That one repair takes.")] = None,
    age: Annotated[
        float | None,
        typer.Option(help="The periods since the last PM. Without it, a PM opens period 1."),
    ] = None,
    tail: _flags.TailOrGuarded = "paper",
    service: Annotated[
        float | None,
        typer.Option(
            metavar="LEVEL", help="The chance, such as 0.95, that each period's lots fit."
        ),
    ] = None,
    method: Annotated[
        Literal["free", "cyclic"],
        typer.Option("--method", "--calendar", help="The PM calendars to choose from."),
    ] = "free",
    cycle: Annotated[
        int | None, typer.Option(metavar="K", help="Evaluate a PM every K periods.")
    ] = None,
    time_limit: _flags.TimeLimit = _flags.DEFAULT_SECONDS,
    seed: _flags.Seed = 0,
    *,
    valuing: _flags.Valuing,
    runs: _flags.SimulationRuns = None,
    # A script may give all commands the same calendar. This one says that it has no use for it.
    calendar: Annotated[_flags.Calendar, UNLISTED],
    reading: _flags.Reading,
    output: _flags.Output,
) -> None:
    """Choose lot sizes and the periods for PM, on one machine."""
    run = Run("lotsizing", locals(), choice="cycle", for_simulation=["runs"])
    from prodmaint.lotsizing import Plan, Problem, cyclic_calendar, evaluate, solve

    if cycle is not None and run.problem.maintenance is None:
        raise InvalidInputError("cycle", cycle, "come with a lifetime and the maintenance costs")

    def find(problem: Problem, time_limit: float | None) -> Result[Plan]:
        if cycle is None:
            return solve(problem, method=method, seed=seed, time_limit=time_limit)
        return evaluate(problem, cyclic_calendar(problem, cycle), seed=seed, time_limit=time_limit)

    def replan(problem: Problem) -> Result[Plan]:
        # The answer may plan twice more, and needs the rest of its time for the comparisons.
        return find(problem, run.spare_seconds and run.spare_seconds / 3)

    run.send(run.search(find), replan=replan)
