import shlex
from pathlib import Path

import pytest


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    """Write each table as NAME.csv, then run a command line in their folder."""
    monkeypatch.chdir(tmp_path)

    def go(command, **tables):
        for name, text in tables.items():
            Path(f"{name}.csv").write_text(text, encoding="utf-8")
        return cli(*shlex.split(command))

    return go


@pytest.fixture
def run_case(run):
    """Run a :class:`tests.common.Command` with further flags."""
    return lambda command, flags="": run(f"{command.line} {flags}", **command.files())
