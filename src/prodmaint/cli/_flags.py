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
TimeUnit = Annotated[
    Literal["minutes", "hours", "days"] | None,
    typer.Option(help="Into which dates and durations such as 1:30 are turned. Days for dates."),
]
DateOrder = Annotated[
    Literal["dmy", "mdy", "ymd"] | None,
    typer.Option(help="Where the file's own dates do not settle it."),
]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="Then return the best plan so far, as Ctrl-C does.")
]
Seed = Annotated[int, typer.Option(help="Of the random numbers.")]
Runs = Annotated[int | None, typer.Option(help="Simulated runs behind an estimate.")]
DowntimeCost = Annotated[float, typer.Option(help="For each hour of a stop.")]


def without(flags: dict[str, Any], *others: str) -> dict[str, Any]:
    """Return the flags that describe the input: all but these, and those of the delivery."""
    return {k: v for k, v in flags.items() if k not in ("as_json", "out", "force", *others)}
