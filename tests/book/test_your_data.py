"""Papermill points each chapter's last notebook at files that are not the example's."""

import json

import pandas as pd
import pytest


@pytest.mark.parametrize(
    ("paper", "command", "shortened"),
    [
        ("aghezzaf2007", "lot-sizing", "demand"),
        ("zhou2012", "opportunistic", "components"),
        ("chen2015", "flowshop", "jobs"),
        ("hoyningen2015", "single-machine", "jobs"),
        ("zhou2015", "window", "components"),
    ],
)
def test_the_notebook_solves_the_given_files(cli, rerun, tmp_path, paper, command, shortened):
    cli("example", command, tmp_path)
    files = {path.stem: path for path in tmp_path.glob("*.csv")}
    table = pd.read_csv(files[shortened]).head(2)
    files[shortened] = tmp_path / "mine.xlsx"
    table.to_excel(files[shortened], index=False)

    before, after = rerun(f"{paper}/your_data", out=tmp_path / "answer", **files)
    assert float(after["objective"]) < float(before["objective"])
    saved = json.loads((tmp_path / "answer/result.json").read_text())
    assert saved["objective"] == pytest.approx(float(after["objective"]), abs=0.01)
