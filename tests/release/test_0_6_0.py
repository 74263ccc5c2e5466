"""Release 0.6.0 wrote a file of every format in the folder of its name. Never regenerate them.

Each command of commands.json read the files in tables/, and saved its answer in the folder of its
key. valued.json is what that command printed for its own plan.csv, given as --plan. Beside those,
score.json is the score of the folder scored/, and checkpoints/ has a few tasks of each study.
"""

import csv
import json
import pkgutil
import shlex
import shutil
from pathlib import Path

import pytest

from prodmaint import io, ledger, papers, studies
from tests.io.test_stored import holds
from tests.release.corrections import allowing_for_corrections

FOLDER = Path(__file__).parent / "0.6.0"
COMMANDS = json.loads((FOLDER / "commands.json").read_text())
PLANS = [name for name in COMMANDS if (FOLDER / name / "plan.csv").exists()]
CHECKPOINTS = sorted(FOLDER.glob("checkpoints/*/*.json"))
# A given plan takes the place of what these flags choose.
CHOICES = " --method sequence", " --window 400"


@pytest.fixture(autouse=True)
def in_the_folder(monkeypatch):
    """An answer names its tables as the command did."""
    monkeypatch.chdir(FOLDER)


@pytest.fixture
def printed(cli):
    def run(command):
        done = cli(*shlex.split(command), "--json")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


def about(text):
    """Another processor may round the last digits otherwise."""
    return pytest.approx(float(text), rel=1e-6, abs=1e-9)


def stored(path, parse_float=float):
    return json.loads(Path(path).read_text(encoding="utf-8"), parse_float=parse_float)


def values(path):
    """Return a result without its sentences, which a later release may word better."""
    document = stored(path, about)
    return {key: document[key] for key in document.keys() - {"reading", "warnings"}}


def rows(path, number=float):
    def cell(text):
        try:
            return number(text)
        except ValueError:
            return text

    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{title: cell(text) for title, text in row.items()} for row in csv.DictReader(file)]


def with_plan(name, file):
    command = COMMANDS[name]
    for choice in CHOICES:
        command = command.replace(choice, "")
    return f"{command} --plan {name}/{file}"


def by_name(entries):
    return {entry["name"]: entry for entry in entries}


def task_of(path):
    return f"{path.parent.name} {stored(path)['task'][:30]}"


@pytest.mark.parametrize("file", ["result.json", "valued.json"])
@pytest.mark.parametrize("name", PLANS)
def test_a_result_opens_whole(name, file):
    path = Path(name, file)
    assert holds(json.loads(io.result_json(io.read_result(path))), stored(path))


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_saves_what_it_saved(cli, tmp_path, name):
    done = cli(*shlex.split(COMMANDS[name]), "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    then = allowing_for_corrections(values(f"{name}/result.json"))
    assert holds(stored(tmp_path / "result.json"), then)
    tables = list(Path(name).glob("*.csv"))
    assert tables
    for path in tables:
        assert holds(rows(tmp_path / path.name), allowing_for_corrections(rows(path, about))), path


@pytest.mark.parametrize("name", PLANS)
def test_a_saved_plan_keeps_its_value(printed, name):
    assert holds(printed(with_plan(name, "plan.csv")), values(f"{name}/valued.json"))


def test_a_saved_workbook_keeps_its_value(printed):
    name = "opportunistic-dated"
    assert holds(printed(with_plan(name, "plan.xlsx")), values(f"{name}/valued.json"))


def test_scored_plans_keep_their_values(printed):
    """A gap is counted from the record, so it may grow."""
    now = by_name(printed("score scored")["scores"])
    for then in stored("score.json", about)["scores"]:
        gap, reason = then.pop("gap"), then.pop("reason")
        score = now[then["name"]]
        assert holds(score, then)
        assert (score["reason"] is None) == (reason is None)
        assert score["gap"] == gap or score["gap"] > gap.expected


def test_the_sizes_keep_their_counts_of_plans(printed):
    now = {(size["model"], size["size"]): size for size in printed("score scored")["sizes"]}
    for then in stored("score.json")["sizes"]:
        size = now[then["model"], then["size"]]
        assert then.keys() <= size.keys()
        assert (size["scored"], size["infeasible"]) == (then["scored"], then["infeasible"])


def test_listed_instances_remain_with_records_that_are_no_worse(printed):
    now = by_name(printed("instances --model single-machine")["instances"])
    for then in stored("instances.json")["instances"]:
        instance = now[then["name"]]
        assert then.keys() <= instance.keys()
        fixed = "model", "size", "tables", "settings", "maximise"
        assert holds(instance, {key: then[key] for key in fixed})
        assert instance["best"] <= then["best"] and instance["bound"] >= then["bound"]


def test_a_ledger_opens_whole_and_can_be_compared():
    then, claims = stored("ledger.json"), ledger.read("ledger.json")
    assert holds(json.loads(ledger.dumps(claims))["claims"], then["claims"])
    ids = {claim["paper"] for claim in then["claims"]}
    assert ledger.moved(claims, "ledger.json", ids) == []
    results = [result for paper in papers.catalogue() for result in paper.results()]
    (change,) = (
        change
        for change in ledger.moved(claims[1:], "ledger.json", ids, results)
        if "no longer" in change
    )
    assert change.startswith(claims[0].id)


@pytest.mark.parametrize("path", CHECKPOINTS, ids=task_of)
def test_a_checkpoint_is_taken_as_it_is(tmp_path, path):
    record = stored(path)
    shutil.copy(path, tmp_path)
    function = pkgutil.resolve_name(record["function"])
    done = studies.run(function, {record["task"]: record["arguments"]}, checkpoints=tmp_path)
    assert done == {record["task"]: record["result"]}
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [path.read_bytes()]


@pytest.mark.parametrize("path", CHECKPOINTS, ids=task_of)
def test_its_study_asks_for_the_task_of_a_checkpoint(cli, tmp_path, path):
    """A study checks its checkpoints before it works, so a wrong seed in one spares us the work."""
    record = stored(path)
    record["arguments"]["seed"] = 1
    (tmp_path / "checkpoints").mkdir()
    (tmp_path / "checkpoints" / path.name).write_text(json.dumps(record))
    # If the file is overlooked, the blank address is refused, and the whole study does not run.
    done = cli("study", path.parent.name, "--out", tmp_path, "--scheduler", "")
    assert "it was made with seed = 1, not 0." in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("path", CHECKPOINTS, ids=task_of)
def test_a_checkpoint_is_computed_again_to_the_same_values(path):
    record = stored(path)
    function = pkgutil.resolve_name(record["function"])
    (result,) = studies.run(function, {record["task"]: record["arguments"]}).values()
    assert holds(result, stored(path, about)["result"])
