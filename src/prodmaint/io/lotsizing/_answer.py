"""Lot sizes and a PM calendar, in words and tables."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import InfeasibleError, NoPlanError, Result, lotsizing, plots
from prodmaint._engine.deadline import Deadline
from prodmaint._reader import Notes, notes_of
from prodmaint._show import words, work_list
from prodmaint._show.answer import Answer, with_notes
from prodmaint._show.paragraphs import Lead
from prodmaint._show.report import Layout
from prodmaint.io import _budget
from prodmaint.io._front import found_in_time, notes_on
from prodmaint.io._json import document_of
from prodmaint.io.lotsizing import _horizon
from prodmaint.io.lotsizing._tables import period_names, settings, tables
from prodmaint.lotsizing import Plan, Problem

# A report turns a table only if it has at most this many periods.
_MOST_ACROSS = 120
# A sentence names the periods of up to this many of the allowance's PMs.
_MOST_NAMED = 3
# Of the time for comparisons: the allowance's, and the simple policy's.
_SHARES = 0.6, 0.4


def answer(
    problem: Problem,
    result: Result[Plan],
    simple: Result[Plan] | None = None,
    *,
    allowance: Result[Plan] | None = None,
    time_limit: float | None = 10,
    replan: Callable[[Problem], Result[Plan]] | None = None,
) -> Answer:
    """Put a result into words, beside an ``allowance`` and the model's ``simple_policy``.

    By default the allowance sizes its lots for the capacity less a flat margin, and does PM on a
    fixed cycle, with both tuned. The two searches share the ``time_limit``.

    Given a function that plans a problem, such as the model's ``solve``, it also says what a
    service level costs, and what the ongoing tail would change. That counts against the limit.
    """
    plan, periods = result.plan, period_names(problem)
    clock = Deadline(time_limit)
    caveat = _horizon.caveats(problem, plan, replan)
    left = "the charge for the final wear and stock"
    if problem.tail != "ongoing":
        left = "the age that the machine is left with"
    noun = "expected cost" if problem.maintenance else "cost"
    scope = among(result) if problem.maintenance else ""
    caption = "Each period's lots, against the capacity that maintenance leaves"
    if problem.service is not None:
        scope += " at this service level"
        caption += " at the service level"
    if caveat:
        scope += " for this horizon alone"
    made = Answer(
        title="Lot sizes and PM calendar",
        summary=[
            _decision(problem, plan),
            _budget.lead(problem, _budget.paid(result), words.count(len(periods), "period")),
            _late(problem),
            *caveat,
            words.value(noun, result, notes_of(problem).currency, tail=left),
            *_service(problem, result, replan),
            _comparisons(problem, result, allowance, simple, time_limit and clock.limit()),
            words.proof(result, scope),
            *_horizon.long_run_cycle(problem, result),
            *_forced_pm(problem),
        ],
        tables=_plan_tables(plan, periods),
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: plots.lotsizing.plan(result, periods),
        caption=f"{caption}.",
        json=document_of(result),
        work_list=partial(_work_list, plan, periods, notes_of(problem)),
        _layout=Layout(
            chart=lambda: plots.lotsizing.chart(plan, periods),
            views=dict.fromkeys(("plan", "stock", "demand"), _by_item),
            own_titles=[lots.item for lots in plan.lots] + list(map(str, periods)),
            work_note="A PM opens its period. The model does not order the lots within a period.",
        ),
    )
    return with_notes(made, notes_on(problem, result))


def among(result: Result[Plan]) -> str:
    return " among cyclic calendars" if result.method == "cyclic" else ""


def covers(problem: Problem, best: Result[Plan], plan: Plan) -> bool:
    """A bound holds for the calendars that its search could choose from."""
    if best.method == "cyclic":
        return plan.calendar in lotsizing.cyclic_calendars(problem)
    return best.method == "free" or plan.calendar == best.plan.calendar


def _decision(problem: Problem, plan: Plan) -> str:
    count = words.count(sum(sum(lots.setups) for lots in plan.lots), "lot")
    decision = f"Make {count}, in the quantities of the plan below."
    periods = period_names(problem)
    if maintained := [periods[t - 1] for t in plan.calendar]:
        when = f"{words.plural('period', len(maintained))} {words.briefly(maintained)}"
        return f"Maintain the machine at the start of {when}. {decision}"
    if problem.maintenance is not None:
        return f"Do no PM. {decision}"
    return decision


def _late(problem: Problem) -> Lead:
    if problem.maintenance and problem.maintenance.repair_capacity:
        return Lead("No demand is late, unless repairs take more capacity than the plan leaves.")
    return Lead("No demand is late.")


def _plan_tables(plan: Plan, periods: list[Any]) -> dict[str, pd.DataFrame]:
    def by_period(field: str) -> pd.DataFrame:
        frame = pd.DataFrame({lots.item: getattr(lots, field) for lots in plan.lots})
        frame.insert(0, "period", periods, allow_duplicates=True)
        return frame

    production = by_period("production")
    if plan.calendar:
        marks = ["PM" if t in plan.calendar else None for t in range(1, len(periods) + 1)]
        production.insert(1, "maintenance", marks, allow_duplicates=True)
    capacity = {
        "period": periods,
        "expected_failures": plan.failures,
        "capacity": plan.capacity,
        "load": np.sum([lots.load for lots in plan.lots], axis=0),
    }
    return {"plan": production, "stock": by_period("inventory"), "capacity": pd.DataFrame(capacity)}


def _work_list(plan: Plan, periods: list[Any], notes: Notes) -> pd.DataFrame:
    pms = np.isin(np.arange(1, len(periods) + 1), plan.calendar)
    quantities = np.array([np.where(pms, np.nan, 0), *(each.production for each in plan.lots)])
    when, what = np.nonzero(quantities.T != 0)
    labels = pd.Series(periods).take(when).to_numpy()
    return pd.DataFrame(
        {
            "start": labels,
            "end": labels,
            "where": work_list.machine(notes),
            "what": work_list.named(["PM", *(each.item for each in plan.lots)], what),
            "quantity": quantities[what, when],
            **work_list.parts_at(what == 0, notes),
        }
    )


def _by_item(frame: pd.DataFrame) -> pd.DataFrame:
    """Give each item a row, if their names would not fit across a page."""
    if sum(len(title) + 6 for title in frame.columns) <= 100 or len(frame) > _MOST_ACROSS:
        return frame
    periods, others = frame.iloc[:, 0], frame.iloc[:, 1:]
    turned = pd.DataFrame(others.to_numpy(object).T, columns=list(map(str, periods)))
    turned.insert(0, "item", list(others.columns), allow_duplicates=True)
    return turned


def _service(
    problem: Problem, result: Result[Plan], replan: Callable[[Problem], Result[Plan]] | None
) -> list[str]:
    """Say what the service level gives, and what it costs."""
    if problem.service is None:
        return []
    if not (problem.maintenance and problem.maintenance.repair_capacity):
        return ["The service level changes nothing, since a repair takes no capacity."]

    def fits(found: Result[Plan]) -> str:
        return words.chance(float(np.prod(1 - lotsizing.overload_chances(problem, found))))

    text = (
        f"Each period's lots fit with a chance of at least {100 * problem.service:.10g} %. That "
        f"they fit in all periods has a chance of {fits(result)}."
    )
    if replan is None:
        return [text]
    try:
        usual = replan(replace(problem, service=None))
    except (InfeasibleError, NoPlanError):
        return [text]
    exact = usual.status in ("optimal", "evaluated")
    text += (
        " Planned in the same way without a service level, the cost is "
        f"{words.amount(usual.objective)}{'' if exact else ' after a short search'}, and that "
        f"chance is {fits(usual)}."
    )
    if exact and usual.objective > result.objective + words.rounding(result):
        text += (
            " It keeps room for a period's mean number of failures, which is more than this level "
            "asks for in some periods."
        )
    return [text]


def _forced_pm(problem: Problem) -> list[str]:
    care = problem.maintenance
    if care is None or care.age is not None or care.lifetime.hazard_peak > 0:
        return []
    return [
        "The machine does not wear, and a PM opens period 1 only because the paper's model has "
        "one there. To let the plan choose, give the machine's --age."
    ]


def _comparisons(
    problem: Problem,
    result: Result[Plan],
    allowance: Result[Plan] | None,
    simple: Result[Plan] | None,
    time_limit: float | None,
) -> str:
    if problem.maintenance is None:  # There is nothing to allow for.
        return _against_simple(problem, result, simple, time_limit)
    first, second = (time_limit and share * time_limit for share in _SHARES)
    lead = _against_allowance(problem, result, allowance, first)
    return words.joined(lead, _against_simple(problem, result, simple, second))


def _against_allowance(
    problem: Problem,
    result: Result[Plan],
    allowance: Result[Plan] | None,
    time_limit: float | None,
) -> str:
    planner = "A flat margin of capacity, with PM on a fixed cycle,"
    try:
        allowance = allowance or found_in_time(lotsizing.allowance, problem, time_limit)
    except InfeasibleError:
        return f"{planner} gives no plan that meets the demand."
    if allowance is None:
        return f"{planner} gave no plan to compare with in the time allowed."
    rule = _rule(problem, allowance)
    result, theirs, charged = _horizon.charged_alike(problem, result, allowance)
    if charged:
        rule += ", and with the machine's final age charged for"
    sentence = words.against(result, theirs, rule)
    if allowance.status == "feasible" and result.objective < theirs - words.rounding(result):
        sentence += " Those lots had a shorter search than this plan, which may explain the saving."
    return sentence


def _rule(problem: Problem, allowance: Result[Plan]) -> str:
    if not isinstance(allowance, lotsizing.Allowance):
        return "the given allowance"
    calendar, periods = allowance.plan.calendar, period_names(problem)
    cycle = "no PM"
    if len(calendar) > _MOST_NAMED:
        length = calendar[-1] - calendar[-2]
        cycle = "PM every period" if length == 1 else f"PM every {length} periods"
    elif calendar:
        when = words.listing([periods[t - 1] for t in calendar])
        cycle = f"PM in {words.plural('period', len(calendar))} {when}"
    margin = "for the full capacity"
    if allowance.margin:
        margin = f"with {words.amount(allowance.margin)} of each period's capacity kept back"
    return f"the best flat margin and PM cycle (lots sized {margin}, and {cycle})"


def _against_simple(
    problem: Problem,
    result: Result[Plan],
    simple: Result[Plan] | None,
    time_limit: float | None,
) -> str:
    policy = "making each period's demand in that period"
    if problem.maintenance is not None:
        policy = "taking the PM cycle from maintenance costs alone"
        if simple is None and result.plan.calendar == lotsizing.maintenance_first_calendar(problem):
            simple = result
    try:
        simple = simple or found_in_time(lotsizing.simple_policy, problem, time_limit)
    except InfeasibleError:
        return f"{words.capitalised(policy)} would not meet the demand."
    if simple is None:
        return f"{words.capitalised(policy)} gave no plan to compare with in the time allowed."
    if simple is not result and simple.status == "feasible":
        policy += ", with the best lots found in a short search,"
    result, theirs, charged = _horizon.charged_alike(problem, result, simple)
    if charged:
        policy = f"with the machine's final age charged for, {policy}"
    return words.comparison(result, theirs, policy)
