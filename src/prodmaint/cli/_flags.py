"""The flags that several commands share."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

DEFAULT_SECONDS = 60.0

Kind = Literal["weibull", "gamma", "lognormal"]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Save the plan, a figure and a report here.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace files that exist.")]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Of CSV files, such as cp1250. Found if left out."),
]
Column = Annotated[
    list[str] | None,
    typer.Option(metavar="ROLE=TITLE", help="This column is that one. May be repeated."),
]
Ignore = Annotated[
    list[str] | None, typer.Option(metavar="TITLE", help="Leave this column out. May be repeated.")
]
Where = Annotated[
    list[str] | None,
    typer.Option(
        metavar="TITLE=A,B", help="Keep only the rows with one of these. May be repeated."
    ),
]
TimeUnit = Annotated[
    Literal["minutes", "hours", "days"] | None,
    typer.Option(
        help="Into which dates, durations and columns with a unit are turned. Times in flags are "
        "in it."
    ),
]
DateOrder = Annotated[
    Literal["dmy", "mdy", "ymd"] | None,
    typer.Option(help="Where the file's own dates do not settle it."),
]
Fit = Annotated[
    str | None,
    typer.Option(metavar="FILE", help="A one-row fits.csv, in place of --shape and --scale."),
]
Unit = Annotated[
    str | None, typer.Option(metavar="NAME", help="Plan only the components of this unit.")
]
Plan = Annotated[
    str | None,
    typer.Option(
        metavar="FILE", help="Value this plan beside the best. It is laid out as plan.csv."
    ),
]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="Then return the best plan so far, as Ctrl-C does.")
]
Seed = Annotated[int, typer.Option(help="Of the random numbers.")]
Runs = Annotated[int | None, typer.Option(help="Simulated runs behind an estimate.")]
Simulate = Annotated[
    bool, typer.Option("--simulate", help="Run the plan against drawn failures; give the spread.")
]
SimulationRuns = Annotated[int | None, typer.Option(help="Of --simulate; 10,000 by default.")]
Start = Annotated[
    str | None,
    typer.Option(metavar="DATETIME", help="When the plan begins. Its times are then dates."),
]
Shifts = Annotated[
    list[str] | None,
    typer.Option(
        metavar="DAYS HOURS", help='When the plant works: "Mon-Fri 06:00-22:00". May be repeated.'
    ),
]
Closed = Annotated[
    list[str] | None,
    typer.Option(metavar="DATE", help="A day without work, or FIRST..LAST. May be repeated."),
]
TimeZone = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Such as Europe/Berlin, to allow for a change of the clocks."
    ),
]
DowntimeCost = Annotated[float, typer.Option(help="For each hour of a stop, or each --time-unit.")]


def without(flags: dict[str, Any], *others: str) -> dict[str, Any]:
    """Return the flags that describe the input: all but these, and those of the delivery."""
    return {k: v for k, v in flags.items() if k not in ("as_json", "out", "force", *others)}
