"""Run every command and snippet that the README and the book show."""

import doctest
import os
import re
import shlex
import signal
import socket
import subprocess
import sys
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import jupytext
import pytest
from pybtex.database import parse_file

from prodmaint._base.models import MODELS
from tools import citations, front_picture

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("book/**/*.md"))]
PAGES += sorted(ROOT.glob("notebooks/*/*.py"))
BLOCK = re.compile(r"^```(sh|python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def read(page):
    """Return a page's prose, and the imports that its snippets may rely on."""
    if page.suffix == ".md":
        return page.read_text(encoding="utf-8"), ""
    cells = jupytext.read(page).cells
    prose, code = (
        "\n".join(c.source for c in cells if c.cell_type == kind) for kind in ("markdown", "code")
    )
    return prose, "\n".join(re.findall(r"^(?:import|from) [^(\n]*$", code, re.MULTILINE))


class Daemons(list):
    """The Dask scheduler and workers that a page starts, moved to a port that is free."""

    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]

    def on_own_port(self, line):
        line = line.replace("dask scheduler", f"dask scheduler --port {self.port}")
        return line.replace("127.0.0.1:8786", f"127.0.0.1:{self.port}")

    def start(self, words):
        command = [Path(sys.executable).with_name(words[0]), *words[1:]]
        self.append(subprocess.Popen(command, start_new_session=True))


@pytest.fixture
def daemons():
    yield (started := Daemons())
    for process in started:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def relative(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(read(page)[0])], ids=relative
)
def test_the_snippets_of_a_page_work_in_order(page, cli, make, tmp_path, monkeypatch, daemons):
    monkeypatch.chdir(tmp_path)
    prose, imports = read(page)
    exec(imports, names := {})
    for language, block in BLOCK.findall(prose):
        if language == "python":
            exec(block, names)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(session).failed == 0
        else:
            for line in block.replace("\\\n", "").replace("$PWD", os.fspath(tmp_path)).splitlines():
                words = shlex.split(daemons.on_own_port(line), comments=True)
                if words[-1] == "&":
                    daemons.start(words[:-1])
                else:
                    run_line(words, cli, make)


def run_line(words, cli, make):
    if words[:2] == ["make", "run"]:
        done = make(*words[1:-1], f"{words[-1]} --out {Path.cwd()}")
    elif words[0] == "make":  # The others are this very run, or steps of it.
        done = make("--dry-run", *words[1:])
    else:
        assert words[0] == "prodmaint"
        redirected = words[-2:-1] == [">"]
        done = cli(*words[1 : -2 if redirected else None])
        if redirected:
            Path(words[-1]).write_text(done.stdout, encoding="utf-8")
    assert done.returncode == 0, (words, done.stdout, done.stderr)


@pytest.mark.parametrize("page", PAGES[:2], ids=relative)
def test_the_make_targets_and_files_that_a_page_names_exist(page, make):
    text = page.read_text(encoding="utf-8")
    for command in re.findall(r"`make ([^`]+)`", text):
        assert make("--dry-run", *shlex.split(command)).returncode == 0, command
    for link in re.findall(r"\]\(([^)]+)\)", text):
        # test_findings.py checks the one kind of anchor that these pages have.
        assert (ROOT / link.partition("#finding.")[0]).is_file(), link


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "name"),
    [(model, name) for model in MODELS for name in ("solve", "evaluate", "simulate")]
    + [("flowshop", "Evaluator"), ("lifetimes", "Uncertainty.average")],
)
def test_each_solve_and_evaluate_has_an_example_that_works(model, name):
    (example,) = doctest.DocTestFinder(recurse=False).find(
        attrgetter(name)(import_module(f"prodmaint.{model}")), globs={}
    )
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed


@pytest.mark.slow
def test_the_front_pictures_are_those_of_the_recorded_studies():
    assert front_picture.PICTURE.read_text(encoding="utf-8") == front_picture.svg(), "make ledger"
    assert front_picture.LADDER.read_text("utf-8") == front_picture.ladder_svg(), "make ledger"


def test_every_listed_work_is_cited():
    prose = " ".join(read(page)[0] for page in PAGES)
    entries = parse_file(ROOT / "book/references.bib").entries
    assert len(entries) >= 25
    for key, entry in entries.items():
        assert f"`{key}`" in prose or citations.cited(entry)[1] in prose, key
