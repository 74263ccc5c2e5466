"""Figures of a flow shop with imperfect PM."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint._show import style
from prodmaint._show.charts.chart import Chart, Look, placed
from prodmaint._show.charts.figure import draw
from prodmaint._show.style import GREY, INK, PALETTE, PM, Mark, axes, canvas, literal, styled
from prodmaint.flowshop import BestThreshold, Plan, Problem, evaluate, life_cost_rates

__all__ = [
    "convergence",
    "cost_rates",
    "failure_costs",
    "gantt",
    "reliability",
    "success",
    "thresholds",
]

# A replacement stands taller, so colour is not its only mark.
_LOOKS = {"Job": Look(height=0.7), "PM": Look(PM), "Replacement": Look(style.RED, height=0.96)}
_DASHES = ("-", "--", "-.", ":")


def gantt(result: Result[Plan], machines: Sequence[str] | None = None) -> Figure:
    """Draw the jobs and stops of every machine, or of those named.

    A long plan goes on in further panels. Where names do not fit, bars get numbers and a key.
    """
    return draw(chart(result.plan, machines))


def chart(plan: Plan, machines: Sequence[str] | None = None) -> Chart:
    tables = {table.machine: table for table in plan.timetables}
    shown = [tables[checks.one_of("machine", name, tables)] for name in machines or tables]
    places, parts = {job: n for n, job in enumerate(plan.sequence)}, []
    for row, table in enumerate(shown):
        runs, stops = table.operations, table.stops
        jobs = [places[run.job] for run in runs]
        parts.append(placed(0, row, [run.start for run in runs], [run.end for run in runs], jobs))
        kinds = [1 if stop.kind == "pm" else 2 for stop in stops]
        parts.append(placed(kinds, row, [s.start for s in stops], [s.end for s in stops]))
    return Chart(
        rows=[table.machine for table in shown],
        marks=pd.concat(parts, ignore_index=True),
        looks=_LOOKS,
        names=plan.sequence,
        end=plan.makespan,
        axis="Time",
        row_noun="machine",
    )


@styled
def reliability(problems: Mapping[str, Problem], machine: str) -> Figure:
    """Draw a machine's chance of no failure since its last stop, in each labelled problem."""
    figure, ax = axes(f"Operating time of {literal(machine)}", "Reliability in the cycle", 3.2)
    thresholds = set()
    for number, (label, problem) in enumerate(problems.items()):
        names = [each.name for each in problem.machines]
        i = names.index(checks.one_of("machine", machine, names))
        table = evaluate(problem, [job.name for job in problem.jobs]).plan.timetables[i]
        if (lifetime := problem.machines[i].lifetime) is None or not table.cycles:
            raise InvalidInputError("machine", machine, "be one that gets PM")
        start, curves = 0.0, []
        for cycle in table.cycles:
            time = np.linspace(0, min(cycle.length, table.operating_time - start), 30)
            failures = lifetime.cumulative_hazard(cycle.age + time)
            curves.append([start + time, np.exp(-cycle.factor * (failures - failures[0]))])
            start += cycle.length
        ax.plot(*np.hstack(curves), _DASHES[number % 4], lw=1.2, label=literal(label))
        thresholds.add(problem.machines[i].threshold or 0)
    ax.hlines(list(thresholds), 0, ax.get_xlim()[1], GREY, ":", label="Threshold")
    figure.legend(loc="outside upper center", ncols=4)
    return figure


@styled
def cost_rates(problem: Problem, cycles: int = 60) -> Figure:
    """Draw each machine's cost rate against the cycles in its life, and ring the least."""
    figure, ax = axes("Cycles in a life, N", "Cost per unit of time, cr")
    for machine in problem.machines:
        if rates := life_cost_rates(problem, machine.name, cycles):
            (line,) = ax.plot(range(1, cycles + 1), rates, label=literal(machine.name))
            least = int(np.argmin(rates))
            ax.plot(least + 1, rates[least], "o", color=line.get_color(), fillstyle="none", ms=8)
    ax.set_yscale("log")
    ax.yaxis.set_major_formatter("{x:g}")
    ax.yaxis.set_minor_formatter(lambda y, _: f"{y:g}" if f"{y:e}"[0] in "235" else "")
    if ax.lines:
        figure.legend(loc="outside right upper")
    return figure


@styled
def convergence(results: Mapping[str, Result[Plan]]) -> Figure:
    """Draw the best objective so far of each labelled search, against its evaluations."""
    figure, ax = axes("Evaluations", "")
    for number, (label, result) in enumerate(results.items()):
        if (course := result.plan.convergence) is None:
            raise InvalidInputError("method", result.method, "be a heuristic", f"result {label!r}")
        spent = [*(step.evaluations for step in course.improvements), course.evaluations]
        best = [*(step.objective for step in course.improvements), result.objective]
        ax.step(spent, best, _DASHES[number % 4], where="post", label=literal(label))
        ax.set(xscale="log", ylabel=f"Best {result.plan.objective} so far")
    figure.legend(loc="outside upper center", ncols=4)
    return figure


@styled
def success(runs: pd.DataFrame) -> Figure:
    """Draw the share of runs at the optimum, against iterations and against evaluations.

    ``runs`` has the columns of ``papers.chen2015.study``, for one policy.
    """
    figure = canvas(3.2)
    panels = figure.subplots(1, 2, sharey=True)
    for ax, column, unit in zip(
        panels, ("step", "evaluations"), ("iterations", "evaluations"), strict=True
    ):
        end = runs.loc[runs["equal"] == unit, column].max()
        for number, (method, own) in enumerate(runs.groupby("method", sort=False)):
            arm = own[own["equal"] == unit] if unit in set(own["equal"]) else own
            hits = np.sort(arm.loc[arm["optimal"], column])
            shares = np.append(np.arange(len(hits) + 1), len(hits)) / len(arm)
            label = literal(str(method)) if ax is panels[0] else None
            ax.step([0, *hits, end], shares, _DASHES[number % 4], where="post", label=label)
        ax.set(xlabel=unit.capitalize(), ylim=(0, 1.02))
        ax.xaxis.set_major_locator(MaxNLocator(5))
    panels[0].set_ylabel("Runs at the optimum")
    panels[0].yaxis.set_major_formatter(PercentFormatter(1))
    figure.legend(loc="outside upper center", ncols=3)
    return figure


@styled
def failure_costs(results: Mapping[str, Result[Plan]], most: float) -> Figure:
    """Draw each labelled profit less its expected failures, at costs from 0 to ``most`` each."""
    first = literal(checks.sequence("results", list(results))[0])
    figure, ax = axes("Cost of a failure", f"Gain in profit over “{first}”")
    prices = np.array([0, checks.positive("most", most)])
    profits = [each.objective - prices * each.plan.expected_failures for each in results.values()]
    for number, (label, profit) in enumerate(zip(results, profits, strict=True)):
        colour = PALETTE[(number - 1) % len(PALETTE)] if number else INK
        gain = profit - profits[0]
        ax.plot(prices, gain, _DASHES[number % 4], color=colour, label=literal(label))
    figure.legend(loc="outside upper center", ncols=3)
    return figure


@styled
def thresholds(searches: Mapping[str, BestThreshold], label: str = "Mean objective") -> Figure:
    """Draw each search's simulated mean against the reliability threshold, and ring its best."""
    figure, ax = axes("Reliability threshold of all machines", literal(label))
    for n, (name, found) in enumerate(searches.items()):
        tried, colour = sorted(found.means), PALETTE[n % len(PALETTE)]
        means = [found.means[each] for each in tried]
        ax.plot(tried, means, _DASHES[n % len(_DASHES)], color=colour, label=literal(name))
        ax.plot(found.threshold, found.means[found.threshold], "o", color=colour, fillstyle="none")
    figure.legend(loc="outside upper center", ncols=min(len(searches), 4))
    return figure


def marks(plan: Plan) -> Iterator[Mark]:
    """Lay the plan along a time axis, for a figure with a slider."""
    for table in plan.timetables:
        for operation in table.operations:
            yield Mark(table.machine, "Job", operation.start, operation.end, operation.job)
        for stop in table.stops:
            kind = "PM" if stop.kind == "pm" else "Replacement"
            yield Mark(table.machine, kind, stop.start, stop.end)
