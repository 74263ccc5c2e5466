"""Results that format 1 stored must open whole in every later release. Never regenerate these."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from prodmaint import ProdmaintError, flowshop, io, opportunistic, papers

FOLDER = Path(__file__).with_name("format1")


def holds(now, then):
    """Later releases may add keys, but lose and change none."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("*.json")))
def test_a_stored_result_opens_whole(name):
    path = FOLDER / f"{name}.json"
    assert holds(json.loads(io.result_json(io.read_result(path))), json.loads(path.read_text()))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "its format is 2"),
        ({"model": "os"}, "not the result"),
        ({"plan": {}}, "missing"),
    ],
)
def test_a_result_that_cannot_be_opened_says_why(tmp_path, change, message):
    stored = json.loads((FOLDER / "lot-sizing.json").read_text())
    (path := tmp_path / "result.json").write_text(json.dumps(stored | change))
    with pytest.raises(ProdmaintError, match=message):
        io.read_result(path)


def test_a_long_plan_is_saved_to_the_last_bit(tmp_path):
    shop = papers.chen2015.random_shop(300, 2)
    jobs = [
        replace(job, name=f'"é,\n{job.name}', times=[1e-9, job.times[1] / 7]) for job in shop.jobs
    ]
    plant = papers.zhou2012.random_example(0, 4, 900)
    for result in (
        flowshop.simple_policy(replace(shop, jobs=jobs)),
        opportunistic.simple_policy(plant),
    ):
        (path := tmp_path / "result.json").write_text(io.result_json(result), encoding="ascii")
        assert io.read_result(path) == result


@pytest.mark.parametrize(("name", "seed"), [("軸受 \N{WRENCH}", 0), ("\udce9", 0), ("A", 2**128)])
def test_json_is_one_line_of_ascii_whatever_the_names_and_the_seed(name, seed):
    result = replace(flowshop.simple_policy(papers.chen2015.example()), method=name, seed=seed)
    text = io.result_json(result)
    assert text.isascii() and text.count("\n") == 1
    assert [json.loads(text)[key] for key in ("method", "seed")] == [name, seed]


def test_a_simulation_joins_the_json_of_an_answer_that_a_user_made():
    problem = papers.zhou2012.example()
    result = opportunistic.solve(problem)
    own = replace(io.opportunistic.answer(problem, result), json=lambda: '{"note": "}"} ')
    document = json.loads(io.with_simulation(own, problem, result, runs=10).json())
    assert (document["note"], document["simulation"]["runs"]) == ("}", 10)
