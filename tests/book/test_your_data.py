"""Papermill points each chapter's last notebook at files that are not the example's."""

import ast
import json
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from prodmaint import ProdmaintError, io, notebook
from prodmaint._base.models import MODELS
from prodmaint.lifetimes import Weibull
from tests.common import cases, models_with
from tools import pairs

pytestmark = pytest.mark.slow
YOUR_DATA = sorted(Path(__file__).parents[2].glob("notebooks/*/your_data.py"))


@pytest.mark.parametrize("model", models_with("table_to_shorten"))
def test_the_notebook_solves_the_given_files(cli, rerun, tmp_path, model):
    command, paper = MODELS[model].command, MODELS[model].paper
    shortened = cases(model).table_to_shorten
    cli("example", command, tmp_path)
    files = {path.stem: path for path in tmp_path.glob("*.csv")}
    table = pd.read_csv(files[shortened]).head(2)
    files[shortened] = tmp_path / "mine #2.xlsx"
    table.to_excel(files[shortened], index=False)

    before, after = rerun(f"{paper}/your_data", out=tmp_path / "answer", **files)
    objective = after.number("Its objective is #")
    assert objective < before.number("Its objective is #")
    saved = json.loads((tmp_path / "answer/result.json").read_text())
    assert saved["objective"] == pytest.approx(objective, abs=0.01)


def test_a_fault_in_the_file_is_one_line_and_leaves_the_earlier_run(make, tmp_path):
    (tmp_path / "jobs.csv").write_text("job,duration\nA,5\nB,-1\n")
    earlier = tmp_path / "hoyningen2015/your_data.ipynb"
    earlier.parent.mkdir()
    earlier.write_text("earlier")
    flags = f"ARGS=-p jobs {tmp_path}/jobs.csv --out {tmp_path}"
    done = make("-s", "run", "NB=notebooks/hoyningen2015/your_data", flags)
    line, _from_make = done.stdout.splitlines()
    assert "jobs.csv, row 3: duration is -1" in line
    assert earlier.read_text() == "earlier"


def test_the_notebook_keeps_its_questions_takes_their_flags_and_runs_twice(rerun, tmp_path):
    (tmp_path / "jobs.csv").write_text("job,Dauer (h),status\nA,1,open\nB,2,open\nC,3,done\n")
    given = {"jobs": tmp_path / "jobs.csv", "out": tmp_path / "answer", "column": "duration=Dauer"}
    report = tmp_path / "answer/report.html"
    rerun("hoyningen2015/your_data", **given)
    assert "--where status=open" in report.read_text()
    rerun("hoyningen2015/your_data", **given, where="status=open", time_unit="minutes")
    assert "2 jobs (rows), in minutes (converted from hours)" in report.read_text()
    assert "--where" not in report.read_text()


class TestFlagsThatAreNoParameters:
    LOTS = "item,setup_cost,holding_cost\nA,10,1\n", "period,A\n1,2\n2,3\n"

    @pytest.fixture
    def run(self, tmp_path, monkeypatch):
        """Run the lot-sizing notebook's own cell, with a settings file and further variables."""
        monkeypatch.chdir(tmp_path)
        Path("a.csv").write_text(self.LOTS[0])
        Path("b.csv").write_text(self.LOTS[1])
        page = pairs.page(Path(__file__).parents[2] / "notebooks/aghezzaf2007/your_data.py")

        def go(settings="", **variables):
            Path("plant.toml").write_text(f"[command.lot-sizing]\n{settings}")
            values = {name: allowed.usual for name, allowed in page.ranges.items()}
            return notebook.run("lot-sizing", page, values | {"settings": "plant.toml"} | variables)

        return go

    def test_the_file_beats_the_book_and_loses_to_the_reader(self, run):
        text = "shape = 3\npm-cost = 5\nrepair-cost = 6\nsimulate = true\nruns = 20"
        problem, _, answer = run(text, items="a.csv", demand="b.csv", repair_cost=np.int64(7))
        upkeep = problem.maintenance
        assert (upkeep.pm_cost, upkeep.repair_cost, upkeep.pm_capacity) == (5, 7, 1)
        assert upkeep.lifetime == Weibull(3, 1) and answer.settings["runs"] == 20

    def test_a_plant_of_its_own_gets_none_of_the_books_numbers(self, run, cli, capsys):
        Path("mine.csv").write_text("period,A\n1,2\n2,3\n")
        text = 'items = "a.csv"\ndemand = "b.csv"\ncapacity = 9'
        problem, result, _ = run(text, plan="mine.csv", json=json, time_limit=None, out="kept")
        assert problem.maintenance is None and result.objective == 20  # The best plan costs 13.
        capsys.readouterr()
        again = cli("lot-sizing", "--settings", "kept/settings.toml", "--json")
        assert json.loads(again.stdout)["objective"] == 20

    def test_a_wrong_one_stops_the_run(self, run):
        with pytest.raises(ProdmaintError, match="simulate is 'yes', but must be true or false"):
            run(simulate="yes")


@pytest.mark.parametrize("path", YOUR_DATA, ids=lambda path: path.parent.name)
def test_the_cells_after_the_parameters_can_be_run_again(path):
    source = path.read_text()
    parameters = source.split("# %%")[2]
    rest = source.partition(parameters)[2]
    names = set(re.findall(r"^(\w+) = ", parameters, re.M))
    assigned = {
        node.id
        for node in ast.walk(ast.parse(rest))
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    }
    assert names and not names & assigned


def test_a_file_that_was_edited_since_the_last_run_is_not_replaced(tmp_path):
    answer = io.intervals.answer(io.intervals.read(shape=2, scale=9, pm_cost=1, failure_cost=5))
    notebook.save(answer, tmp_path)
    edited = tmp_path / "intervals.csv"
    edited.write_text("mine")
    os.utime(edited, (0, (tmp_path / "report.html").stat().st_mtime + 1))
    with pytest.raises(ProdmaintError, match="is not as a run left it"):
        notebook.save(answer, tmp_path)
    assert edited.read_text() == "mine"
