"""``prodmaint interval``"""

from typing import Annotated, Any, Literal

import typer

from prodmaint.cli import _flags
from prodmaint.cli._delivery import Delivery
from prodmaint.cli._groups import ungrouped, with_groups


@with_groups
def interval(
    context: typer.Context,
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
    costs: Annotated[
        str | None, typer.Option(metavar="TABLE", help="Columns: component, pm_cost, failure_cost.")
    ] = None,
    lifetime: Annotated[_flags.Kind, typer.Option(help="The kind of lifetime.")] = "weibull",
    repair: Annotated[
        Literal["renewal", "minimal"],
        typer.Option(
            help="After a failure the part is new, or as old as it was. A fit's own goes before "
            "the default."
        ),
    ] = "renewal",
    service_life: Annotated[
        float | None, typer.Option(help="With minimal repair: compare with no PM for this long.")
    ] = None,
    every: Annotated[
        float | None, typer.Option(metavar="AGE", help="Value PM at this age, beside the best.")
    ] = None,
    *,
    reading: _flags.Reading,
    output: _flags.Output,
) -> None:
    """Find the best age for PM of a part on its own."""
    flags = ungrouped(locals(), "output", "context", "repair", "service_life", "every")
    from prodmaint.io import intervals

    delivery = Delivery(output, main="intervals")
    source = context.get_parameter_source("repair")
    chosen: dict[str, Any] = {} if source and source.name == "DEFAULT" else {"repair": repair}
    delivery.send(
        intervals.answer(intervals.read(**flags), service_life=service_life, every=every, **chosen)
    )
