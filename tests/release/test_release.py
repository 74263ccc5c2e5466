"""Each release wrote the files in the folder of its name. Never regenerate them.

0.1.0 is commit 21c278e, 0.2.0 is 17878fd, and 0.6.0 is 06c3320. To pin another, run `python -m
tests.release.surface` under it, and keep a file of each format that it adds. The results and a
ledger of 0.1.0 are opened in tests/io/test_stored.py and tests/ledger/test_ledger.py, and the files
of 0.6.0 in test_0_6_0.py.
"""

import json
import shlex
import shutil
from pathlib import Path

import pytest

from prodmaint import io, ledger, papers, studies
from prodmaint.papers.populations._study import perform
from tests.io.test_stored import holds
from tests.release import surface
from tests.release.corrections import allowing_for_corrections

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/surface.jsonl"))
COMMANDS = json.loads((HERE / "0.2.0/commands.json").read_text())
BY_POSITION = "POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"


@pytest.fixture(params=RELEASES)
def pinned(request):
    """The names, flags and claim ids of a release."""
    lines = (HERE / request.param / "surface.jsonl").read_text().splitlines()
    found = {"names": {}, "flags": {}, "claims": {}}
    for kind, key, value in map(json.loads, lines):
        found[kind][key] = value
    return found


def breaks(then, now):
    """Yield each parameter for which a call that worked would now fail, or do something else."""
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    for place, (name, kind, default) in enumerate(then):
        if name not in by_name:
            yield name
            continue
        new_place, new_kind, new_default = by_name.pop(name)
        moved = kind in BY_POSITION and (new_place, new_kind) != (place, kind)
        if moved or default not in (None, new_default):
            yield name
    yield from (n for n, (_, kind, d) in by_name.items() if d is None and "VAR" not in kind)


@pytest.mark.parametrize(
    ("now", "broken"),
    [
        ([["a", BY_POSITION[1], "1"], ["b", "KEYWORD_ONLY", "2"]], []),
        ([["b", BY_POSITION[1], "1"]], ["a"]),
        ([["a", BY_POSITION[1], "2"]], ["a"]),
        ([["a", "KEYWORD_ONLY", "1"]], ["a"]),
        ([["a", BY_POSITION[1], "1"], ["b", "KEYWORD_ONLY", None]], ["b"]),
    ],
)
def test_a_break_would_be_caught(now, broken):
    assert list(breaks([["a", BY_POSITION[1], "1"]], now)) == broken


def test_every_name_keeps_its_path_arguments_and_defaults(pinned):
    now = surface.names()
    assert pinned["names"].keys() - now.keys() == set()
    broken = {name: list(breaks(then, now[name])) for name, then in pinned["names"].items()}
    assert {name: found for name, found in broken.items() if found} == {}


def test_every_flag_keeps_its_default_and_choices(pinned):
    now = surface.flags()
    for flag, (default, choices) in pinned["flags"].items():
        assert default in ("required", now[flag][0]), flag
        assert not now[flag][1] or set(choices) <= set(now[flag][1]), flag
    required = {flag for flag, (default, _) in now.items() if default == "required"}
    assert {flag for flag in required if f"{flag.split()[0]} 0" in pinned["flags"]} <= pinned[
        "flags"
    ].keys()


def test_every_claim_id_remains(pinned):
    assert set(pinned["claims"]["ids"]) <= set(surface.claim_ids())
    assert set(pinned["claims"].get("results", [])) <= set(surface.result_ids())
    assert set(pinned["claims"].get("findings", [])) <= set(surface.finding_ids())


def test_the_next_pin_would_hold_no_address():
    assert " at 0x" not in json.dumps([surface.names(), surface.flags()])


@pytest.mark.slow
def test_a_study_goes_on_from_its_checkpoints(cli, tmp_path):
    kept = shutil.copytree(HERE / "0.1.0/checkpoints", tmp_path / "checkpoints")
    (path,) = kept.iterdir()
    before = path.read_bytes()
    done = cli("study", "hoyningen2015", "--order", 8, "--draws", 0, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert [each.read_bytes() for each in kept.glob("*stated*")] == [before]


def test_a_checkpoint_of_the_populations_is_taken_as_it_is(tmp_path):
    kept = shutil.copytree(HERE / "0.2.0/checkpoints", tmp_path / "checkpoints")
    record = json.loads(next(kept.iterdir()).read_text())
    done = studies.run(perform, {record["task"]: record["arguments"]}, checkpoints=kept)
    assert done == {record["task"]: record["result"]}
    assert perform(**record["arguments"]) == pytest.approx(record["result"])


@pytest.mark.parametrize("name", COMMANDS)
def test_saved_tables_give_the_answer_that_they_gave(cli, monkeypatch, name):
    monkeypatch.chdir(HERE / "0.2.0")
    done = cli(*shlex.split(COMMANDS[name]), "--json")
    assert done.returncode == 0, done.stderr
    then = json.loads(Path(name).read_text(), parse_float=lambda text: pytest.approx(float(text)))
    assert holds(json.loads(done.stdout), allowing_for_corrections(then))


@pytest.mark.parametrize("name", ["opportunistic.json", "single-machine.json"])
def test_a_result_for_machines_in_service_opens_whole(name):
    path = HERE / "0.2.0" / name
    assert holds(json.loads(io.result_json(io.read_result(path))), json.loads(path.read_text()))


def test_a_ledger_with_results_opens_whole_and_can_be_compared():
    path, paper = HERE / "0.2.0/ledger.json", papers.get("aghezzaf2007")
    then, claims = json.loads(path.read_text()), ledger.read(path)
    assert holds(json.loads(ledger.dumps(claims))["claims"], then["claims"])
    changes = ledger.moved(paper.recorded(), path, [paper.id], paper.results())
    assert "aghezzaf2007.table5: verdict was 'differs', and is now 'explained'" in changes
    assert not [change for change in changes if "no longer" in change or "severity" in change]
