"""The instances are frozen, and every record is worth what it says."""

import csv
import doctest
import hashlib
import json
import math
import re
import shlex
from dataclasses import replace
from pathlib import Path

import pytest

from prodmaint import InvalidInputError, instances, io, papers, singlemachine, timewindow
from prodmaint._base.models import MODELS, PACKAGES
from prodmaint.instances._catalogue import DATA
from tests.common import cases
from tests.flowshop import plain as plain_flowshop
from tests.singlemachine.reference import expected_cost
from tools.library.window_bound import window_bound

ALL = instances.catalogue()
COMMANDS = list(dict.fromkeys(instance.model for instance in ALL))
PINNED = Path(__file__).parents[1] / "release/instances.txt"
EACH = pytest.mark.parametrize("instance", ALL, ids=lambda each: each.name)
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def checksum(instance):
    tables = [instance.files()[name].decode() for name in instance.tables]
    meaning = [instance.model, instance.size, dict(instance.settings), tables]
    return hashlib.sha256(json.dumps(meaning, sort_keys=True).encode()).hexdigest()[:16]


def rows_of(instance):
    return list(csv.DictReader(instance.files()["best.csv"].decode().splitlines()))


def test_a_name_never_changes_its_meaning():
    """Add a line for a new instance. Never change one."""
    pinned = dict(line.split() for line in PINNED.read_text().splitlines())
    assert {each.name: checksum(each) for each in ALL} == pinned


def test_the_data_are_small_and_every_folder_has_its_record():
    assert sum(path.stat().st_size for path in DATA.rglob("*.*")) < 3e6
    assert {path.name for path in DATA.iterdir() if path.is_dir()} == {each.name for each in ALL}
    assert all(re.fullmatch(r"[a-z0-9-]+", each.name) for each in ALL)
    assert f"has {len(ALL)} named instances" in (PINNED.parents[2] / "README.md").read_text("utf-8")


@pytest.mark.parametrize("model", COMMANDS)
def test_each_model_has_its_example_and_sizes_from_proved_to_open(model):
    example, *others = own = instances.catalogue(model)
    original = getattr(papers, MODELS[PACKAGES[model]].paper).example()
    names = {"period_names": None} if model == "lot-sizing" else {}
    assert replace(example.problem(), **names) == original
    assert len(others) >= 24 and len({each.size for each in others}) >= 6
    simulated = cases(PACKAGES[model]).status == "estimated"
    assert {each.proved for each in own} == ({False} if simulated else {False, True})


@EACH
def test_a_bound_is_no_better_than_any_known_value(instance):
    known = instance.best, instance.best_policy, instance.published
    assert instance.gap(instance.bound) <= min(instance.gap(x) for x in known if x is not None)
    assert instance.best_policy is None or instance.best_policy < instance.best


@EACH
def test_a_stored_plan_has_its_recorded_value(instance):
    result = io.read_plan(DATA / instance.name / "best.csv", instance.problem())
    assert result.objective == pytest.approx(instance.best, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("name", [f"flowshop-{s}-{v}" for s in ("10x5", "100x10") for v in "bce"])
def test_a_flow_shops_record_agrees_with_the_plain_simulator(name):
    instance = instances.get(name)
    value, *_ = plain_flowshop.simulate(
        instance.problem(), [row["job"] for row in rows_of(instance)]
    )
    assert float(value) == pytest.approx(instance.best)


@pytest.mark.parametrize("name", ["single-machine-8-d", "single-machine-30-a"])
def test_a_single_machines_record_agrees_with_a_plain_recursion(name):
    instance = instances.get(name)
    rows = rows_of(instance)

    def as_written(left, age):
        return ["PM" if age and rows[len(rows) - len(left) - 1]["then"] else 0]

    durations = [float(row["duration"]) for row in rows]
    assert expected_cost(instance.problem(), as_written, durations) == pytest.approx(instance.best)


@pytest.mark.parametrize("name", [f"single-machine-8-{variant}" for variant in "abcd"])
def test_a_proved_policy_is_the_optimum(name):
    instance = instances.get(name)
    assert singlemachine.solve(instance.problem()).objective == pytest.approx(instance.bound)


@pytest.mark.slow
@pytest.mark.parametrize("variant", "abcd")
def test_the_windows_bound_is_below_the_optimum_on_a_grid(variant):
    instance = instances.get(f"window-2-{variant}")
    assert window_bound(problem := instance.problem()) == pytest.approx(instance.bound)
    assert instance.bound < timewindow.grid_optimum(problem, 120).cost


def test_the_windows_bound_is_exact_without_disassembly():
    part = timewindow.Component(
        "A", instances.get("window-2-a").problem().components[0].lifetime, 90, 4, 60, 1, 0
    )
    problem = timewindow.Problem((part,), 20_000, 200, 60)
    policies = (timewindow.Policy(0, intervals=(20_000.001 / k,)) for k in range(1, 30))
    least = min(timewindow.evaluate(problem, policy).objective for policy in policies)
    assert window_bound(problem) == pytest.approx(least)


@pytest.mark.parametrize("model", COMMANDS)
def test_the_printed_command_values_the_written_plan(model, cli, tmp_path):
    instance = instances.catalogue(model)[6]
    written = cli("example", instance.name, tmp_path / "my plant")
    command = shlex.split(written.stdout)[1:]
    answer = cli(*command, "--plan", tmp_path / "my plant/best.csv", "--json")
    assert (answer.returncode, answer.stderr) == (0, "")
    assert instance.gap(json.loads(answer.stdout)["objective"]) == 0


def test_the_list_has_every_record(cli):
    listed = json.loads(cli("instances", "--json").stdout)
    keys = "name", "model", "size", "best", "bound", "proved"
    assert listed["format"] == 1
    assert [[row[key] for key in keys] for row in listed["instances"]] == [
        [getattr(each, key) for key in keys] for each in ALL
    ]
    text = cli("instances", "--model", "flowshop").stdout
    assert re.search(r"^flowshop-example +213553.00 +213553.00 +yes", text, re.M)
    assert "window" not in text


def test_the_example_of_the_module_works():
    failed, tried = doctest.testmod(instances)
    assert tried and not failed


def test_a_wrong_name_gets_the_nearest(cli, tmp_path):
    done = cli("example", "flowshop-20x5", tmp_path / "new")
    assert done.returncode == 2 and "perhaps flowshop-20x5-" in done.stderr
    assert not (tmp_path / "new").exists()
    assert "fit, interval, lot-sizing" in cli("example", "lotsizing", tmp_path).stderr
    with pytest.raises(InvalidInputError, match="lists them"):
        instances.get("../x")


def test_a_gap_is_positive_for_a_worse_plan_whatever_the_sign():
    for name in "flowshop-example", "flowshop-10x5-c":
        shop = instances.get(name)
        assert shop.gap(shop.best - abs(shop.best) / 4) == pytest.approx(0.25)
    order = instances.get("single-machine-example")
    assert order.gap(1.25 * order.best) == pytest.approx(0.25)
    assert order.gap(math.nextafter(order.best, 0)) == 0
