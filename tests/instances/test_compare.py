"""Several methods, seeds and run times, and the tests between them."""

import itertools
import json
import math
import re

import numpy as np
import pandas as pd
import pytest

from prodmaint import InvalidInputError, ProdmaintError, flowshop, instances, io
from prodmaint._base.provenance import provenance
from prodmaint.instances import _statistics
from tests.instances.test_score import best_plan

SHOPS = [f"flowshop-{size}-{letter}" for size in ("10x5", "20x5") for letter in "bcd"]
AWKWARD = "=_a$b$ & 100%"


def reversed_gap(name):
    shop = instances.get(name)
    return shop.gap(flowshop.evaluate(shop.problem(), list(best_plan(name)["job"])[::-1]).objective)


@pytest.fixture
def folders(tmp_path):
    """One method has the records. The other has them with seed 1, and reversed with seed 2."""
    good, mixed = tmp_path / "good", tmp_path / AWKWARD
    good.mkdir(), mixed.mkdir()
    for name in SHOPS:
        plan = best_plan(name)[["job"]]
        plan.to_csv(good / f"{name}.csv", index=False)
        plan.to_csv(mixed / f"{name}.1.csv", index=False)
        plan[::-1].to_csv(mixed / f"{name}.2.csv", index=False)
    rows = [f"{name},{seed},{seed}.5\n" for name in SHOPS for seed in (1, 2)]
    (mixed / "runs.csv").write_text("name,seed,seconds\n" + "".join(rows))
    return good, mixed


def test_the_instances_are_the_unit_and_runs_count_as_their_mean(cli, folders):
    done = cli("score", *folders, "--json")
    assert (done.returncode, done.stderr) == (0, "")
    document = json.loads(done.stdout)
    good, mixed = document["methods"]
    assert (good["name"], good["mean_gap"], good["mean_seconds"]) == ("good", 0, None)
    assert (mixed["name"], mixed["runs"], mixed["mean_seconds"]) == (AWKWARD, 12, 2)
    assert mixed["mean_gap"] == pytest.approx(np.mean([reversed_gap(name) for name in SHOPS]) / 2)
    assert mixed["mean_best_gap"] == 0
    first, *others = document["comparisons"]
    assert (first["methods"], first["instances"], first["wins"]) == (["good", AWKWARD], 6, 6)
    assert first["p_value"] == pytest.approx(2 / 2**6)
    assert first["p_adjusted"] == pytest.approx(5 * 2 / 2**6) and first["better"] is None
    assert {tuple(test["methods"]) for test in others} == set(
        itertools.product(["good", AWKWARD], ["Paper's method", "Allowance"])
    )
    shops = list(map(instances.get, SHOPS))
    assert [baseline["mean_gap"] for baseline in document["baselines"]] == pytest.approx(
        np.mean([[shop.gap(shop.published), shop.gap(shop.allowance)] for shop in shops], axis=0)
    )
    assert json.loads(instances.compare(folders).json()) == document


def test_one_folder_is_compared_only_if_it_has_several_runs(cli, folders):
    plain, seeded = (json.loads(cli("score", folder, "--json").stdout) for folder in folders)
    assert list(plain) == ["format", "version", "scores", "sizes", "provenance"]
    assert plain["provenance"] == seeded["provenance"] == provenance()
    assert len(seeded["methods"]) == 1 and len(seeded["comparisons"]) == 2


def by_counting(leads):
    """Return the share of all choices of signs whose sum of ranks is as far from 0."""
    ranks = np.argsort(np.argsort(np.abs(leads))) + 1
    sums = np.array(list(itertools.product((-1, 1), repeat=len(leads)))) @ ranks
    return np.mean(np.abs(sums) >= abs(np.sign(leads) @ ranks))


@pytest.mark.parametrize("seed", range(5))
def test_a_tie_and_a_missing_plan_are_left_out_and_a_failure_is_the_widest_loss(seed):
    leads = np.random.default_rng(seed).normal(0.5, 1, 8)
    first = dict.fromkeys(range(8), 0.0) | {"tie": 0.1, "alone": 0, "fails": math.inf}
    second = dict(enumerate(leads)) | {"tie": 0.1 + 1e-13, "fails": 50}
    first["both fail"] = second["both fail"] = math.inf
    (test,) = _statistics.tests({"first": first, "second": second}, {})
    assert (test.instances, test.ties, test.wins) == (11, 2, (leads > 0).sum())
    assert test.p_value == test.p_adjusted == pytest.approx(by_counting([*leads, -99]))


def test_the_verdict_allows_for_the_number_of_tests():
    worse = {n: 1 + n / 100 for n in range(8)}
    methods = {"bad": worse, "good": dict.fromkeys(worse, 0), "twin": worse, "apart": {9: 0}}
    found = {test.methods: test[-3:] for test in _statistics.tests(methods, {})}
    assert found.pop(("bad", "good")) == found.pop(("good", "twin")) == (1 / 128, 3 / 128, "good")
    assert found.pop(("bad", "twin")) == (1, 1, None)
    assert set(found.values()) == {(None, None, None)}


def test_a_failed_run_spoils_its_instance_and_the_profile_never_reaches_it(folders):
    good, mixed = folders
    (mixed / f"{SHOPS[0]}.2.csv").write_text("job\nJ1\n")
    (good / f"{SHOPS[1]}.csv").unlink()
    comparison = instances.compare(folders)
    counts = [
        (method["scored"], method["missing"], method["infeasible"])
        for method in json.loads(comparison.json())["methods"]
    ]
    assert counts == [(5, 1, 0), (5, 0, 1)]
    assert "1 of its 2 runs failed" in (text := str(comparison))
    assert "Common over the 4 instances" in " ".join(text.split())
    lines = comparison.profile().axes[0].lines
    assert [line.get_ydata()[-1] for line in lines] == pytest.approx([500 / 6, 500 / 6, 100, 100])
    expected = sorted(50 * reversed_gap(name) for name in SHOPS[1:])
    assert list(lines[1].get_xdata()[1:-1]) == pytest.approx(expected)


@pytest.mark.slow
def test_a_folders_name_stays_text_in_all_that_is_saved(cli, folders, tmp_path):
    done = cli("score", *folders, "--out", out := tmp_path / "out", "--latex")
    assert done.returncode == 0 and done.stdout == (out / "tables.tex").read_text()
    assert r"=\_a\$b\$ \& 100\%" in done.stdout and not re.search(r"(?<!\\)[%_#]", done.stdout)
    assert list(pd.read_csv(out / "methods.csv")["name"][:2]) == ["good", f"'{AWKWARD}"]
    assert len(pd.read_csv(out / "by_run.csv")) == 18
    assert (out / "profile.png").read_bytes().startswith(b"\x89PNG")
    assert "--force" in cli("score", *folders, "--out", out).stderr


def test_folders_of_one_name_are_told_apart(tmp_path):
    paths = [tmp_path / "a/plans", tmp_path / "b/plans", tmp_path / "Allowance"]
    for path in paths:
        path.mkdir(parents=True)
    comparison = instances.compare(paths)
    assert list(comparison.methods) == [f"{path.as_posix()}/" for path in paths]
    assert "No method has a plan" in str(comparison)
    with pytest.raises(ProdmaintError, match="given twice"):
        instances.compare([paths[0], paths[1] / "../../a/plans"])
    for methods in "plans", [], {"Allowance": {}}, [{}]:
        with pytest.raises(InvalidInputError):
            instances.compare(methods)


def test_python_takes_lists_of_runs_and_scores_that_are_made(folders):
    runs = {name: [best_plan(name)[["job"]], best_plan(name)[["job"]][::-1]] for name in SHOPS}
    comparison = instances.compare({"made": instances.score(folders[1]), "frames": runs})
    test = json.loads(comparison.json())["comparisons"][0]
    assert (test["ties"], test["p_value"]) == (6, 1)


def times(folder):
    scores = instances.score(folder).scores
    return [(s.seed, s.seconds) for s in scores if s.status == "scored"]


def test_run_times_are_read_as_any_table_is(tmp_path):
    name, table = SHOPS[0], tmp_path / "runs.csv"
    best_plan(name).to_csv(tmp_path / f"{name}.csv", index=False)
    table.write_text(
        f"My runs\n\nName;Seed;Seconds\n{name}.csv;{2**63 + 1};1,5\n", encoding="utf-16"
    )
    assert times(tmp_path) == [(2**63 + 1, 1.5)]
    table.write_text(f"name,iterations,seconds\n{name},900,\n")
    assert times(tmp_path) == [(None, None)]
    table.write_text(f"instance,time\n{name},2\n")
    with pytest.raises(io.TableError, match="needs the titles name and seconds"):
        times(tmp_path)
    table.write_text(f"name,seconds\n{name},2\n{SHOPS[1]},3\n")
    with pytest.warns(UserWarning, match=f"a row but no plan for {SHOPS[1]}"):
        assert times(tmp_path) == [(None, 2)]
    table.write_text(f"name,seed,seconds\n{name},1,2\n{name},1,-3\n")
    with pytest.raises(io.TableError, match=r"(?s)(?=.*at least 0)(?=.*has a row already)"):
        times(tmp_path)
