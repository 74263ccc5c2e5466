"""The flags that several commands share: single ones, and groups that a command takes whole."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Literal

import typer

from prodmaint.cli._call import Call
from prodmaint.cli._groups import Group

DEFAULT_SECONDS = 60.0

Kind = Literal["weibull", "gamma", "lognormal"]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Force = Annotated[bool, typer.Option("--force", help="Replace files that exist.")]
Fit = Annotated[
    str | None,
    typer.Option(
        metavar="FILE",
        help="A fits.csv or ages.csv, in place of --shape and --scale. Its rows are in series.",
    ),
]
Unit = Annotated[
    str | None, typer.Option(metavar="NAME", help="Plan only the components of this unit.")
]
TimeLimit = Annotated[
    float,
    typer.Option(metavar="SECONDS", help="Then go on with the best plan and the runs so far."),
]
Seed = Annotated[int, typer.Option(help="Of the random numbers.")]
Runs = Annotated[int | None, typer.Option(help="Simulated runs behind an estimate.")]
SimulationRuns = Annotated[int | None, typer.Option(help="Of --simulate; 10,000 by default.")]
DowntimeCost = Annotated[float, typer.Option(help="For each hour of a stop, or each --time-unit.")]
_ONGOING = "ongoing plans as if work goes on after the horizon; paper ends there."
Tail = Annotated[Literal["paper", "ongoing"], typer.Option(help=_ONGOING)]
TailOrGuarded = Annotated[
    Literal["paper", "guarded", "ongoing"],
    typer.Option(help=f"{_ONGOING} guarded only charges for the wear that is left."),
]
Shifts = Annotated[
    list[str] | None,
    typer.Option(
        metavar="DAYS HOURS",
        help='When the plant works: "Mon-Fri 06:00-22:00" or 9am-5pm. Several add up.',
    ),
]
Closed = Annotated[
    list[str] | None,
    typer.Option(metavar="DATE", help="A day without work, or FIRST..LAST. May be repeated."),
]


@dataclass(frozen=True)
class Valuing(Group):
    """What to do with a plan, besides finding it."""

    plan: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Value this plan beside the best. It is laid out as plan.csv."
        ),
    ] = None
    simulate: Annotated[
        bool,
        typer.Option("--simulate", help="Run the plan against drawn failures; give the spread."),
    ] = False


@dataclass(frozen=True)
class Calendar(Group):
    """When the plant works."""

    start: Annotated[
        str | None,
        typer.Option(metavar="DATETIME", help="When the plan begins. Its times are then dates."),
    ] = None
    shifts: Shifts = None
    closed: Closed = None
    time_zone: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Such as Europe/Berlin, whose clocks change, or a fixed UTC+3."
        ),
    ] = None


@dataclass(frozen=True)
class Reading(Group):
    """How to read the tables."""

    column: Annotated[
        list[str] | None,
        typer.Option(metavar="ROLE=TITLE", help="This column is that one. May be repeated."),
    ] = None
    ignore: Annotated[
        list[str] | None,
        typer.Option(metavar="TITLE", help="Leave this column out. May be repeated."),
    ] = None
    where: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TITLE=A,B", help="Keep only the rows with one of these. May be repeated."
        ),
    ] = None
    time_unit: Annotated[
        Literal["minutes", "hours", "days"] | None,
        typer.Option(
            help="Into which dates, durations and columns with a unit are turned. Times in flags "
            "are in it."
        ),
    ] = None
    date_order: Annotated[
        Literal["dmy", "mdy", "ymd"] | None,
        typer.Option(help="Where the file's own dates do not settle it."),
    ] = None
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Of CSV files, such as cp1250. Found if left out."),
    ] = None


@dataclass(frozen=True)
class Output(Group):
    """Where the answer goes."""

    as_json: Json = False
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Save the plan, a report, and the settings and tables."),
    ] = None
    force: Force = False
    call: Call = field(kw_only=True)
    """No flag: all that the command was given, to be saved with the answer."""
