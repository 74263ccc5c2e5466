"""``prodmaint fit``"""

from typing import Annotated, Literal

import typer

from prodmaint.cli import _flags
from prodmaint.cli._delivery import Delivery
from prodmaint.cli._groups import ungrouped, with_groups


@with_groups
def fit(
    records: Annotated[
        str,
        typer.Argument(
            help="Ages: time; optionally event, count, entry. Inspections: lower, upper. A dated "
            "log: date, unit, event. Lives: installed, ended. Each may have component and mode."
        ),
    ],
    layout: Annotated[
        Literal["ages", "inspections", "log", "lives", "meter", "readings", "stops", "lists"]
        | None,
        typer.Option(
            metavar="NAME",
            help="What a row is: ages, inspections, log or lives, which the titles may tell too; "
            "meter (a unit's running meter at an event), readings (a unit's last row is its life), "
            "stops (with a restart or a length) or lists (failures beside survivors).",
        ),
    ] = None,
    lifetime: Annotated[
        Literal[_flags.Kind, "best"],
        typer.Option(help="The family to fit. best takes the one with the least AIC."),
    ] = "weibull",
    repeated: Annotated[
        bool, typer.Option("--repeated", help="Units were repaired minimally, and failed again.")
    ] = False,
    by_unit: Annotated[
        bool, typer.Option("--by-unit", help="Fit each unit on its own, and pool none.")
    ] = False,
    shape: Annotated[
        float | None, typer.Option(metavar="K", help="A known shape: fit only the scale.")
    ] = None,
    renewals: Annotated[
        str | None, typer.Option(metavar="FILE", help="A second dated log, of planned work.")
    ] = None,
    from_: Annotated[
        str | None,
        typer.Option("--from", metavar="DATE", help="Failures were recorded only from this date."),
    ] = None,
    until: Annotated[
        str | None,
        typer.Option(
            metavar="DATE",
            help="When the log ends; by default its last date. On a running clock, its reading.",
        ),
    ] = None,
    shifts: _flags.Shifts = None,
    closed: _flags.Closed = None,
    hours_per_week: Annotated[
        float | None,
        typer.Option(metavar="H", help="Without shifts: spread so many running hours over a week."),
    ] = None,
    merge_within: Annotated[
        str | None,
        typer.Option(
            metavar="T",
            help="Failures of one part within this time are one. In the unit of the records, or "
            "like 12h.",
        ),
    ] = None,
    word: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WORD=MEANING",
            help="An event's word means failed, censored, renewed or ignored. May be repeated.",
        ),
    ] = None,
    skip_incomplete: Annotated[
        bool, typer.Option("--skip-incomplete", help="Leave out rows that lack a value.")
    ] = False,
    confidence: Annotated[float, typer.Option(help="Of the intervals.")] = 0.95,
    skip_unfit: Annotated[
        bool, typer.Option("--skip-unfit", help="Leave out components that give no estimate.")
    ] = False,
    *,
    reading: _flags.Reading,
    output: _flags.Output,
) -> None:
    """Estimate each component's shape and scale from failure records."""
    flags = ungrouped(locals(), "output")
    from prodmaint.io import records as reader

    delivery = Delivery(output, main="fits")
    for_fit = ("lifetime", "repeated", "shape", "confidence", "skip_unfit")
    table = reader.read(**ungrouped(flags, *for_fit))
    delivery.send(reader.answer(table, reader.fit(table, **{k: flags[k] for k in for_fit})))
