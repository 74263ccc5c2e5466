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
from prodmaint.io import _advice, _advice_words, _components, _fitted
from prodmaint.lifetimes import FAMILIES

__all__ = ["answer", "example", "read"]

Repair = Literal["renewal", "minimal"]
_RENEWAL: Repair = checks.default("renewal")
_RULES = {
    "shape": checks.positive,
    "scale": checks.positive,
    "pm_cost": checks.non_negative,
    "failure_cost": checks.non_negative,
}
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
    flags = {role: _RULES[role](role, value) for role, value in given.items() if value is not None}
    checks.one_of("lifetime", lifetime, FAMILIES)
    if components is None:
        if costs is not None:
            raise InvalidInputError("costs", costs, "come with a table of components")
        return _one_part(lifetime, flags, time_unit)

    roles = [role for role in _RULES if costs is None or role not in _COSTS]
    table = _components_table(components, hints, roles, flags)
    kinds, names = _names(table)
    found: dict[str, Any] = {"component": names, "lifetime": columns.kinds(table, lifetime)}
    for role in roles:
        found[role] = table.numbers(role, _RULES[role], flags.get(role, math.nan))
    fitted = _fitted.read(table, running=False)
    tables = [table]
    _ignore_ages(table)
    if costs is not None:
        tables.append(costs_table := _costs_table(costs, hints, flags))
        found |= _prices(costs_table, table, kinds, flags)
    for each in tables:
        for role in filter(each.roles.positions.__contains__, flags):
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
    repair, about_repair = _repair(repair, {row.get("repair") for row in rows}, label)
    if service_life is not None and repair != "minimal":
        raise InvalidInputError("service_life", service_life, "come with --repair minimal")

    minimal = repair == "minimal"
    advice = {str(row["component"]): _advice.advise(row, minimal, service_life) for row in rows}  # type: ignore[arg-type]
    every = None if every is None else checks.positive("every", every)
    listed = [{"component": each or None} | found.fields(every) for each, found in advice.items()]
    drawn = {
        each or "The part": (found.lifetime, found.pm_cost, found.failure_cost, found.best)
        for each, found in list(advice.items())[:_MOST_DRAWN]
    }
    caption = "The long-run cost against the age at PM. A flat dip leaves room to choose."
    if len(advice) > _MOST_DRAWN:
        caption += f" Only the first {_MOST_DRAWN} of the {len(advice):,} parts are drawn."
    document = {"repair": str(repair), "intervals": listed} | ({"time_unit": unit} if unit else {})
    made = Answer(
        title="Best PM age",
        summary=_summary(advice, unit, minimal, every),
        tables={"intervals": _table(listed, advice, minimal)},
        inputs=lambda: {"components": parts},
        settings={"repair": str(repair), "service_life": service_life}
        | ({"every": every} if every else {}),
        figure=lambda: plots.lifetimes.best_ages(drawn, minimal, unit),
        caption=caption,
        json=Document(document),
        _layout=Layout(clock=Clock(unit)),
    )
    questions = [*parts.attrs.get("questions", ()), *about_repair]
    questions += [f"{label}: {doubt}." for doubt in _advice_words.doubts(advice, every)]
    return with_notes(made, Notes(parts.attrs.get("reading", []), questions))


def example() -> pd.DataFrame:
    """Return three made-up parts."""
    rows = [("belt", 2.5, 110, 20, 150), ("bearing", 3.5, 140, 60, 400), ("fuse", 1, 200, 5, 30)]
    return pd.DataFrame(rows, columns=["component", "shape", "scale", "pm_cost", "failure_cost"])


def _one_part(lifetime: str, flags: dict[str, float], time_unit: str | None) -> pd.DataFrame:
    for role in _RULES:
        if role not in flags:
            raise InvalidInputError(role, None, "be given, or else a table of components")
    parts = pd.DataFrame([{"component": "", "lifetime": lifetime, **flags}])
    parts.attrs["time_unit"] = time_unit or ""
    return parts


def _components_table(
    source: Source, hints: Hints, roles: list[str], flags: dict[str, float]
) -> Table:
    """A role needs a column only if no flag stands in for it."""
    required = [role for role in roles if role not in flags] or ["component"]
    optional = (*(role for role in roles if role in flags), "component", "lifetime")
    table = Table(source, "components", hints, required, optional, most=_MOST_COMPONENTS)
    table.faults.advise(". A flag such as --pm-cost can stand in for a column")
    table.subject = "component"
    return table


def _names(table: Table) -> tuple[list[str], list[str]]:
    """Return each row's component, and a name of its own. A single part needs none."""
    names = table.values("component", name, "", blank=len(table.row_numbers) == 1)
    if "component" not in table and len(names) > 1:
        names = [f"row {row}" for row in table.row_numbers]
    if len(set(names)) < len(names) and table.roles.claim("unit"):
        units = table.values("unit", name, "", blank=True)
        return names, table.distinct([" ".join(pair) for pair in zip(units, names, strict=True)])
    return names, table.distinct(names)


def _ignore_ages(table: Table) -> None:
    """Today's age, as in the ages that fit writes, does not change the best one."""
    roles = table.roles
    roles.ignored |= {position for position in roles.unread if roles.keys[position] == "age"}


def _costs_table(source: Source, hints: Hints, flags: dict[str, float]) -> Table:
    required = ["component", *(role for role in _COSTS if role not in flags)]
    optional = [role for role in _COSTS if role in flags]
    return Table(source, "costs", hints, required, optional, most=_MOST_COMPONENTS)


def _prices(
    costs: Table, parts: Table, names: list[str], flags: dict[str, float]
) -> dict[str, list[float | None]]:
    """Return each cost for every part: from the table of costs, or else from its flag."""
    rows = columns.records(costs, *(role for role in _COSTS if role in costs))
    by_part = _components.prices(costs, rows, parts, names)
    return {role: [prices.get(role, flags.get(role)) for prices in by_part] for role in _COSTS}


def _repair(asked: Repair, of_fits: set[Any], label: str) -> tuple[Repair, list[str]]:
    """Return the kind of repair that holds, and a question if a fit has the other."""
    checks.one_of("repair", asked, _fitted.REPAIRS)
    fitted = list(of_fits - {None})
    if asked is _RENEWAL and len(fitted) > 1:
        raise InvalidInputError("repair", None, f"be given, since {label} has fits of both kinds")
    if asked is _RENEWAL and fitted:
        return fitted[0], []
    if asked == "renewal" and "minimal" in fitted:
        return asked, [f"{label}: its fit has minimal repair, but --repair renewal is followed."]
    return asked, []


def _table(
    listed: list[dict[str, Any]], advice: dict[str, _advice.Advice], minimal: bool
) -> pd.DataFrame:
    table = pd.DataFrame(listed)
    table = table.astype(dict.fromkeys(table.columns[1:], float))
    if not minimal:
        table.insert(3, "cost_rate_without_pm", [part.without_pm for part in advice.values()])
    return table


def _summary(
    advice: dict[str, _advice.Advice], unit: str, minimal: bool, every: float | None
) -> list[str]:
    if every is None:
        paragraphs = _advice_words.of_best(advice, unit)
    else:
        paragraphs = _advice_words.of_given(advice, unit, every)
    assumed = (
        "A repair is taken to leave the part as old as it was, and a PM to make it new."
        if minimal
        else "A failure is taken to make the part new, as a PM does. If it is only patched, add "
        "--repair minimal."
    )
    return [*paragraphs, f"{assumed} Ages are in {unit or 'the unit of the scale'}."]
