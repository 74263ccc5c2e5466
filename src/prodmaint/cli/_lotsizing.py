"""``prodmaint lot-sizing``"""

from typing import Annotated, Literal

import typer

from prodmaint import InvalidInputError
from prodmaint.cli._planning import (
    DEFAULT_SECONDS,
    Delivery,
    Encoding,
    Force,
    Json,
    Kind,
    Out,
    TimeLimit,
)

# The rest of the time limit goes to the plan that the answer is compared with.
_SEARCH_SHARE = 0.9


def lot_sizing(
    items: Annotated[
        str,
        typer.Argument(
            help="Columns: item, setup_cost, holding_cost; optionally unit_cost, unit_time, "
            "setup_time, stock."
        ),
    ],
    demand: Annotated[str, typer.Argument(help="Columns: period, then one for each item.")],
    capacity: Annotated[float, typer.Option(help="Of each period, before maintenance.")],
    lifetime: Annotated[
        Kind | None, typer.Option(help="Weibull if only the rest is given.")
    ] = None,
    shape: Annotated[float | None, typer.Option(help="Of the lifetime.")] = None,
    scale: Annotated[float | None, typer.Option(help="Of the lifetime, in periods.")] = None,
    pm_cost: Annotated[float | None, typer.Option(help="Of one PM.")] = None,
    repair_cost: Annotated[float | None, typer.Option(help="Of one repair.")] = None,
    pm_capacity: Annotated[float | None, typer.Option(help="That one PM takes.")] = None,
    repair_capacity: Annotated[float | None, typer.Option(help="That one repair takes.")] = None,
    calendar: Annotated[
        Literal["free", "cyclic"], typer.Option(help="The PM calendars to choose from.")
    ] = "free",
    cycle: Annotated[
        int | None, typer.Option(metavar="K", help="Evaluate a PM every K periods.")
    ] = None,
    time_limit: TimeLimit = DEFAULT_SECONDS,
    encoding: Encoding = None,
    as_json: Json = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Choose lot sizes and the periods for PM, on one machine."""
    from prodmaint import lotsizing
    from prodmaint.io.lotsizing import answer, read

    delivery = Delivery(as_json, out, force, items, demand)
    problem = read(
        items,
        demand,
        capacity=capacity,
        lifetime=lifetime,
        shape=shape,
        scale=scale,
        pm_cost=pm_cost,
        repair_cost=repair_cost,
        pm_capacity=pm_capacity,
        repair_capacity=repair_capacity,
        encoding=encoding,
    )
    seconds = delivery.left(time_limit) * (_SEARCH_SHARE if problem.maintenance else 1)
    if cycle is None:
        result = lotsizing.solve(problem, calendar=calendar, time_limit=seconds)
    elif problem.maintenance is None:
        raise InvalidInputError("cycle", cycle, "come with a lifetime and the maintenance costs")
    else:
        periods = lotsizing.cyclic_calendar(problem, cycle)
        result = lotsizing.evaluate(problem, periods, time_limit=seconds)
    spare = min(delivery.left(time_limit), (1 - _SEARCH_SHARE) * time_limit, 10)
    delivery.send(answer(problem, result, time_limit=spare))
