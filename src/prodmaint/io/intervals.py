"""The best PM age for each part on its own."""

import math
from typing import Any, Literal

import pandas as pd

from prodmaint import InvalidInputError, plots
from prodmaint._base import checks
from prodmaint._reader import Hints, Notes, Pairs, Source, Table, Titles, columns, finish, name
from prodmaint._show.answer import Answer, with_notes
from prodmaint._show.clock import Clock
from prodmaint._show.document import Document
from prodmaint._show.report import Layout
from prodmaint.io import _advice, _components, _fitted
from prodmaint.lifetimes import FAMILIES

__all__ = ["answer", "example", "read"]

Repair = Literal["renewal", "minimal"]
_RENEWAL: Repair = checks.default("renewal")
_COSTS = ("pm_cost", "failure_cost")
_MOST_COMPONENTS, _MOST_DRAWN = 20_000, 50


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
    where: Pairs = None,
    costs: Source | None = None,
) -> pd.DataFrame:
    """Return the columns component, lifetime, shape, scale, pm_cost and failure_cost.

    An argument stands in for a column that the table lacks. Without a table, there is one part.
    The two costs may be in a table of their own. What ``fit`` wrote beside a lifetime comes along.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    given = {"shape": shape, "scale": scale, "pm_cost": pm_cost, "failure_cost": failure_cost}
    rules = {role: checks.non_negative if "cost" in role else checks.positive for role in given}
    usual = {role: rules[role](role, value) for role, value in given.items() if value is not None}
    lacking = [role for role in given if role not in usual]
    checks.one_of("lifetime", lifetime, FAMILIES)
    if components is None:
        if costs is not None:
            raise InvalidInputError("costs", costs, "come with a table of components")
        for role in lacking:
            raise InvalidInputError(role, None, "be given, or else a table of components")
        parts = pd.DataFrame([{"component": "", "lifetime": lifetime} | {**given, **usual}])
        parts.attrs["time_unit"] = time_unit or ""
        return parts

    own = [role for role in given if costs is None or role not in _COSTS]
    required = [role for role in lacking if role in own] or ["component"]
    optional = (*(role for role in usual if role in own), "component", "lifetime")
    table = Table(components, "components", hints, required, optional, most=_MOST_COMPONENTS)
    table.faults.advise(". A flag such as --pm-cost can stand in for a column")
    table.subject, tables = "component", [table]
    names = table.values("component", name, "", blank=len(table.row_numbers) == 1)
    if "component" not in table and len(names) > 1:
        names = [f"row {row}" for row in table.row_numbers]
    found: dict[str, Any] = {"component": table.distinct(names)}
    found["lifetime"] = columns.kinds(table, lifetime)
    for role in own:
        found[role] = table.numbers(role, rules[role], usual.get(role, math.nan))
    fitted = _fitted.read(table, running=False)
    # Today's age, as in the ages that fit writes, does not change the best one.
    table.roles.ignored |= {p for p in table.roles.unread if table.roles.keys[p] == "age"}
    if costs is not None:
        required = ["component", *(role for role in _COSTS if role in lacking)]
        optional = tuple(role for role in _COSTS if role in usual)
        tables.append(Table(costs, "costs", hints, required, optional, most=_MOST_COMPONENTS))
        listed = [role for role in _COSTS if role in tables[1]]
        prices = _components.prices(tables[1], table, names, *listed)
        found |= {role: [(usual | each).get(role) for each in prices] for role in _COSTS}
    for each in tables:
        for role in usual.keys() & each.roles.positions.keys():
            each.ask(f"its column {role} is used in place of --{role.replace('_', '-')}")
    notes = finish(*tables)
    parts = pd.DataFrame(found).join(pd.DataFrame(fitted).dropna(axis="columns", how="all"))
    parts.attrs = {"reading": notes.reading, "questions": notes.questions}
    parts.attrs |= {"time_unit": notes.time_unit, "source": table.label}
    return parts


def answer(
    parts: pd.DataFrame,
    *,
    repair: Repair = _RENEWAL,
    service_life: float | None = None,
    every: float | None = None,
) -> Answer:
    """Find the best age for each row of what :func:`read` returned, and put it into words.

    A failure renews the part, or with ``repair="minimal"`` leaves it as old as it was. If
    ``repair`` is left out, that of the fit holds. A fit's uncertainty gives each age a 95 % range.
    With ``every``, the answer values PM at that age, beside the best.
    """
    label, unit = parts.attrs.get("source", "the table"), parts.attrs.get("time_unit", "")
    rows = parts.astype(object).where(parts.notna(), None).to_dict("records")
    questions = list(parts.attrs.get("questions", ()))
    checks.one_of("repair", repair, _fitted.REPAIRS)
    fitted = {row.get("repair") for row in rows} - {None}
    if repair is _RENEWAL and len(fitted) > 1:
        raise InvalidInputError("repair", None, f"be given, since {label} has fits of both kinds")
    if repair is _RENEWAL and fitted:
        (repair,) = fitted  # type: ignore[assignment]
    elif repair == "renewal" and "minimal" in fitted:
        questions.append(f"{label}: its fit has minimal repair, but --repair renewal is followed.")
    if service_life is not None and repair != "minimal":
        raise InvalidInputError("service_life", service_life, "come with --repair minimal")

    minimal = repair == "minimal"
    advice = {str(row["component"]): _advice.advise(row, minimal, service_life) for row in rows}  # type: ignore[arg-type]
    every = None if every is None else checks.positive("every", every)
    listed = [{"component": each or None} | found.fields(every) for each, found in advice.items()]
    table = pd.DataFrame(listed)
    table = table.astype(dict.fromkeys(table.columns[1:], float))
    if not minimal:
        table.insert(3, "cost_rate_without_pm", [each.without_pm for each in advice.values()])
    assumed = (
        "A repair is taken to leave the part as old as it was, and a PM to make it new."
        if minimal
        else "A failure is taken to make the part new, as a PM does. If it is only patched, add "
        "--repair minimal."
    )
    drawn = {
        each or "The part": (found.lifetime, found.pm_cost, found.failure_cost, found.best)
        for each, found in list(advice.items())[:_MOST_DRAWN]
    }
    document = {"repair": str(repair), "intervals": listed} | ({"time_unit": unit} if unit else {})
    made = Answer(
        title="Best PM age",
        summary=[
            *(
                _advice.in_words(advice, unit)
                if every is None
                else _advice.of_given(advice, unit, every)
            ),
            f"{assumed} Ages are in {unit or 'the unit of the scale'}.",
        ],
        tables={"intervals": table},
        inputs=lambda: {"components": parts},
        settings={"repair": str(repair), "service_life": service_life}
        | ({"every": every} if every else {}),
        figure=lambda: plots.lifetimes.best_ages(drawn, minimal, unit),
        caption="The long-run cost against the age at PM. A flat dip leaves room to choose."
        + f" Only the first {_MOST_DRAWN} of the {len(advice):,} parts are drawn."
        * (len(advice) > _MOST_DRAWN),
        json=Document(document),
        _layout=Layout(clock=Clock(unit)),
    )
    questions += [f"{label}: {doubt}." for doubt in _advice.doubts(advice, every)]
    return with_notes(made, Notes(parts.attrs.get("reading", []), questions))


def example() -> pd.DataFrame:
    """Return three made-up parts."""
    rows = [("belt", 2.5, 110, 20, 150), ("bearing", 3.5, 140, 60, 400), ("fuse", 1, 200, 5, 30)]
    return pd.DataFrame(rows, columns=["component", "shape", "scale", "pm_cost", "failure_cost"])
