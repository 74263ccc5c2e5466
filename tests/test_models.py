"""The five models have one shape, and every place that lists them lists them all."""

import inspect
import json
import re
import subprocess
from importlib import import_module
from pathlib import Path

import pytest

from benchmarks.lotsizing_plants import plant
from prodmaint import InvalidInputError, lotsizing, papers, singlemachine
from prodmaint._base.models import MODELS
from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing import _stages

ROOT = Path(__file__).parent.parent


def package(model):
    return import_module(f"prodmaint.{model}")


def example(model):
    return getattr(papers, MODELS[model].paper).example()


def methods(model):
    """Return the methods that `solve` names when it refuses another."""
    with pytest.raises(InvalidInputError, match="method is 'none', but must be one of") as error:
        package(model).solve(example(model), method="none")
    return re.findall(r"'([\w-]+)'", error.value.requirement)


@pytest.mark.parametrize("model", MODELS)
def test_the_command_and_the_api_table_have_the_methods_of_solve(model, cli):
    listed = re.search(
        r"--method[^<\[]*[<\[]([\w|-]+)", cli(MODELS[model].command, "--help").stdout
    )
    assert set(listed[1].split("|")) == set(methods(model))
    table = (ROOT / "book/api.md").read_text("utf-8")
    cell = re.search(rf"^\| \[`{model}`\][^|]*\|([^|]*)\|", table, re.M)[1]
    assert set(re.findall(r"`([\w-]+)`", cell)) == set(methods(model))
    assert f"**`{package(model).solve.__kwdefaults__['method']}`**" in cell


@pytest.mark.parametrize("model", MODELS)
def test_a_bad_seed_is_refused(model):
    with pytest.raises(InvalidInputError, match="seed is -1"):
        package(model).solve(example(model), seed=-1)


@pytest.mark.parametrize("model", MODELS)
def test_a_command_gives_what_solve_does_for_a_method_and_a_seed(model, cli, tmp_path):
    words, method = (
        cli("example", MODELS[model].command, tmp_path).stdout.split()[1:],
        methods(model)[1],
    )
    answer = json.loads(cli(*words, "--method", method, "--seed", 3, "--json").stdout)
    result = package(model).solve(example(model), method=method, seed=3)
    assert type(result.method) is str
    assert (answer["method"], answer["objective"]) == (method, pytest.approx(result.objective))


@pytest.mark.parametrize("name", ["Problem", "solve", "evaluate"])
@pytest.mark.parametrize("model", MODELS)
def test_each_parameter_is_documented(model, name):
    entry = getattr(package(model), name)
    described = re.findall(r"^    (\w+): ", inspect.getdoc(entry).partition("\nArgs:")[2], re.M)
    assert sorted(described) == sorted(inspect.signature(entry).parameters)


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
    assert costs[0] == costs[1] == singlemachine.evaluate(problem, 300, method="lpt").objective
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


def recipe():
    """Return the files in CONTRIBUTING's table of places, and those that need name no new model."""
    text = (ROOT / "CONTRIBUTING.md").read_text("utf-8").partition("## Add a sixth paper")[2]
    rows = "\n".join(re.findall(r"^\|([^|]*)\|", text, re.M))
    optional = text.partition("These may")[2]
    return (set(re.findall(r"`([\w./-]+\.\w+)`", part)) for part in (rows, optional))


def models_in(path):
    """Return the models that a file names, by their package, command or paper."""
    text = re.sub(r" (?=20\d\d)", "", (ROOT / path).read_text("utf-8").lower())
    return {
        name
        for name, model in MODELS.items()
        if re.search(rf"{name}|{model.paper}|[`\"]{model.command}[`\" ]", text)
    }


def test_each_place_of_the_recipe_has_every_model():
    places, _ = recipe()
    assert len(places) > 10
    lacking = {path: MODELS.keys() - models_in(path) for path in places}
    assert {path: names for path, names in lacking.items() if names} == {}


def test_the_recipe_names_every_file_that_lists_the_models():
    patterns = "*.py", "*.md", "*.yml", "*.toml", "Makefile"
    files = subprocess.check_output(["git", "ls-files", *patterns], cwd=ROOT, text=True).split()
    lists = {path for path in files if len(models_in(path)) >= len(MODELS) - 1}
    assert lists - set.union(*recipe()) == set()


def test_each_kernel_points_to_sections_that_exist():
    pointer = re.compile(r'(notebooks/\w+/\w+),\s+"([^"]+)"(?:\s+and\s+"([^"]+)")?')
    for path in (ROOT / "src/prodmaint").rglob("*.py"):
        source = path.read_text("utf-8")
        found = pointer.findall(source)
        assert found or not re.search(r"^@(compiled|_kernel)", source, re.M), path
        for page, *titles in found:
            headings = re.findall(r"^# #+ (.*)", (ROOT / f"{page}.py").read_text("utf-8"), re.M)
            assert {" ".join(title.split()) for title in titles if title} <= set(headings), path


def test_each_file_that_the_page_on_solvers_names_exists():
    sections = (ROOT / "book/solvers.md").read_text("utf-8").split("\n## ")[1:]
    for model, section in zip(MODELS, sections, strict=True):
        for name in re.findall(r"`(_[\w/.]+)`", section):
            assert (ROOT / "src/prodmaint" / model / name).exists(), name
