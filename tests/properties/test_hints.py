"""Retitle a column of a clean table, in any unit, and follow whatever the reader suggests.

Each path must end in the clean problem or in another question, and no role may be offered to a
column whose unit the reader then objects to.
"""

import random
import re
import shlex
import warnings

import numpy as np
import pandas as pd
import pytest

from prodmaint import ProdmaintError, io

LIFE = {"component": "belt", "shape": 2, "scale (h)": 120, "age (h)": 30}
JOBS = {"job": "A", "duration (h)": 60}
SUM = ("{} (EUR)", 1)
HOURS = [("{} (h)", 1), ("{} [min]", 60), ("{} in hours", 1)]
# The second of each pair is what the clean number is multiplied by. None is for a column that
# holds something else, which nothing can turn into the clean one.
RATE = [("{}_rate (EUR/h)", 1), ("{} (EUR/h)", 1), ("{} (EUR/min)", 1 / 60), ("{} rate", 1)]
NO_SUM = [("{}_rate", None), ("{} (EUR/h)", None), ("{} per hour", None), ("{} (h)", None)]
NO_TIME = [("{} (EUR)", None), ("{} (pcs/h)", None), ("{} cost", None)]
BY_PIECE = [("{} (h/pc)", 1 / 20), ("{} (min/100 pcs)", 300), ("{} per piece", 1 / 20)]


def four_hours_of(task):
    """Return the forms of the cost of a task that takes four hours."""
    return [*RATE, ("{} (EUR)", 4), ("{}", 4), (f"{{}} per {task}", 4), ("{} (h)", None)]


def read_opportunistic(parts, jobs, **hints):
    problem = io.opportunistic.read(parts, jobs, downtime_cost=1, pm_duration=4, **hints)
    return io.opportunistic.tables(problem).values()


def read_window(parts, **hints):
    problem = io.timewindow.read(parts, horizon=99, downtime_cost=1, disassembly_cost=1, **hints)
    return io.timewindow.tables(problem).values()


def read_interval(parts, **hints):
    return [io.intervals.read(parts, **hints)]


def read_lots(items, demand, **hints):
    return io.lotsizing.tables(io.lotsizing.read(items, demand, capacity=99, **hints)).values()


def read_shop(jobs, **hints):
    return io.flowshop.tables(io.flowshop.read(jobs, **hints)).values()


PLANT = read_opportunistic, [LIFE | {"pm_cost_rate": 5, "repair_cost": 90}, JOBS]
TASKS = {"repair_cost_rate": 7, "repair_duration (h)": 4, "pm_cost_rate": 5, "pm_duration (h)": 4}
TOOL = read_window, [LIFE | TASKS | {"disassembly_duration (h)": 2}]
PART = read_interval, [{"shape": 2, "scale (h)": 120, "pm_cost": 5, "failure_cost": 90}]
BOLT = {"item": "bolt", "setup_cost": 100, "holding_cost": 1, "unit_cost": 3, "stock": 6}
LOTS = read_lots, [BOLT | {"unit_time (h)": 2, "setup_time (h)": 5}, {"period": 1, "bolt": 9}]
MONEY = {"due (h)": 9, "unit_cost": 2, "unit_value": 5, "tardiness_cost": 3}
SHOP = read_shop, [{"job": "A", "Cut (h)": 4} | MONEY]
BY_LOT = [("{} per lot", None), ("{} (EUR/batch)", None)]
COLUMNS = [
    (PLANT, "pm_cost_rate", four_hours_of("PM")),
    (PLANT, "repair_cost", [SUM, *NO_SUM]),
    (PLANT, "age (h)", HOURS + NO_TIME),
    (PLANT, "duration (h)", HOURS + NO_TIME + BY_PIECE),
    (TOOL, "pm_cost_rate", four_hours_of("PM")),
    (TOOL, "repair_cost_rate", four_hours_of("repair")),
    (TOOL, "pm_duration (h)", HOURS + NO_TIME),
    (PART, "pm_cost", [SUM, *NO_SUM]),
    (LOTS, "setup_cost", [SUM, ("{} (EUR/pc)", None), ("{} per piece", None), *NO_SUM]),
    (LOTS, "unit_cost", [SUM, ("{} (EUR/100 pcs)", 100), *BY_LOT, *NO_SUM]),
    (LOTS, "unit_time (h)", [*HOURS, ("{} (min/lot)", None), *NO_TIME]),
    (LOTS, "setup_time (h)", [*HOURS, ("{} (min/pc)", None), *NO_TIME]),
    (SHOP, "tardiness_cost", [*RATE, ("{} (EUR/pc)", None), ("{} (EUR/job)", None)]),
]


def outcome(read, rows, hints):
    """Return the numbers that were read, if any, and all that the reader said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            tables = read(*(pd.DataFrame([row]) for row in rows), **hints)
        except ProdmaintError as error:
            return None, str(error)
    numbers = np.concatenate([table.select_dtypes("number").to_numpy().ravel() for table in tables])
    return numbers.tolist(), " ".join(str(warning.message) for warning in caught)


def silent_answers(read, rows, title, hints, offered=False):
    """Yield each answer without a question to which the suggestions lead, with its hints."""
    numbers, said = outcome(read, rows, hints)
    if offered:
        assert not re.search("but is read as|has a unit that", said), (hints, said)
    if not said:
        yield numbers, hints
    for flag, typed in set(re.findall(r'--(column|ignore|time-unit) ("[^"]+"|[\w=]+)', said)):
        argument = shlex.split(typed)[0].replace("TITLE", title)
        if flag == "time-unit" and "time_unit" not in hints:
            yield from silent_answers(read, rows, title, hints | {"time_unit": argument})
        # The user knows that the retitled column matters, and that it is no machine.
        elif argument not in (title, f"machine={title}", *hints.get(flag, ())):
            is_offer = flag == "column" and "TITLE" not in typed
            more = {flag: [*hints.get(flag, ()), argument]}
            yield from silent_answers(read, rows, title, hints | more, is_offer)


def spellings(stem, rng):
    position = rng.randrange(1, len(stem) - 1)
    return stem, f"{stem.replace('_', ' ').title()}s", stem[:position] + stem[position + 1 :]


@pytest.mark.slow
@pytest.mark.parametrize(("model", "column", "forms"), COLUMNS, ids=[c[1] for c in COLUMNS])
def test_suggestions_lead_to_the_clean_problem_or_to_a_question(model, column, forms):
    read, clean_rows = model
    clean, said = outcome(read, clean_rows, {})
    assert not said
    rng = random.Random(column)
    for form, factor in forms:
        stem = column.removesuffix(" (h)").removesuffix("_rate")
        for title in map(form.format, spellings(stem, rng)):
            rows = [dict(row) for row in clean_rows]
            row = next(row for row in rows if column in row)
            row[title] = row.pop(column) * (factor or 7)
            if (form, factor) in BY_PIECE:
                row[rng.choice(["Qty", "Lot"])] = 20
            answers = list(silent_answers(read, rows, title, {}))
            for numbers, hints in answers:
                assert numbers == pytest.approx(clean), (title, hints)
            if factor and "(" in form and title.startswith(f"{stem} "):
                assert answers, f"No suggestion leads anywhere from {title!r}."
