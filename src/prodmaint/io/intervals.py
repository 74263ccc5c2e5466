"""The best PM age for each part on its own."""

import math
from collections.abc import Mapping
from typing import Any, Literal

import pandas as pd

from prodmaint import InvalidInputError, plots
from prodmaint._base import checks
from prodmaint._reader import Hints, Pairs, Source, Table, Titles, columns, finish, name
from prodmaint._show import words
from prodmaint._show.answer import Answer
from prodmaint.io import _json
from prodmaint.lifetimes import Interval, age_replacement_interval, minimal_repair_interval

__all__ = ["answer", "example", "read"]

Repair = Literal["renewal", "minimal"]
_MOST_COMPONENTS, _MOST_DRAWN = 20_000, 12


def read(
    components: Source | None = None,
    *,
    shape: float | None = None,
    scale: float | None = None,
    pm_cost: float | None = None,
    failure_cost: float | None = None,
    lifetime: str = "weibull",
    encoding: str | None = None,
    column: Pairs = None,
    ignore: Titles = None,
    time_unit: str | None = None,
    date_order: str | None = None,
) -> pd.DataFrame:
    """Return the columns component, lifetime, shape, scale, pm_cost and failure_cost.

    An argument stands in for a column that the table lacks. Without a table, there is one part.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order)
    given = {"shape": shape, "scale": scale, "pm_cost": pm_cost, "failure_cost": failure_cost}
    rules = {role: checks.non_negative if "cost" in role else checks.positive for role in given}
    usual = {role: rules[role](role, value) for role, value in given.items() if value is not None}
    lacking = [role for role in given if role not in usual]
    checks.one_of("lifetime", lifetime, columns.KINDS)
    if components is None:
        for role in lacking:
            raise InvalidInputError(role, None, "be given, or else a table of components")
        return pd.DataFrame([{"component": "", "lifetime": lifetime} | {**given, **usual}])

    optional = (*usual, "component", "lifetime")
    table = Table(
        components, "components", hints, lacking or ["component"], optional, most=_MOST_COMPONENTS
    )
    table.faults.advise(". A flag such as --pm-cost can stand in for a column")
    table.subject = "component"
    names = table.values("component", name, "", blank=len(table.row_numbers) == 1)
    if "component" not in table and len(names) > 1:
        names = [f"row {row}" for row in table.row_numbers]
    found: dict[str, Any] = {"component": table.distinct(names)}
    found["lifetime"] = columns.kinds(table, lifetime)
    for role in given:
        found[role] = table.numbers(role, rules[role], usual.get(role, math.nan))
        if role in usual and role in table:
            table.ask(f"its column {role} is used in place of --{role.replace('_', '-')}")
    finish(table)
    return pd.DataFrame(found)


def answer(
    parts: pd.DataFrame, *, repair: Repair = "renewal", service_life: float | None = None
) -> Answer:
    """Find the best age for each row of what :func:`read` returned, and put it into words.

    A failure renews the part, or with ``repair="minimal"`` leaves it as old as it was.
    """
    minimal = checks.one_of("repair", repair, ("renewal", "minimal")) == "minimal"
    if service_life is not None and not minimal:
        raise InvalidInputError("service_life", service_life, "come with --repair minimal")
    cases = {
        row["component"]: (
            columns.lifetime(row["lifetime"], row["shape"], row["scale"]),
            row["pm_cost"],
            row["failure_cost"],
        )
        for row in parts.to_dict("records")
    }
    best = {
        each: minimal_repair_interval(life, pm_cost=pm, repair_cost=cost, service_life=service_life)
        if minimal
        else age_replacement_interval(life, pm_cost=pm, failure_cost=cost)
        for each, (life, pm, cost) in cases.items()
    }
    rows = [
        {"component": each or None, "age": found.age if found.pays else None}
        | {"cost_rate": found.cost_rate}
        for each, found in best.items()
    ]
    table = pd.DataFrame(rows).astype({"age": float})
    if not minimal:
        table["cost_rate_without_pm"] = [cost / life.mean for life, _, cost in cases.values()]
    assumed = (
        "A repair is taken to leave the part as old as it was, and a PM to make it new."
        if minimal
        else "A failure is taken to make the part new, as a PM does. If it is only patched, add "
        "--repair minimal."
    )
    drawn = {each or "The part": (*cases[each], best[each]) for each in list(cases)[:_MOST_DRAWN]}
    return Answer(
        title="Best PM age",
        summary=[*_decision(best, table), f"{assumed} Ages are in the unit of the scale."],
        tables={"intervals": table},
        inputs=lambda: {"components": parts},
        settings={"repair": repair, "service_life": service_life},
        figure=lambda: plots.lifetimes.best_ages(drawn, minimal),
        caption="The long-run cost against the age at PM. A flat dip leaves room to choose."
        + f" Only the first {_MOST_DRAWN} parts are drawn." * (len(cases) > _MOST_DRAWN),
        json=lambda: _json.dumps({"repair": repair, "intervals": rows}),
    )


def example() -> pd.DataFrame:
    """Return three made-up parts."""
    rows = [("belt", 2.5, 110, 20, 150), ("bearing", 3.5, 140, 60, 400), ("fuse", 1, 200, 5, 30)]
    return pd.DataFrame(rows, columns=["component", "shape", "scale", "pm_cost", "failure_cost"])


def _decision(best: Mapping[str, Interval], table: pd.DataFrame) -> list[str]:
    if len(best) > 1:
        never: dict[str, list[str]] = {}
        for each, found in best.items():
            never.setdefault(found.reason, []).append(each)
        lead = "Do PM at the ages below." if never.pop("", None) else "Do no PM."
        return [
            lead,
            *(f"PM never pays for {words.listing(n)}: {why}." for why, n in never.items()),
        ]
    (found,) = best.values()
    cost = f"That costs {words.amount(found.cost_rate)} for each unit of time"
    if not found.pays:
        return [
            f"Do no PM: {found.reason.replace('a service_life', '--service-life')}.",
            f"{cost}.",
        ]
    if without := table.get("cost_rate_without_pm", [0])[0]:
        saving = 100 * (1 - found.cost_rate / without)
        cost += f", {saving:.1f} % less than the {words.amount(without)} of running to failure"
    return [f"Do PM at age {words.amount(found.age)}.", f"{cost}."]
