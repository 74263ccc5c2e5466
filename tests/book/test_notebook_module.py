import math
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from prodmaint import ProdmaintError, notebook, papers
from prodmaint.notebook import Choice, File, Number, Page


@pytest.fixture
def shown():
    """Call a function in a real IPython shell, and return what it displays."""
    InteractiveShell.instance()

    def call(function, *arguments, **options):
        with capture_output() as captured:
            function(*arguments, **options)
        return captured.outputs

    yield call
    InteractiveShell.clear_instance()


@pytest.mark.parametrize(
    ("allowed", "good", "bad"),
    [
        (Number(2, 0, 5), [0, 5, 2.5, np.float64(1)], [-1, 5.1, "2", None, True, math.nan, [2]]),
        (Number(2, 0, whole=True), [0, 10**30, np.int64(3)], [2.5, 2.0, math.inf]),
        (Number(2, 0, optional=True), [None, 1e300], [math.inf]),
        (
            Number([1], 1, 9, fewest=2),
            [[1, 9], (2, 3)],
            [[1], [2, 1], [1, 1], [1, 10], 1, [1, "a"]],
        ),
        (Choice("a", ["a", None]), ["a", None], ["b", ["a"], 1]),
        (Choice(["a"], ["a", "b"]), [["b", "a"]], [[], ["a", "a"], "a", [["a"]]]),
        (File(), [None, "2026-01-05", Path("a")], [3]),
    ],
)
def test_a_range_takes_what_it_says_and_refuses_the_rest_in_one_line(allowed, good, bad):
    for value in good:
        Page({"x": value}, x=allowed)
    for value in bad:
        with pytest.raises(ProdmaintError, match=r"^x is .*, but must be [^\n]+\.$"):
            Page({"x": value}, x=allowed)


def test_a_remark_says_for_which_values_it_was_written(shown):
    usual, changed = (Page({"x": x, "y": 1}, x=Number(2, 0), y=Number(1, 0)) for x in (2.0, 3))
    assert not shown(usual.announce)
    assert shown(usual.remark, "It pays.")[0].data == {"text/markdown": "It pays."}
    (output,) = shown(changed.remark, "It pays.")
    assert output.data["text/markdown"] == "> *Written for x = 2, not for this run:* It pays."


def test_values_that_look_equal_are_not_ranked():
    words = "less", "equal", "more"
    assert [notebook.versus(x, 1.0, 2, *words) for x in (0.99, 1.004, 1.01)] == list(words)


def test_quote_still_glues(shown):
    (output,) = shown(notebook.quote, cost="12.4")
    assert output.metadata["scrapbook"]["name"] == "cost"
    assert output.data["application/papermill.record/text/plain"] == "'12.4'"


def test_the_scoreboard_has_every_headline_with_its_verdict(shown):
    (output,) = shown(notebook.scoreboard)
    lines = output.data["text/markdown"].splitlines()
    for result in (r for paper in papers.catalogue() for r in paper.results() if r.headline):
        (line,) = (line for line in lines if f"`{result.id}`" in line)
        assert f"&nbsp;{result.verdict}</span>" in line


def test_the_scoreboard_explains_just_the_verdicts_that_it_shows(shown):
    (output,) = shown(notebook.scoreboard, "zhou2012")
    key = output.data["text/markdown"].splitlines()[-1]
    assert "*explained* if" in key and "*differs* if" in key and "consistent" not in key


def test_a_statement_that_is_judged_on_draws_shows_how_often_it_holds(shown):
    claims = papers.get("hoyningen2015").recorded()
    table, key = shown(notebook.claim_table, claims, "text.short_jobs_spt")
    cells = "<td>never</td><td>sometimes</td><td>sometimes</td><td>6.6&nbsp;%</td>"
    assert cells in table.data["text/html"]
    assert "from 1 to 99 % they are consistent" in key.data["text/html"]


def test_a_symbol_gets_its_subscript_and_an_id_stays_as_it_is(shown):
    (output,) = shown(notebook.claim_table, papers.get("hoyningen2015").recorded(), "table4.cv1")
    assert "for c<sub>v</sub> = 0.1" in output.data["text/html"]
    (output,) = shown(notebook.scoreboard, "hoyningen2015")
    text = output.data["text/markdown"]
    assert "`hoyningen2015.conclusion.count_the_wasted_work`" in text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("measure", "pair", "words"),
    [
        ("cost", (110, 100), "A: cost 110. B: cost 100. Gap: 10.00 %."),
        ("profit", (-110, -100), "A: profit -110. B: profit -100. Gap: 10.00 %."),
        ("cost", (None, 100), "A: no plan. B: cost 100."),
        ("cost", (None, None), "A: no plan. B: no plan."),
        ("cost", (0, 0), "A: cost 0. B: cost 0."),
    ],
)
def test_a_slider_takes_empty_and_missing_plans(shown, measure, pair, words):
    states = {1: [None if value is None else (value, []) for value in pair]}
    options = {"names": "AB", "start": 1, "time": "Hours", "caption": "", "measure": measure}
    chart, _ = shown(notebook.slider, "X", states, **options)
    assert chart.data["application/vnd.plotly.v1+json"]["layout"]["meta"]["sentences"] == [
        f"X: 1. {words}"
    ]
    assert chart.metadata["image/png"]["alt"].endswith(words)


CELLS = """
from IPython.core.interactiveshell import InteractiveShell

check = "from prodmaint.notebook import *; page = Page(globals(), size=Number(2, 0, 5))"
later, reused = "print('ran with', size)", "for size in [9]: print('ran with', size)"
for cell in "size = 6", check, later, reused, "size = 7", later, "size = 3", check, reused, later:
    InteractiveShell.instance().run_cell(cell)
"""


@pytest.mark.slow
def test_no_cell_runs_with_a_refused_parameter_though_it_reaches_the_kernel_late(tmp_path):
    own = os.environ | {"IPYTHONDIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", CELLS], env=own, capture_output=True, text=True)
    assert done.stdout.splitlines() == [
        "Error: size is 6, but must be a number from 0 to 5.",
        *["Not run: first set size to a number from 0 to 5."] * 3,
        *["ran with 9"] * 2,
    ]
