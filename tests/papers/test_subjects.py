"""A new paper in our studies."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from prodmaint import InvalidInputError, ProdmaintError, __version__, flowshop, papers
from prodmaint.papers import chen2015, comparison, failures, maps, populations
from prodmaint.papers._beliefs import estimated
from prodmaint.papers._studied import studied
from prodmaint.papers.failures import _study as failures_study
from prodmaint.papers.maps import _study as maps_study
from prodmaint.papers.populations import _study as populations_study
from tools import front_picture, record_studies

# Its method takes the jobs as they are listed, which no search would.
FOLLOW_UP = """
from prodmaint import flowshop
from prodmaint.papers import chen2015
from prodmaint.papers._subject import Design, Factor, Population, Subject

def as_listed(problem, effort):
    return flowshop.evaluate(problem, [job.name for job in problem.jobs])

def shop(random, at):
    return chen2015.random_shop(at["jobs"], at["machines"], int(random.integers(99)))

SMALL = Design({"jobs": Factor("Jobs", (4, 5), 5), "machines": Factor("Machines", (2, 3), 2)}, shop)
SUBJECT = Subject(model=flowshop, published=as_listed, %s)
"""
# A model that no paper has used, and so has no baselines.
NEW_MODEL = """
from types import SimpleNamespace
from prodmaint import opportunistic
from prodmaint.papers import zhou2012
from prodmaint.papers._subject import Subject

SUBJECT = Subject(
    model=SimpleNamespace(**vars(opportunistic)),
    published=lambda problem, effort: opportunistic.solve(problem, method="postpone"),
    stream=99,
    example=zhou2012.example,
)
"""


def follow_up(add_paper, fields="stream=99"):
    return add_paper("new2030", {"_subject.py": FOLLOW_UP % fields})


def cost_as_listed(problem):
    result = flowshop.evaluate(problem, [job.name for job in problem.jobs])
    return result.breakdown["margin"] - result.objective


def test_the_streams_of_the_recorded_studies_never_change():
    streams = {
        paper.id: (paper.subject.stream, [each.stream for each in paper.populations])
        for paper in studied().values()
    }
    frozen = {
        "aghezzaf2007": (0, [0]),
        "zhou2012": (1, [1]),
        "chen2015": (2, [2]),
        "hoyningen2015": (3, [3, 4]),
        "zhou2015": (4, [5]),
    }
    assert {name: streams[name] for name in frozen} == frozen


@pytest.mark.slow
def test_a_second_flow_shop_paper_is_scored_with_its_own_method(add_paper):
    follow_up(add_paper)
    design = studied()["chen2015"].design

    costs = maps_study.perform("new2030", "jobs=6 machines=2", 3, 0)
    levels = design.example_levels | {"jobs": 6, "machines": 2}
    shop = design.problem(np.random.default_rng([0, 99, 3, 1]), levels)
    assert costs["published"] == cost_as_listed(shop) > costs["best"]

    costs = populations_study.perform("new2030", 3, 0, [])
    shop = chen2015.random_shop(10, 5, int(np.random.default_rng([0, 1099, 3]).integers(2**32)))
    assert costs["published"] == cost_as_listed(shop) > costs["best"]

    spread = failures_study.QUESTIONS["spread"].measure
    shop = chen2015.random_shop(6, 2)
    new, chen = (
        spread(studied()[p], shop, np.random.default_rng(0)) for p in ("new2030", "chen2015")
    )
    # These repairs are free, so every run costs what the plan does.
    assert new["paper_mean"] == pytest.approx(cost_as_listed(shop))
    assert new["paper_mean"] > chen["paper_mean"] >= chen["best_mean"] == new["best_mean"]


@pytest.mark.slow
def test_a_paper_without_recorded_lines_changes_no_record(add_paper):
    follow_up(add_paper)
    assert "new2030" in studied() and "new2030" not in populations.recorded_study().labels
    assert front_picture.svg() == front_picture.PICTURE.read_text(encoding="utf-8")
    with pytest.raises(InvalidInputError, match="'new2030', but must be one of 'aghezzaf2007'"):
        maps.recorded_study().table("new2030")


@pytest.mark.slow
def test_a_papers_lines_are_recorded_and_all_others_stay(add_paper):
    copy = follow_up(add_paper, "stream=99, design=SMALL").parent
    tables = [path for name in papers.our_studies() for path in copy.glob(f"{name}/results/*.csv")]
    before = {path: path.read_bytes() for path in tables}
    lines = {}
    for name in "populations", "maps", "failures":
        settings = copy / name / "results" / "study.json"
        settings.write_text(json.dumps(json.loads(settings.read_text()) | {"draws": 2}))
        lines[name] = record_studies.record("new2030", name)
    assert lines == {"populations": 2, "maps": 20 + 4 * 2, "failures": 2}
    added = [path.read_bytes().removeprefix(before[path]).splitlines() for path in tables]
    assert sum(map(len, added)) == sum(lines.values())
    assert json.loads(settings.read_text())["made"]["new2030"]["version"] == __version__
    found = papers.findings.of("maps", maps.recorded_study())
    assert found["finding.maps.new2030.screened.saving"].n == 20

    assert populations.recorded_study().labels["new2030"] == "New et al. (2030)"
    assert (maps.recorded_study().table("new2030") > 0).all(axis=None)
    assert "New et al. (2030)" in front_picture.svg()
    fresh = pd.Series(failures_study.perform("spread", "new2030", 1, 0))
    recorded = failures.recorded_study().spread.loc["new2030"].iloc[1].dropna()
    assert recorded.to_dict() == pytest.approx(fresh.to_dict(), abs=1e-4)


def test_a_papers_lines_are_replaced_where_they_stand(tmp_path):
    (path := tmp_path / "costs.csv").write_text("paper,x,y\na,1,2\nb.c,3,4\nb.d,5,6\nbb,7.0,\n")
    merged = record_studies.merged(path, "paper,y\nb.c,9\n", "b")
    assert merged == "paper,x,y\na,1,2\nb.c,,9\nbb,7.0,\n"
    with pytest.raises(ProdmaintError, match=r"costs\.csv has no column z"):
        record_studies.merged(path, "paper,z\nb,9\n", "b")


def test_a_paper_without_a_subject_is_in_no_study(add_paper):
    add_paper("new2030", {})
    assert papers.get("new2030").id not in studied()
    with pytest.raises(ProdmaintError, match=r"its folder has no _subject\.py"):
        record_studies.record("new2030", "maps")


@pytest.mark.slow
def test_a_new_model_is_compared_by_what_every_model_has(add_paper):
    add_paper("new2030", {"_subject.py": NEW_MODEL})
    truth = studied()["new2030"].example()
    for sample, believed in (None, truth), (5, estimated(truth, 5, np.random.default_rng(0))):
        expected = studied()["zhou2012"].baselines.apart_and_joint(truth, believed)
        assert comparison.costs("new2030", sample) == pytest.approx(expected, rel=0.01)
    for study in "populations", "maps", "failures":  # It has no design to draw instances from.
        assert record_studies.record("new2030", study) == 0


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("stream=2", "the stream 2 is also used in chen2015/_subject.py"),
        (
            "stream=99, populations=[Population('new2030', 'New', 5, shop)]",
            "the population's stream 5 is also used in zhou2015/_subject.py",
        ),
        (
            "stream=99, populations=[Population('chen2015', 'New', 99, shop)]",
            "the population's name 'chen2015' is also used in chen2015/_subject.py",
        ),
        ("stream=99, label='Chen 2015'", "the population's label 'Chen 2015' is also used"),
        (
            "stream=99, populations=[Population('shops', 'New', 99, shop)]",
            "the population 'shops' must be named 'new2030'",
        ),
        ("stream=99, questions={'service': 1}", "'service' is no question for its model"),
        ("stream=99); del (SUBJECT", "it must define SUBJECT"),
    ],
)
def test_a_mistake_in_a_subject_is_named(add_paper, fields, message):
    follow_up(add_paper, fields)
    with pytest.raises(ProdmaintError, match=re.escape(f"new2030/_subject.py: {message}")):
        failures_study.study_of([studied()["new2030"]], seed=0, draws=2)
