"""Saves into one folder take turns, whether they come from threads or from processes."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from prodmaint import ProdmaintError
from prodmaint._base import stored

NAMES = "plan.csv", "result.json", "report.html"
# It stands still, with one draft on the disk, until it reads a line.
SAVE = f"""
import sys
from pathlib import Path
from prodmaint._base import stored

class Paused(dict):
    def items(self):
        for number, pair in enumerate(super().items()):
            if number == 1:
                print("saving", flush=True)
                input()
            yield pair

stored.write_files(Path(sys.argv[1]), Paused.fromkeys({NAMES}, b"first"), force=False)
"""


@contextmanager
def paused_save(folder):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", SAVE, folder], **pipes) as process:
        assert process.stdout.readline().strip() == b"saving"
        yield process


def save(folder, content, force):
    return stored.write_files(folder, dict.fromkeys(NAMES, content), force)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("force", [False, True])
def test_a_save_that_has_waited_comes_wholly_after_or_fails(tmp_path, monkeypatch, force):
    with paused_save(tmp_path) as first:
        # The first save goes on only once the second has been made to wait.
        monkeypatch.setattr(stored.time, "sleep", lambda _: first.communicate(b"\n"))
        if force:
            save(tmp_path, b"second", force)
        else:
            with pytest.raises(ProdmaintError, match="exist already"):
                save(tmp_path, b"second", force)
    assert first.returncode == 0
    assert contents(tmp_path) == dict.fromkeys(NAMES, b"second" if force else b"first")


def test_a_save_whose_turn_never_comes_says_so_and_changes_nothing(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(stored, "_ATTEMPTS", 1)
    with paused_save(tmp_path) as first:
        example = cli("example", "interval", tmp_path, "--force")
        flags = "--shape", 2, "--scale", 100, "--pm-cost", 10, "--failure-cost", 40
        interval = cli("interval", *flags, "--out", tmp_path, "--force")
        first.communicate(b"\n")
    for done in example, interval:
        assert done.returncode == 2 and "another save into it is under way" in done.stderr
    assert "PM" in interval.stdout  # The answer is not lost.
    assert contents(tmp_path) == dict.fromkeys(NAMES, b"first")


def test_a_killed_save_leaves_no_lock_and_its_drafts_are_cleared(tmp_path):
    with paused_save(tmp_path) as first:
        first.kill()
    assert contents(tmp_path)
    save(tmp_path, b"second", force=False)
    assert contents(tmp_path) == dict.fromkeys(NAMES, b"second")


def test_of_many_threads_just_one_wins(tmp_path):
    with ThreadPoolExecutor(6) as pool:
        saves = [pool.submit(save, tmp_path / "new", bytes([n]), False) for n in range(6)]
    errors = [attempt.exception() for attempt in saves]
    assert sum(isinstance(error, ProdmaintError) for error in errors) == 5
    assert contents(tmp_path / "new") == dict.fromkeys(NAMES, bytes([errors.index(None)]))
