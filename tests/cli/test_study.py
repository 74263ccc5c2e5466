import json
import os
import pty
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import cloudpickle
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import prodmaint
from prodmaint._base import provenance

pytestmark = pytest.mark.slow

COMMAND = [Path(sys.executable).with_name("prodmaint"), "study"]
SMALL = ["hoyningen2015", "--order", "50100", "--runs", "16", "--draws", "6"]
TASKS = 5


def study(out, *arguments, settings=SMALL):
    command = [*COMMAND, *settings, "--out", out, *arguments]
    return subprocess.run(command, capture_output=True, text=True)


# The command, with a signal to itself as soon as it has kept its first result.
SIGNALLED = """
import os, sys
from prodmaint.cli import main
from prodmaint.studies._checkpoints import Checkpoints

number, save = int(sys.argv.pop(1)), Checkpoints.save
Checkpoints.save = lambda *arguments: (save(*arguments), os.kill(os.getpid(), number))[0]
main()
"""


class LoseAWorker(WorkerPlugin):
    """End the process of the first worker to begin a task."""

    def __init__(self, fuse):
        self.fuse = fuse

    def transition(self, key, start, finish, **_):
        with suppress(FileNotFoundError):
            if finish == "executing":
                self.fuse.unlink()
                os._exit(1)


def checkpoints(out):
    return {path.name: path.stat().st_mtime_ns for path in out.glob("checkpoints/*.json")}


def tables(out):
    return {path.name: path.read_bytes() for path in out.iterdir() if path.is_file()}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """A small study that ran without a break."""
    out = tmp_path_factory.mktemp("whole")
    done = study(out)
    assert (done.returncode, done.stderr) == (0, "")
    assert "table9.csv" in done.stdout
    assert len(checkpoints(out)) == TASKS
    return out


@pytest.fixture
def finished(whole, tmp_path):
    return Path(shutil.copytree(whole, tmp_path / "copy"))


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_stopped_and_restarted_it_ends_with_the_same_tables(whole, tmp_path, stop, code):
    command = [sys.executable, "-c", SIGNALLED, str(int(stop)), "study", *SMALL, "--out", tmp_path]
    process = subprocess.run(command, capture_output=True, text=True)
    assert "Traceback" not in process.stderr
    kept = checkpoints(tmp_path)
    assert process.returncode == code
    assert len(kept) == 1

    assert study(tmp_path).returncode == 0
    assert tables(tmp_path) == tables(whole)
    assert kept.items() <= checkpoints(tmp_path).items()


def test_on_dask_with_a_worker_lost_midway_it_gives_the_same_tables(whole, tmp_path):
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path / "dask"),
    ) as cluster:
        before, fuse = set(cluster.scheduler.workers), tmp_path / "dask" / "fuse"
        fuse.touch()
        cloudpickle.register_pickle_by_value(sys.modules[__name__])
        with Client(cluster) as client:
            client.register_plugin(LoseAWorker(fuse))
        assert study(tmp_path, "--scheduler", cluster.scheduler_address).returncode == 0
        assert len(before - set(cluster.scheduler.workers)) == 1
    assert tables(tmp_path) == tables(whole)


def test_a_terminal_gets_a_progress_bar(finished):
    next(finished.glob("checkpoints/*.json")).unlink()
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, *SMALL, "--out", finished], stderr=terminal, env=os.environ | {"TERM": "xterm"}
    )
    os.close(terminal)
    shown = b""
    with suppress(OSError):  # Linux ends a terminal's output with an error.
        while part := os.read(screen, 4096):
            shown += part
    os.close(screen)
    assert process.wait() == 0
    assert b"4/5" in shown
    assert b"5/5" in shown


def test_checkpoints_of_another_seed_are_refused_even_with_force(finished):
    before = checkpoints(finished), tables(finished)
    done = study(finished, "--seed", "1", "--force")
    assert done.returncode == 2
    assert "made with seed = 0, not 1" in done.stderr
    assert (checkpoints(finished), tables(finished)) == before


def test_a_study_names_its_maker_and_leaves_an_earlier_versions_folder_alone(finished):
    settings = json.loads((finished / "study.json").read_text())
    maker = settings.pop("made")["all"]
    assert (maker["version"], maker["commit"]) == (prodmaint.__version__, provenance.commit())
    assert maker["processor"] and maker["packages"]["highspy"]
    (finished / "study.json").write_text(json.dumps(settings))
    before = tables(finished)
    assert study(finished).returncode == 0 and tables(finished) == before


def test_an_edited_table_is_replaced_only_with_force(whole, finished):
    (finished / "table9.csv").write_text("my notes")
    done = study(finished)
    assert done.returncode == 2
    assert "table9.csv. Add --force" in done.stderr
    assert (finished / "table9.csv").read_text() == "my notes"
    assert study(finished, "--force").returncode == 0
    assert tables(finished) == tables(whole)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (["zhou2012"], "paper is 'zhou2012', but must be one of 'hoyningen2015'"),
        (["hoyningen2015", "--order", "9"], "order is 9, but must be one of 1, 2,"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(tmp_path, settings, message):
    done = study(tmp_path / "out", settings=settings)
    assert done.returncode == 2
    assert message in done.stderr
    assert not (tmp_path / "out").exists()
