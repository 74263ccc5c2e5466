"""Each result that the paper prints, computed for one reading of its inputs."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prodmaint import opportunistic
from prodmaint.opportunistic import Planner, Problem
from prodmaint.papers.zhou2012._example import PRINTED, before_job3

_TEXT = PRINTED["text"]


class Cell(NamedTuple):
    """A printed result, and our value: a float for a number, and text for a statement."""

    id: str
    location: str
    subject: str
    printed: str
    value: float | str
    terms: int = 1


def cells(problem: Problem, epsilon: float, four_decimals: bool = False) -> list[Cell]:
    """Compute every cell, if asked with intervals and results kept to four decimals only."""
    digits = 4 if four_decimals else 15
    return [
        *_table1(problem, digits),
        *_grouping(problem, epsilon),
        *_table4(problem, digits),
        *_table5(problem, epsilon),
        *_table6(problem, epsilon),
    ]


def _table1(problem: Problem, digits: int) -> Iterator[Cell]:
    for j, best in enumerate(problem.plant.intervals.values()):
        for field, value in (("interval", best.age), ("cost_rate", best.cost_rate)):
            subject = f"the {field.replace('_', ' ')} of component {j + 1}"
            printed = PRINTED["table1"][field][j]
            yield Cell(
                f"table1.{field}.j{j + 1}", "Table 1", subject, printed, round(value, digits)
            )


def _grouping(problem: Problem, epsilon: float) -> Iterator[Cell]:
    plant = before_job3(problem)
    decision = Planner(plant, epsilon=epsilon, stopped=True).consider(problem.jobs[2].duration)
    splits = {_split(split.advance, split.postpone) for split in decision.alternatives()}
    table = PRINTED["table3"]
    for number, pair in enumerate(zip(table["advance"], table["postpone"], strict=True), 1):
        printed = _split(*pair)
        ours = printed if printed in splits else "not among the alternatives"
        yield Cell(f"table3.alternative{number}", "Table 3", f"alternative {number}", printed, ours)

    order = [name for group in decision.groups for name in group]
    grouped = ", ".join(f"({_names(group)})" for group in decision.groups)
    best = decision.best()
    everything = decision.split([True] * len(decision.groups))
    yield _text("due", "the components that fall due in job 3", _names(sorted(order)))
    yield _text("order", "those components in the order of their intervals", _names(order))
    # The paper works these four ratios with intervals in whole hours, and so do we.
    hours = {name: round(interval.age) for name, interval in plant.intervals.items()}
    for name, first in (("2", "1"), ("3", "1"), ("4", "3"), ("6", "3")):
        subject = f"the ratio of Eq. 11 for component {name} against component {first}"
        ratio = hours[name] / hours[first] - 1
        yield Cell(f"text.ratio.j{name}", "Section 5", subject, _TEXT["ratios"][name], ratio)
    yield _text("groups", "the groups in job 3", grouped)
    yield _text("alternatives", "the number of alternatives", float(len(splits)))
    yield _text(
        "downtime_saving", "the downtime saving of advancing all", everything.downtime_saving
    )
    yield _text("best_saving", "the largest saving", best.total_saving)._replace(terms=10)
    yield _text("best_split", "the best alternative", _split(best.advance, best.postpone))


def _table4(problem: Problem, digits: int) -> Iterator[Cell]:
    plant, table, duration = before_job3(problem), PRINTED["table4"], problem.jobs[2].duration
    # Table 4 values the printed alternatives, whichever groups our intervals would form.
    decision = Planner(plant, epsilon=0, stopped=True).consider(duration)
    for row, advanced in enumerate(PRINTED["table3"]["advance"]):
        where = f"alternative {row + 1}"
        split = decision.split([int(name) in advanced for (name,) in decision.groups])
        for field, subject, value, terms in (
            ("downtime", "the downtime saving", split.downtime_saving, 1),
            ("total", "the total saving", split.total_saving, 10),
        ):
            id = f"table4.{field}.alternative{row + 1}"
            yield Cell(id, "Table 4", f"{subject} of {where}", table[field][row], value, terms)
        for column, j in enumerate(table["components"]):
            component = plant.components[j - 1]
            age = component.age if j in advanced else component.age + duration
            new = opportunistic.saving(plant, component, age)
            interval = round(plant.intervals[component.name].age, digits)
            old = opportunistic.saving(plant, component, interval)
            for field, subject, value in (
                ("repairs", "the saving in repairs", new.repairs - old.repairs),
                ("penalty", "the negated penalty", old.penalty - new.penalty),
            ):
                yield Cell(
                    f"table4.{field}.alternative{row + 1}.j{j}",
                    "Table 4",
                    f"{subject} of component {j} in {where}",
                    table[field][row][column],
                    round(value, digits),
                )


def _table5(problem: Problem, epsilon: float) -> Iterator[Cell]:
    whole_list = Problem(problem.plant, problem.jobs)
    schedule = opportunistic.solve(whole_list, method="paper", epsilon=epsilon).plan.schedule
    for j, marks in enumerate(PRINTED["table5"]["stops"], 1):
        for k in range(1, len(problem.jobs) + 1):
            printed, ours = ("PM" if k in stops else "no" for stops in (marks, schedule[str(j)]))
            subject = f"the PM of component {j} after job {k}"
            yield Cell(f"table5.j{j}.k{k}", "Table 5", subject, printed, ours)


def _table6(problem: Problem, epsilon: float) -> Iterator[Cell]:
    rates = {
        "model1": opportunistic.solve(problem, method="advance").plan.cost_rate,
        "model2": opportunistic.solve(problem, method="postpone").plan.cost_rate,
        "proposed": opportunistic.solve(problem, method="paper", epsilon=epsilon).plan.cost_rate,
    }
    labels = {"model1": "Model 1", "model2": "Model 2", "proposed": "the proposed method"}
    for name, rate in rates.items():
        subject = f"the cost per hour of {labels[name]}"
        yield Cell(f"table6.{name}", "Table 6", subject, PRINTED["table6"][name], rate)
    for name in ("model1", "model2"):
        subject = f"the proposed method beside {labels[name]}"
        ours = "cheaper" if rates["proposed"] < rates[name] else "not cheaper"
        yield _text(f"beats_{name}", subject, ours)._replace(location="Section 6")


def _text(name: str, subject: str, value: float | str) -> Cell:
    return Cell(f"text.{name}", "Section 5", subject, _TEXT[name], value)


def _names(names: Iterable[object]) -> str:
    return ", ".join(map(str, names)) or "none"


def _split(advance: Iterable[object], postpone: Iterable[object]) -> str:
    early, late = (_names(sorted(map(str, names))) for names in (advance, postpone))
    return f"advance {early}; postpone {late}"
