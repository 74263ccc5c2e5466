"""Do the exercises as a student would: not at all, wrongly, and rightly."""

import ast
import json
import shutil
import tomllib
from pathlib import Path

import nbformat
import numpy as np
import pytest
from bs4 import BeautifulSoup
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from prodmaint import notebook
from tests.book import workflow
from tools import exercises, pairs, sweep

ROOT = Path(__file__).parents[2]
CHAPTERS = sorted(path.parent.name for path in ROOT.glob("notebooks/*/exercises.py"))
SLIPS = tomllib.loads(Path(__file__).with_name("slips.toml").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def _shell():
    InteractiveShell.instance()
    yield
    InteractiveShell.clear_instance()


def read(chapter):
    return nbformat.read(ROOT / "notebooks" / chapter / "exercises.ipynb", 4)


def reports(function, *arguments, **options):
    """Return the verdict and the words of each check that a call makes."""
    with capture_output() as captured:
        function(*arguments, **options)
    return [(each.metadata["check"], each.data["text/markdown"]) for each in captured.outputs]


def functions(code):
    return [node for node in ast.parse(code).body if isinstance(node, ast.FunctionDef)]


def define(code, names):
    exec(compile(ast.Module(functions(code), []), "solution", "exec"), names)


def typed_in(function):
    """Return a function that is right on its first input, and always gives that answer."""
    answers = []

    def constant(*arguments):
        if not answers:
            answers.append(function(*arguments))
        return answers[0]

    return constant


@pytest.mark.slow
@pytest.mark.parametrize("chapter", CHAPTERS)
def test_each_check_passes_the_solution_and_no_starter_typed_answer_or_slip(chapter):
    cells, names, checked = read(chapter).cells, {}, set()
    solution_at = {at: solution for solution in exercises.solutions(cells) for at in solution}
    for at, cell in enumerate(cells):
        if cell.cell_type != "code":
            continue
        if at not in solution_at:
            reports(exec, cell.source, names)
        if not exercises.is_check(cell):  # nbval runs the rest of a solution.
            continue
        starter = cells[solution_at[at].start - 1].source
        name = functions(starter)[-1].name
        code = [cells[n] for n in solution_at[at] if cells[n].cell_type == "code" and n != at]
        solution = "\n".join(each.source for each in code)

        define(starter, names)
        ((verdict, words),) = reports(exec, cell.source, names)
        assert verdict == "not done" and f"`{name}`" in words
        for old, new, advice in SLIPS.get(chapter, {}).get(name, []):
            assert old in solution, (name, old)
            define(solution.replace(old, new), names)
            ((verdict, words),) = reports(exec, cell.source, names)
            assert verdict == "failed" and advice in words, (name, new, words)
        define(solution, names)
        names[name] = typed_in(names[name])
        assert reports(exec, cell.source, names)[0][0] == "failed", name
        define(solution, names)
        assert reports(exec, cell.source, names)[0][0] == "passed", name
        checked.add(name)
    assert checked and checked >= SLIPS.get(chapter, {}).keys()


@pytest.mark.slow
@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_students_copy_runs_and_finds_each_exercise_not_done(chapter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source, names = read(chapter), {}
    code = [cell.source for cell in exercises.for_students(source).cells if "outputs" in cell]
    verdicts = [verdict for each in code for verdict, _ in reports(exec, each, names)]
    starters = [each for each in code if "raise NotImplementedError" in each]
    assert starters and verdicts == ["not done"] * len(starters)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_students_copy_has_no_line_of_a_solution_and_no_output(chapter):
    source = read(chapter)
    copy = exercises.for_students(source)
    nbformat.validate(copy)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in copy.cells)
    text = "\n".join(cell.source for cell in copy.cells)
    assert "Solution" not in text
    assert exercises.EXERCISE.findall(text) == exercises.EXERCISE.findall(pairs.prose(source.cells))
    solved = [source.cells[at] for each in exercises.solutions(source.cells) for at in each]
    lines = [
        line.strip()
        for cell in solved
        if not exercises.is_check(cell)
        for line in cell.source.splitlines()
    ]
    given_away = [line for line in lines if len(line) > 70 and line in text]
    assert [line for line in given_away if not line.startswith("def ")] == []


def test_a_wrong_result_is_shown_with_its_call_and_what_was_expected():
    long_list = list(range(40))
    exec("def total(values, start): return sum(values[:20]) + start", names := {"data": long_list})
    inputs = [([1, 2], 0), (long_list, 0.5)]
    ((verdict, words),) = reports(notebook.check, names["total"], sum, inputs, hint="Add them all.")
    assert verdict == "failed"
    assert words.split("\n\n") == [
        "✗ **Not right yet**, on input 2 of 2:",
        "- The call: `total(data, 0.5)`\n- It returned: `190.5`\n- Expected: `780.5`",
        "Hint: Add them all.",
    ]


@pytest.mark.parametrize(
    ("result", "advice"),
    [([1, 5, 6], "first differ at index 1: `5` for `2`"), ([1, 2], "length is 2, and should be 3")],
)
def test_a_wrong_list_is_told_where_it_goes_wrong(result, advice):
    assert advice in reports(notebook.check, lambda: result, lambda: [1, 2, 3], [()], hint="")[0][1]


def test_an_error_is_shown_at_the_students_own_line():
    def parse(text):
        return json.loads(text)

    ((verdict, words),) = reports(notebook.check, parse, str, [("{",)], hint="")
    assert verdict == "failed" and "JSONDecodeError" in words
    assert "In `parse`, at: `return json.loads(text)`" in words


def test_a_step_that_builds_on_a_missing_one_names_that():
    def first_step():
        raise NotImplementedError

    ((verdict, words),) = reports(notebook.check, lambda: first_step() + 1, int, [()], hint="")
    assert verdict == "not done" and "`first_step`" in words


def test_a_function_that_empties_its_argument_does_not_change_what_is_expected():
    def drain(values):
        return sum(values.pop() for _ in range(len(values)))

    assert reports(notebook.check, drain, sum, [([1, 2],)], hint="")[0][0] == "passed"


@pytest.mark.parametrize(
    ("expected", "right", "wrong"),
    [
        (2.0, [2, np.float32(2), np.array(2.000001)], [2.00001, "2", [2], None, np.nan, np.inf]),
        (0, [1e-12, -0.0], [0.001, None, []]),
        (1e-9, [1e-9], [0, 2e-9]),
        (np.inf, [np.inf], [1e308, -np.inf, np.nan]),
        ([1, 2], [(1, 2), np.array([1.0, 2.0]), iter([1, 2])], [[2, 1], [1], {1, 2}, [[1, 2]], 3]),
        ({"a", "b"}, [["b", "a"], np.array(["a", "b"])], ["ab", ["a", "a"], ["a", "b", "b"]]),
        (({"a"}, 1.5), [[("a",), 1.5]], [["a", 1.5], [[["a"]], 1.5]]),
        ({"a": 1, "b": 2}, [{"b": 2.0, "a": 1}], [{"a": 1}, {"a": 1, "c": 2}, ["a", "b"]]),
    ],
)
def test_a_result_may_have_any_form_that_means_the_same(expected, right, wrong):
    for verdict, results in {"passed": right, "failed": wrong}.items():
        for result in results:
            found = reports(notebook.check, lambda r=result: r, lambda: expected, [()], hint="")
            assert found[0][0] == verdict, result


FAILED = new_output("display_data", data={"text/markdown": "No."}, metadata={"check": "failed"})


@pytest.mark.parametrize(
    ("cells", "symptom"),
    [
        (["### Exercise 1", "Solution: 42"], "Exercise 1 needs a solution"),
        (["### Exercise 1\n\n**Solution.** 42"], "Exercise 1 needs a solution"),
        (["### Exercise 1", "### Exercise 2", "**Solution.** 42"], "Exercise 1 needs a solution"),
        (["### Exercise 1", "**Solution.** 42\n\n### Exercise 2"], "must start a cell"),
        (["### Exercise 1", "**Solution.** 42", "#### More", "**Solution.** 7"], "no exercise"),
        (["### Exercise 1", "**Solution.**", new_code_cell(outputs=[FAILED])], "does not pass"),
    ],
)
def test_the_pair_check_finds_a_solution_that_would_leak_or_is_wrong(cells, symptom, tmp_path):
    for suffix in ".py", ".ipynb":
        shutil.copy(ROOT / f"notebooks/guide/exercises{suffix}", tmp_path)
    spoilt = read("guide")
    spoilt.cells += [new_markdown_cell(each) if isinstance(each, str) else each for each in cells]
    nbformat.write(spoilt, tmp_path / "exercises.ipynb")
    assert any(symptom in fault for fault in pairs.faults(tmp_path / "exercises.py"))


def test_the_sweep_finds_a_solution_that_fails_its_check():
    run = nbformat.v4.new_notebook(cells=[new_code_cell(outputs=[FAILED])])
    assert list(sweep.symptoms(run)) == ["a solution that does not pass its check: No."]


@pytest.mark.slow
def test_the_page_folds_the_solutions_and_its_download_has_none(tmp_path):
    name = "notebooks/zhou2012/exercises"
    path = workflow.built(tmp_path, name) / f"{name}.html"
    page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
    folds = page.select("article .solution > details:not([open])")
    assert len(folds) == len(page.select("article h3")) == 7
    answers = "The oldest components are 33 hours old", "Advance ('1',)", "stops_saved"
    assert all(answer in "".join(fold.text for fold in folds) for answer in answers)
    for fold in folds:
        fold.decompose()
    shown = page.select_one("article").text
    assert shown.count("raise NotImplementedError") == 4
    assert not page.select("a[href*=mybinder]")

    student, teacher = (link["href"] for link in page.select("article a[download]"))
    assert page.select_one("a.btn-download-source-button")["href"] == student
    student, teacher = ((path.parent / each).read_text("utf-8") for each in (student, teacher))
    index = (tmp_path / "_build/html/_static/passages.js").read_text(encoding="utf-8")
    for answer in answers:
        assert answer in teacher and answer not in shown + student + index
    for copy in student, teacher:
        assert "(https://no-one.github.io/a-book/notebooks/zhou2012/model.html#grouping)" in copy
