import importlib
import shutil
import sys

import pytest

from prodmaint import papers
from prodmaint.papers import _catalogue, _studied

PAPER_TOML = '[paper]\nchapter = 99\nlabel = "New et al. (2030)"\ntopic = "something new"\n'


def forget():
    importlib.invalidate_caches()
    for cached in papers.catalogue, _studied.studied:
        cached.cache_clear()


@pytest.fixture
def add_paper(tmp_path, monkeypatch):
    """Return a function that writes a paper's folder, in a copy of the folder of the papers."""
    copy = tmp_path / "papers"
    shutil.copytree(papers.__path__[0], copy, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(_catalogue, "_FOLDER", copy)
    monkeypatch.setattr(papers, "__path__", [*papers.__path__, str(copy)])
    added = []

    def add(name, files):
        added.append(name)
        (copy / name).mkdir()
        for file, text in ({"__init__.py": "", "paper.toml": PAPER_TOML} | files).items():
            (copy / name / file).write_text(text, encoding="utf-8")
        forget()
        return copy / name

    yield add
    for name in added:
        vars(papers).pop(name, None)
        for module in [each for each in sys.modules if f".papers.{name}." in f"{each}."]:
            del sys.modules[module]
    forget()
