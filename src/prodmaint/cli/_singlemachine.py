"""``prodmaint single-machine``"""

from typing import Annotated, Literal

import typer

from prodmaint._base import checks
from prodmaint.cli import _flags
from prodmaint.cli._groups import with_groups
from prodmaint.cli._run import Run


@with_groups
def command(
    jobs: Annotated[str, typer.Argument(help="Columns: job, duration; optionally quantity.")],
    pm_duration: Annotated[float, typer.Option(help="Of one PM.")],
    pm_cost: Annotated[float, typer.Option(help="Of one PM.")],
    repair_duration: Annotated[float, typer.Option(help="Of one repair.")],
    repair_cost: Annotated[float, typer.Option(help="Of one repair.")],
    lateness_cost: Annotated[
        float, typer.Option(help="For each unit of time that the order is late.")
    ],
    shape: Annotated[float | None, typer.Option(help="Of the machine's lifetime.")] = None,
    scale: Annotated[
        float | None, typer.Option(help="Of the lifetime, in the jobs' unit of time.")
    ] = None,
    fit: _flags.Fit = None,
    lifetime: Annotated[_flags.Kind, typer.Option(help="The kind of lifetime.")] = "weibull",
    age: Annotated[float, typer.Option(help="The working time since the last PM or repair.")] = 0,
    method: Annotated[
        Literal["best", "sequence", "spt", "lpt", "ffd", "random", "given"],
        typer.Option("--method", "--rule", help="How to order the jobs."),
    ] = "best",
    interval: Annotated[
        float | None, typer.Option(metavar="TAU", help="Evaluate this PM interval.")
    ] = None,
    runs: _flags.Runs = None,
    time_limit: _flags.TimeLimit = _flags.DEFAULT_SECONDS,
    seed: _flags.Seed = 0,
    *,
    tail: _flags.Tail = "paper",
    valuing: _flags.Valuing,
    due: Annotated[
        str | None,
        typer.Option(
            metavar="TIME",
            help="For --simulate: a due time, or with --start a date. It changes no cost.",
        ),
    ] = None,
    calendar: _flags.Calendar,
    reading: _flags.Reading,
    output: _flags.Output,
) -> None:
    """Order jobs and place PM on one machine, where a failure restarts the job."""
    run = Run("singlemachine", locals(), choice="interval", for_simulation=["due"])
    from prodmaint._reader import due_dates, notes_of
    from prodmaint.simulation import RUNS
    from prodmaint.singlemachine import check_restarts, evaluate, solve

    if valuing.simulate:
        check_restarts(run.problem, runs or RUNS)
    if due is not None:
        due_time = due_dates.of_flag(due, notes_of(run.problem), reading.date_order)
        run.simulation_options["due"] = checks.finite("due", due_time)
    if interval is None:
        run.send(run.search(solve, method=method, **run.sampling))
    else:
        run.send(run.value(lambda: evaluate(run.problem, interval, method=method, **run.sampling)))
