"""Every plan that we save reads back to its own value, whatever its names are."""

from dataclasses import replace
from importlib import import_module
from unicodedata import normalize

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from prodmaint import flowshop, io, lotsizing, opportunistic, papers, singlemachine, timewindow
from prodmaint._show import sheets
from prodmaint.lifetimes import Weibull

AWKWARD = [
    "a",
    "b",
    "a, b",
    "a,b",
    "A",
    "b;c",
    "x|y",
    '"q"',
    "'t",
    "=1+1",
    "-",
    "---",
    "# 1",
    "007",
    "7",
]
AWKWARD += ["NA", "nan", "PM", "Total", "job", "period", "maintenance", "component", "then", "1,5"]
AWKWARD += [
    "1.500",
    "2026-01",
    "ü é",
    "日本",
    "two\nlines",
    "@x",
    "'=y",
    "hour",
    "TRUE",
    "#N/A",
    "x" * 200,
]
LETTERS = st.characters(exclude_categories=["C", "Z", "M"])
NAMES = st.lists(
    st.sampled_from(AWKWARD) | st.text(LETTERS, min_size=1, max_size=6),
    min_size=8,
    max_size=8,
    unique_by=lambda name: normalize("NFC", name),
)


def lots(names, size=3):
    items = [
        lotsizing.Item(name, [n + 1, 2.1, 0, 1 / 3], setup_cost=9, holding_cost=1 + n)
        for n, name in enumerate(names[:size])
    ]
    care = lotsizing.Maintenance(
        Weibull(3, 3), pm_cost=9 + 90 * (len(names[0]) % 2), repair_cost=9, age=1
    )
    return lotsizing.Problem(items, 1e9, care, names[-4:])


def stops(names, size=4):
    parts = [
        opportunistic.Component(
            name, Weibull(2, 40 + n % 9), pm_cost_rate=1, repair_cost=60, age=30
        )
        for n, name in enumerate(names[:size])
    ]
    plant = opportunistic.Plant(parts, downtime_cost=9, pm_duration=1)
    return opportunistic.Problem(
        plant, [opportunistic.Job(name, 17) for name in names[-6:]], tail="guarded"
    )


def line(names):
    shop = papers.chen2015.example()
    return replace(
        shop, jobs=[replace(job, name=name) for job, name in zip(shop.jobs, names, strict=False)]
    )


def order(names):
    jobs = [singlemachine.Job(name, 90 + 13 * (n % 8)) for n, name in enumerate(names)]
    return replace(papers.hoyningen2015.example(), jobs=jobs, age=400 * (len(names[0]) % 2))


def window(names, size=4):
    parts = [
        timewindow.Component(name, Weibull(1 + n % 3, 900 + 70 * (n % 9)), 9, 4, 2, 1, 1)
        for n, name in enumerate(names[:size])
    ]
    return timewindow.Problem(parts, 3000, 20, 5)


def read_back(problem, result, folder, **options):
    """Yield the value of the plan's CSV and of its workbook."""
    answer = getattr(io, result.model).answer(problem, result, result)
    (folder / "plan.csv").write_bytes(sheets.csv_file(answer.tables["plan"]))
    (folder / "plan.xlsx").write_bytes(sheets.workbook(answer.tables, answer.summary))
    for name in ("plan.csv", "plan.xlsx"):
        yield io.read_plan(folder / name, problem, **options).objective


def own_value(problem, result):
    """A single machine's file holds the path without failures, which is followed as written."""
    if result.model != "singlemachine":
        return result.objective
    plan = result.plan
    return singlemachine.evaluate_sequence(
        problem, plan.sequence, plan.pm_after, pm_first=plan.pm_first
    ).objective


@pytest.mark.slow
@pytest.mark.filterwarnings("error::prodmaint.io.TableWarning")
@pytest.mark.parametrize(
    ("make", "method"),
    [(lots, "free"), (stops, "exact"), (line, "greedy"), (order, "best"), (window, None)],
)
@settings(report_multiple_bugs=False)
@given(names=NAMES)
def test_a_saved_plan_has_its_own_value(make, method, names, tmp_path_factory):
    problem = make(names)
    model = import_module(type(problem).__module__.rpartition(".")[0])
    options = {"runs": 20, "seed": 3} if model is timewindow else {}
    effort = {"iterations": 3} if model is flowshop else {}
    if model is timewindow:  # Windows that differ, and reach past one of the intervals.
        result = model.evaluate(problem, timewindow.Policy(100 * len(names[0]), 333.3), **options)
    else:
        result = model.solve(problem, method=method, **effort)
    found = list(read_back(problem, result, tmp_path_factory.mktemp("plan"), **options))
    assert found == pytest.approx([own_value(problem, result)] * 2, rel=1e-9)


@pytest.mark.slow
def test_a_stop_of_more_components_than_a_cell_holds_reads_back(tmp_path):
    problem = stops(
        [f"Coolant filter, line {n}" if n % 2 else f"Bearing {n}" for n in range(3000)], 3000
    )
    for each in problem, stops([f"Spindle bearing of line {n}" for n in range(3000)], 3000):
        result = opportunistic.solve(each, method="advance")
        assert list(read_back(each, result, tmp_path)) == pytest.approx([result.objective] * 2)
