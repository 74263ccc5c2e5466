"""``prodmaint flowshop``"""

import csv
from typing import Annotated, Literal

import typer

from prodmaint.cli import _flags
from prodmaint.cli._groups import with_groups
from prodmaint.cli._run import Run


@with_groups
def command(
    jobs: Annotated[
        str,
        typer.Argument(
            help="Columns: job, one for each machine in line order; for tardiness also due, "
            "and optionally tardiness_cost; for profit both, with unit_cost and unit_value; with "
            "times for one piece, quantity; for jobs that have started, under_way. Or a text file "
            "in Taillard's format."
        ),
    ],
    machines: Annotated[
        str | None,
        typer.Option(
            metavar="TABLE",
            help="Columns: machine, shape, scale, threshold, pm_duration, pm_cost, "
            "replacement_duration, replacement_cost; optionally cycles_per_life, age, pms, "
            "residual_age, and for --simulate repair_duration, repair_cost.",
        ),
    ] = None,
    jobs_as: Annotated[
        Literal["rows", "columns", "operations"] | None,
        typer.Option(
            help="Where the jobs stand, in a table or in a text file's lines. With operations, "
            "a row has job, machine and duration, and optionally step."
        ),
    ] = None,
    policy: Annotated[
        Literal["aperiodic", "periodic"],
        typer.Option(help="Stop at the reliability threshold, or at equal intervals."),
    ] = "aperiodic",
    objective: Annotated[
        Literal["profit", "makespan", "tardiness"],
        typer.Option(help="What to optimise. tardiness is the cost of lateness and maintenance."),
    ] = "profit",
    tail: _flags.Tail = "paper",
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
    seed: _flags.Seed = 0,
    *,
    valuing: _flags.Valuing,
    runs: _flags.SimulationRuns = None,
    calendar: _flags.Calendar,
    reading: _flags.Reading,
    output: _flags.Output,
) -> None:
    """Order the jobs of a line of machines that wear and are maintained."""
    if time_limit is None and method == "exact":
        time_limit = _flags.DEFAULT_SECONDS
    run = Run("flowshop", locals(), choice="sequence", for_simulation=["runs"])
    from prodmaint.flowshop import evaluate, solve

    if sequence is not None:
        names = next(csv.reader([" ".join(sequence.splitlines())], skipinitialspace=True))
        run.send(evaluate(run.problem, [name.strip() for name in names]))
    else:
        run.send(run.search(solve, method=method, seed=seed))
