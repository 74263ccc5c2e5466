"""All models have one shape."""

import inspect
import json
import re
from pathlib import Path

import pytest

from benchmarks.lotsizing_plants import plant
from prodmaint import InvalidInputError, lotsizing, singlemachine
from prodmaint._base.models import MODELS
from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing import _stages
from tests.common import Cases, cases, example, package

ROOT = Path(__file__).parent.parent


def methods(model):
    """Return the methods that `solve` names when it refuses another."""
    with pytest.raises(InvalidInputError, match="method is 'none', but must be one of") as error:
        package(model).solve(example(model), method="none")
    return re.findall(r"'([\w-]+)'", error.value.requirement)


@pytest.mark.parametrize("model", MODELS)
def test_a_model_brings_its_cases(model):
    assert isinstance(cases(model), Cases)


@pytest.mark.parametrize("model", MODELS)
def test_the_command_has_the_methods_of_solve(model, cli):
    listed = re.search(
        r"--method[^<\[]*[<\[]([\w|-]+)", cli(MODELS[model].command, "--help").stdout
    )
    assert set(listed[1].split("|")) == set(methods(model))


@pytest.mark.parametrize("model", MODELS)
def test_a_bad_seed_is_refused(model):
    with pytest.raises(InvalidInputError, match="seed is -1"):
        package(model).solve(example(model), seed=-1)


@pytest.mark.parametrize("model", MODELS)
def test_a_command_gives_what_solve_does_for_a_method_and_a_seed(model, cli, tmp_path):
    words = cli("example", MODELS[model].command, tmp_path).stdout.split()[1:]
    usual, *others = methods(model)
    method = others[0] if others else usual
    answer = json.loads(cli(*words, "--method", method, "--seed", 3, "--json").stdout)
    result = package(model).solve(example(model), method=method, seed=3)
    assert type(result.method) is str
    assert (answer["method"], answer["objective"]) == (method, pytest.approx(result.objective))


@pytest.mark.parametrize("name", ["Problem", "solve", "evaluate"])
@pytest.mark.parametrize("model", MODELS)
def test_each_parameter_is_documented(model, name):
    entry = getattr(package(model), name)
    described = re.findall(r"^    (\w+): ", inspect.getdoc(entry).partition("\nArgs:")[2], re.M)
    assert sorted(described) == sorted(inspect.signature(entry).parameters.keys() - {"_notes"})


@pytest.mark.parametrize(
    ("model", "other_name", "usual", "chosen"),
    [("lotsizing", "calendar", "free", "cyclic"), ("singlemachine", "rule", "best", "spt")],
)
def test_the_other_name_of_method_means_the_same(model, other_name, usual, chosen, cli, tmp_path):
    solve, problem = package(model).solve, example(model)
    result = solve(problem, method=chosen)
    assert result == solve(problem, **{other_name: chosen})
    assert result == solve(problem, method=chosen, **{other_name: chosen})
    for one, other in (usual, chosen), (chosen, usual):
        with pytest.raises(InvalidInputError, match="another name for method"):
            solve(problem, method=one, **{other_name: other})
    words = cli("example", MODELS[model].command, tmp_path).stdout.split()[1:]
    assert json.loads(cli(*words, f"--{other_name}", chosen, "--json").stdout)["method"] == chosen


def test_a_curve_needs_a_rule_under_either_name():
    problem = example("singlemachine")
    costs = [
        singlemachine.curve(problem, [300], **{name: "lpt"}).cost() for name in ("method", "rule")
    ]
    alone = singlemachine.evaluate(problem, 300, method="lpt").objective
    assert costs[0] == costs[1] == pytest.approx(alone, rel=1e-12)
    with pytest.raises(InvalidInputError, match="must be one of 'spt'"):
        singlemachine.curve(problem, [300])


@pytest.mark.slow
def test_the_seed_of_lot_sizing_steers_the_annealing_and_not_the_optimum():
    problem = plant(6, 12, "tight")

    def first_draws(seed):
        search = _stages._Search(problem, [None], "tight", Deadline(None), seed)
        search.run_heuristics()
        return search._chain(0)._rng.random()

    assert first_draws(1) == first_draws(1) != first_draws(0)
    usual, other = lotsizing.solve(problem), lotsizing.solve(problem, seed=7)
    assert (usual.seed, other.seed, other.status) == (None, 7, "optimal")
    assert other.objective == pytest.approx(usual.objective, rel=1e-9)


def test_each_kernel_points_to_sections_that_exist():
    pointer = re.compile(r'(notebooks/\w+/\w+),\s+"([^"]+)"(?:\s+and\s+"([^"]+)")?')
    for path in (ROOT / "src/prodmaint").rglob("*.py"):
        source = path.read_text("utf-8")
        found = pointer.findall(source)
        assert found or not re.search(r"^@(compiled|_kernel)", source, re.M), path
        for page, *titles in found:
            headings = re.findall(r"^# #+ (.*)", (ROOT / f"{page}.py").read_text("utf-8"), re.M)
            assert {" ".join(title.split()) for title in titles if title} <= set(headings), path


def test_each_section_on_solvers_names_files_of_one_model():
    sections = (ROOT / "book/solvers.md").read_text("utf-8").split("\n## ")[1:]
    folders = [ROOT / "src/prodmaint" / model for model in MODELS]
    assert sections
    for section in sections:
        names = re.findall(r"`(_[\w/.]+)`", section)
        assert any(all((folder / name).exists() for name in names) for folder in folders), names
