import json
import math
from pathlib import Path

import pytest

from prodmaint import InvalidInputError, ProdmaintError, studies


def power(base, exponent=2, log=None):
    if log:
        with Path(log).open("a") as file:
            file.write(f"{base} ")
    return {"value": base**exponent, "pair": (base, exponent)}


def inverse(base):
    return 1 / base


def not_a_number():
    return math.nan


def lose_the_race(folder, rival):
    """Finish just after another run has written this task's checkpoint."""
    for file in Path(rival).glob("*.json"):
        (Path(folder) / file.name).write_bytes(file.read_bytes())
    return "late"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_results_come_as_json_in_the_order_of_the_tasks():
    results = studies.run(power, {"b": {"base": 3}, "a": {"base": 2, "exponent": 5}})
    assert list(results.items()) == [
        ("b", {"value": 9, "pair": [3, 2]}),
        ("a", {"value": 32, "pair": [2, 5]}),
    ]


def test_no_tasks_give_no_results():
    assert studies.run(power, {}) == {}


def test_a_second_run_does_only_the_tasks_without_a_checkpoint(tmp_path):
    log = tmp_path / "log"
    tasks = {f"task {base}": {"base": base, "log": str(log)} for base in (1, 2, 3)}
    studies.run(power, {"task 2": tasks["task 2"]}, checkpoints=tmp_path / "new" / "folder")
    results = studies.run(power, tasks, checkpoints=tmp_path / "new" / "folder")
    assert log.read_text() == "2 1 3 "
    assert list(results.items()) == list(studies.run(power, tasks).items())


def test_a_checkpoint_records_its_format_request_and_result(tmp_path):
    studies.run(inverse, {"half": {"base": 2}}, checkpoints=tmp_path)
    [path] = tmp_path.iterdir()
    record = json.loads(path.read_text())
    assert record.pop("function").endswith("test_run.inverse")
    assert record.pop("version")
    assert record == {"format": 1, "task": "half", "arguments": {"base": 2}, "result": 0.5}


def test_a_failing_task_is_named_and_earlier_results_are_kept(tmp_path):
    with pytest.raises(ZeroDivisionError) as caught:
        studies.run(inverse, {"one": {"base": 1}, "zero": {"base": 0}}, checkpoints=tmp_path)
    assert caught.value.__notes__ == ["In task 'zero'."]
    assert [path.name[:4] for path in tmp_path.iterdir()] == ["one-"]


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (power, {"base": 3}, "made with base = 2, not 3"),
        (power, {"base": 2.0}, "made with base = 2, not 2.0"),
        (power, {"base": 2, "exponent": 3}, 'made with arguments = {"base": 2}, not'),
        (inverse, {"base": 2}, "made with function = .*power"),
    ],
)
def test_a_checkpoint_of_another_request_is_refused_before_any_work(
    tmp_path, function, arguments, message
):
    studies.run(power, {"a": {"base": 2}}, checkpoints=tmp_path)
    before = contents(tmp_path)
    with pytest.raises(ProdmaintError, match=message):
        studies.run(function, {"new": {"base": 1}, "a": arguments}, checkpoints=tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"format": 1, "res', "not JSON"),
        (b"\xff\xfe\xfa", "not JSON"),
        (b"[]", 'no "format"'),
        (b'{"format": 1}', 'no "result"'),
        (b'{"format": 2}', "its format is 2; this version reads 1"),
    ],
)
def test_a_damaged_or_newer_checkpoint_is_refused_and_left_as_it_is(tmp_path, content, message):
    studies.run(power, {"a": {"base": 2}}, checkpoints=tmp_path)
    [path] = tmp_path.iterdir()
    path.write_bytes(content)
    with pytest.raises(ProdmaintError, match=message):
        studies.run(power, {"a": {"base": 2}}, checkpoints=tmp_path)
    assert path.read_bytes() == content


def test_a_checkpoint_that_another_run_writes_meanwhile_is_kept(tmp_path):
    folder, rival = tmp_path / "ours", tmp_path / "rival"
    tasks = {"a": {"folder": str(folder), "rival": str(rival)}}
    studies.run(lose_the_race, tasks, checkpoints=rival)
    [path] = rival.iterdir()
    path.write_text(path.read_text().replace('"late"', '"early"'))
    assert studies.run(lose_the_race, tasks, checkpoints=folder) == {"a": "early"}
    assert contents(folder) == contents(rival)


def test_any_names_get_files_of_their_own_inside_the_folder(tmp_path):
    names = ["a", "A", "a/b", "a:b", "../a", "Kiesmüller", "x" * 400, "x" * 401]
    tasks = {name: {"base": base} for base, name in enumerate(names)}
    first = studies.run(power, tasks, checkpoints=tmp_path / "in")
    assert len({path.name.lower() for path in (tmp_path / "in").iterdir()}) == len(names)
    assert [path.name for path in tmp_path.iterdir()] == ["in"]
    assert studies.run(power, tasks, checkpoints=tmp_path / "in") == first


def test_a_file_in_place_of_the_folder_is_an_error(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ProdmaintError, match="file: File exists"):
        studies.run(power, {"a": {"base": 2}}, checkpoints=tmp_path / "file")


@pytest.mark.parametrize(
    ("function", "tasks", "message"),
    [
        (lambda: 1, {"a": {}}, "top level of a module"),
        (power, [{"base": 1}], "tasks is"),
        (power, {1: {"base": 1}}, "the name of a task is 1"),
        (power, {"a": [1]}, "task 'a': arguments is"),
        (power, {"a": {"base": {1}}}, "task 'a': arguments .* must be JSON"),
        (not_a_number, {"a": {}}, "task 'a': the result is nan, but must be JSON"),
    ],
)
def test_bad_input_names_the_field(function, tasks, message):
    with pytest.raises(InvalidInputError, match=message):
        studies.run(function, tasks)


def test_progress_is_silent_when_stderr_is_no_terminal(capsys):
    studies.run(power, {"a": {"base": 2}}, progress=True)
    assert capsys.readouterr() == ("", "")
