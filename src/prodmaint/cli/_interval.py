"""``prodmaint interval``"""

from typing import Annotated, Literal

import typer

from prodmaint.cli import _flags
from prodmaint.cli._run import Delivery


def interval(
    components: Annotated[
        str | None,
        typer.Argument(
            help="Columns: component, shape, scale, pm_cost, failure_cost. A flag can stand in "
            "for a column; for one part, the flags are enough."
        ),
    ] = None,
    shape: Annotated[float | None, typer.Option(help="Of the lifetime.")] = None,
    scale: Annotated[float | None, typer.Option(help="Of the lifetime.")] = None,
    pm_cost: Annotated[float | None, typer.Option(help="All that one PM costs.")] = None,
    failure_cost: Annotated[float | None, typer.Option(help="All that one failure costs.")] = None,
    lifetime: Annotated[_flags.Kind, typer.Option(help="The kind of lifetime.")] = "weibull",
    repair: Annotated[
        Literal["renewal", "minimal"],
        typer.Option(help="After a failure the part is new, or as old as it was."),
    ] = "renewal",
    service_life: Annotated[
        float | None, typer.Option(help="With minimal repair: compare with no PM for this long.")
    ] = None,
    column: _flags.Column = None,
    ignore: _flags.Ignore = None,
    time_unit: _flags.TimeUnit = None,
    date_order: _flags.DateOrder = None,
    encoding: _flags.Encoding = None,
    as_json: _flags.Json = False,
    out: _flags.Out = None,
    force: _flags.Force = False,
) -> None:
    """Find the best age for PM of a part on its own."""
    flags = _flags.without(locals(), "repair", "service_life")
    from prodmaint._reader.faults import questions
    from prodmaint.io import intervals

    delivery = Delivery(as_json, out, force, components, main="intervals")
    with questions() as asked:
        parts = intervals.read(**flags)
    delivery.send(intervals.answer(parts, repair=repair, service_life=service_life), asked)
