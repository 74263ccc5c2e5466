import json
import re
import shutil
import subprocess
from dataclasses import replace

import pandas as pd
import pytest

from prodmaint import InvalidInputError, flowshop, instances, io
from prodmaint.instances import _catalogue
from tools.library import data, records

SHOP, PLANT, WINDOW = "flowshop-10x5-c", "lot-sizing-4x8-a", "window-2-a"


def best_plan(name):
    return pd.read_csv(_catalogue.DATA / name / "best.csv")


@pytest.fixture
def plans(tmp_path):
    """A record, a worse plan, one that lacks a job, one that makes too little, and junk."""
    (folder := tmp_path / "plans").mkdir()
    files = {
        "flowshop-10x5-a": best_plan("flowshop-10x5-a"),
        SHOP: best_plan(SHOP)[["job"]][::-1],
        "flowshop-10x5-d": best_plan("flowshop-10x5-d")[1:],
        PLANT: best_plan(PLANT).assign(P1=0),
    }
    for name, frame in files.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
    (folder / "opportunistic-4x10-a.csv").write_bytes(b"\x00\xff\x00" * 9)
    (folder / "single-machine-4-a.csv").mkdir()
    (folder / "window-2-b.csv").write_text("component,pm_at_age\nC1,1e-9\nC2,5\n")
    return folder


def test_every_instance_is_scored_or_said_not_to_be(cli, plans):
    done = cli("score", plans, "--json")
    assert (done.returncode, done.stderr) == (0, "")
    found = {row["name"]: row for row in json.loads(done.stdout)["scores"]}
    assert list(found) == [each.name for each in instances.catalogue()]
    shop = instances.get(SHOP)
    worse = flowshop.evaluate(shop.problem(), best_plan(SHOP)["job"].tolist()[::-1]).objective
    assert found.pop("flowshop-10x5-a")["gap"] == 0
    assert found.pop(SHOP)["gap"] == pytest.approx((shop.best - worse) / -shop.best) != 0
    assert {(row["objective"], row["gap"]) for row in found.values()} == {(None, None)}
    reasons = {name: row["reason"] for name, row in found.items() if row["status"] != "missing"}
    assert len(reasons) == 5 and all(f"{name}.csv" in why for name, why in reasons.items())
    assert "no row for job" in reasons["flowshop-10x5-d"]


def test_a_mean_stands_beside_what_it_leaves_out(cli, plans):
    document = json.loads(cli("score", plans, "--json", "--model", "flowshop").stdout)
    gap = next(row["gap"] for row in document["scores"] if row["name"] == SHOP)
    sizes = {row.pop("size"): row for row in document["sizes"]}
    counts = {"model": "flowshop", "scored": 2, "missing": 2, "infeasible": 1}
    assert sizes["10x5"] == counts | {"mean_gap": pytest.approx(gap / 2)}
    assert (sizes["20x5"]["mean_gap"], sizes["all"]["missing"]) == (None, 28)
    text = cli("score", plans).stdout
    assert re.search(rf"^10x5 +2 +2 +1 +{50 * gap:.2f}$", text, re.M)
    assert re.search(r"^flowshop-10x5-d +infeasible", text, re.M)
    assert "flowshop: 2 of 31 plans scored, 28 missing, 1 infeasible." in text
    assert "window: 0 of 25 plans scored, 24 missing, 1 infeasible." in text


def test_the_latex_has_whole_rows_and_no_bare_special_character(cli, plans):
    text = re.sub(r"(?m)^%.*", "", cli("score", plans, "--latex").stdout)
    tables = re.findall(r"\\begin\{tabular\}\{(\w+)\}(.*?)\\end\{tabular\}", text, re.S)
    models = {instance.model for instance in instances.catalogue()}
    assert len(tables) == 2 * len(models) and not re.search(r"(?<!\\)[%_#]", text)
    for columns, body in tables:
        assert {row.count("&") + 1 for row in body.split(r"\\")[:-1]} == {len(columns)}
    assert "infeasible" in text and "missing" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles(cli, plans, tmp_path):
    (tmp_path / "gaps.tex").write_text(cli("score", plans, "--latex").stdout)
    paper = r"\documentclass{article}\begin{document}\input{gaps}\end{document}"
    done = subprocess.run(["pdflatex", "-halt-on-error", paper], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout


def test_a_misnamed_plan_is_not_passed_over_in_silence(cli, tmp_path):
    for name in "flowshop-10x5a.csv", "FLOWSHOP-10x5-C.CSV":
        best_plan(SHOP).to_csv(tmp_path / name, index=False)
    done = cli("score", tmp_path)
    assert "flowshop-10x5a.csv is not scored" in done.stderr and "flowshop-10x5-a" in done.stderr
    assert "flowshop: 1 of 31" in done.stdout


def test_what_is_no_folder_of_plans_is_refused(cli, plans):
    for words in [plans / "none"], [plans / f"{SHOP}.csv"], [plans, "--json", "--latex"]:
        done = cli("score", *words)
        assert (done.returncode, done.stdout) == (2, "") and done.stderr.startswith("Error: ")
    with pytest.raises(InvalidInputError, match="perhaps"):
        instances.score({"flowshop-10x5": best_plan(SHOP)})


def test_a_calendar_alone_gets_its_best_lots():
    scores = instances.score({PLANT: best_plan(PLANT)[["period", "maintenance"]]})
    assert [each.gap for each in scores.scores if each.status != "missing"] == [0]


def test_simulated_plans_meet_the_same_failures():
    plan = best_plan(WINDOW)
    nudged = plan.assign(pm_at_age=plan["pm_at_age"] + 0.01)
    (score,) = (s for s in instances.score({WINDOW: nudged}).scores if s.status == "scored")
    assert abs(score.objective - score.instance.best) < score.std_error / 20


@pytest.fixture
def library(tmp_path, monkeypatch):
    """A copy of the library, whose records may be changed."""
    monkeypatch.setattr(_catalogue, "DATA", shutil.copytree(_catalogue.DATA, tmp_path / "data"))
    _catalogue._by_name.cache_clear()
    yield tmp_path / "data"
    _catalogue._by_name.cache_clear()


def set_back(name, plan):
    plan.to_csv(data.folder() / name / "best.csv", index=False)
    records.update(name, best=io.read_plan(plan, instances.get(name).problem()).objective)


def submit(folder, capsys):
    with pytest.raises(SystemExit) as stop:
        records.main(folder, "A newcomer")
    return stop.value.code, capsys.readouterr().out


def test_a_better_plan_replaces_a_record_and_no_other_does(library, plans, capsys, cli):
    name, before = "flowshop-10x5-a", instances.catalogue()
    stored = instances.get(name).files()
    set_back(name, best_plan(name)[["job"]][::-1])
    assert not instances.get(name).proved
    assert f"Better than the best known: {name}." in cli("score", plans).stdout
    refused, said = submit(plans, capsys)
    assert refused and f"{name}: a new record" in said and said.count("is refused") == 5
    assert instances.catalogue() == tuple(
        replace(each, found_by="A newcomer") if each.name == name else each for each in before
    )
    assert instances.get(name).files() == stored


def test_a_plan_that_beats_the_bound_is_a_fault_and_no_record(library, plans, capsys):
    records.update(SHOP, best=-1e9, bound=-9e8)
    assert f"{SHOP} is refused" in submit(plans, capsys)[1]
    assert instances.get(SHOP).best == -1e9


def test_a_simulated_plan_must_win_on_fresh_failures_too(library, tmp_path, capsys):
    plan = best_plan(WINDOW)
    plan.to_csv(tmp_path / f"{WINDOW}.csv", index=False)
    records.update(WINDOW, best=instances.get(WINDOW).best + 1)  # As if it had been unlucky.
    assert "only on the score's own failures" in submit(tmp_path, capsys)[1]
    set_back(WINDOW, plan[["component"]].assign(pm_at_age=500))
    assert "a new record" in submit(tmp_path, capsys)[1]


@pytest.mark.slow
def test_the_make_target_says_what_it_needs(make, tmp_path):
    assert "both PLANS and BY are needed" in make("record", f"PLANS={tmp_path}").stdout
    best_plan(SHOP).to_csv(tmp_path / f"{SHOP}.csv", index=False)
    done = make("record", f"PLANS={tmp_path}", 'BY=O\'Neil, "tabu"')
    assert done.returncode == 0 and "does not beat" in done.stdout
