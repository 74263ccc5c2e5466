"""Every plan that we save reads back to its own value, whatever its names are."""

from unicodedata import normalize

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from prodmaint import io, opportunistic
from prodmaint._show import sheets
from tests.common import cases, models_with, package
from tests.opportunistic.cases import problem_with_names as stops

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


def read_back(problem, result, folder, **options):
    """Yield the value of the plan's CSV and of its workbook."""
    answer = getattr(io, result.model).answer(problem, result, result, allowance=result)
    (folder / "plan.csv").write_bytes(sheets.csv_file(answer.tables["plan"]))
    (folder / "plan.xlsx").write_bytes(sheets.workbook(answer.tables, answer.summary))
    for name in ("plan.csv", "plan.xlsx"):
        yield io.read_plan(folder / name, problem, **options).objective


@pytest.mark.slow
@pytest.mark.filterwarnings("error::prodmaint.io.TableWarning")
@pytest.mark.parametrize("model", models_with("problem_with_names"))
@settings(report_multiple_bugs=False)
@given(names=NAMES)
def test_a_saved_plan_has_its_own_value(model, names, tmp_path_factory):
    inputs = cases(model)
    problem = inputs.problem_with_names(names)
    result = (inputs.quick_plan or package(model).solve)(problem)
    expected = result.objective
    if inputs.value_as_written:
        expected = inputs.value_as_written(problem, result)
    found = read_back(problem, result, tmp_path_factory.mktemp("plan"), **inputs.read_options)
    assert list(found) == pytest.approx([expected] * 2, rel=1e-9)


@pytest.mark.slow
def test_a_stop_of_more_components_than_a_cell_holds_reads_back(tmp_path):
    problem = stops(
        [f"Coolant filter, line {n}" if n % 2 else f"Bearing {n}" for n in range(3000)], 3000
    )
    for each in problem, stops([f"Spindle bearing of line {n}" for n in range(3000)], 3000):
        result = opportunistic.solve(each, method="advance")
        assert list(read_back(each, result, tmp_path)) == pytest.approx([result.objective] * 2)


@pytest.mark.parametrize("first", ["=y", "'=y", "-h", "h"])
def test_a_first_name_that_could_be_a_unit_reads_back(first, tmp_path):
    inputs = cases("timewindow")
    problem = inputs.problem_with_names([first, "a", "b", "007", "c", "d", "0", "1"])
    result = inputs.quick_plan(problem)
    assert result.plan.policy.intervals[0] is None  # So its row has nothing but the name.
    found = read_back(problem, result, tmp_path, **inputs.read_options)
    assert list(found) == pytest.approx([result.objective] * 2, rel=1e-9)
