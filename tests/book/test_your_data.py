"""Papermill points each chapter's last notebook at files that are not the example's."""

import json

import pandas as pd
import pytest

from prodmaint._base.models import MODELS

pytestmark = pytest.mark.slow

# The table of each model whose first two rows make a cheaper, or less profitable, problem.
SHORTENED = {
    "lotsizing": "demand",
    "opportunistic": "components",
    "flowshop": "jobs",
    "singlemachine": "jobs",
    "timewindow": "components",
}


@pytest.mark.parametrize("model", MODELS)
def test_the_notebook_solves_the_given_files(cli, rerun, tmp_path, model):
    command, paper, shortened = MODELS[model].command, MODELS[model].paper, SHORTENED[model]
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
