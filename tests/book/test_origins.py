"""The page "Where each result comes from", and the checks behind it."""

import inspect
import json
import shlex
import shutil
from pathlib import Path

import jupytext
import pytest

from prodmaint import ProdmaintError, papers
from prodmaint.papers._catalogue import record_folder
from tools import origin_pages
from tools.origins import Chapter

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
# The tables and the figures, counted from the captions in each paper.
COUNTS = {
    "aghezzaf2007": (5, 2),
    "zhou2012": (6, 3),
    "chen2015": (14, 8),
    "hoyningen2015": (9, 9),
    "zhou2015": (0, 0),
}
# The outputs of its notebook that change when the recorded values do.
RECORDED = {
    "hoyningen2015": {"table4", "table6", "table7", "table8", "table9", "fig4", "fig8", "fig9"}
}


def origins(paper_id, folder=None):
    chapter = Chapter(papers.get(paper_id), folder or NOTEBOOKS / paper_id)
    return {origin.item.name: origin for origin in chapter.origins()}


@pytest.fixture
def folder(tmp_path):
    """A copy of one chapter, to spoil."""
    for name in "origins.toml", "reproduction.ipynb", "model.ipynb":
        shutil.copy(NOTEBOOKS / "aghezzaf2007" / name, tmp_path)
    return tmp_path


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def write_overview(folder, code, heading="Table 1"):
    imports = "from prodmaint import notebook\nfrom prodmaint.papers import {} as paper"
    source = (
        f"# %%\n{imports.format(folder.name)}\n\n# %% [markdown]\n# ## {heading}\n\n# %%\n{code}\n"
    )
    folder.mkdir()
    jupytext.write(jupytext.reads(source, "py:percent"), folder / "overview.ipynb")


@pytest.mark.parametrize("paper", papers.catalogue(), ids=lambda paper: paper.id)
def test_every_table_and_figure_of_a_paper_is_found(paper):
    found = origins(paper.id)
    if paper.id in COUNTS:
        figures = sum(origin.item.is_figure for origin in found.values())
        assert (len(found) - figures, figures) == COUNTS[paper.id]
        recorded = {name for name, origin in found.items() if origin.place.recorded}
        assert recorded == RECORDED.get(paper.id, set())


def test_a_place_has_the_nearest_heading_and_the_function_that_the_notebook_calls():
    found = origins("hoyningen2015")
    table, figure = found["table7"].place, found["fig5"].place
    assert table.section.startswith("Table 7") and table.through is papers.hoyningen2015.claims
    assert (figure.function.__name__, figure.through) == ("cost_curves", None)
    results = [found[name].result for name in ("table7", "fig6", "fig1")]
    assert results == ["hoyningen2015.table7", "hoyningen2015.fig5", None]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("_claims._table4", "_claims._table9", "there is no function paper._claims._table9"),
        ("paper._claims._table4", "paper.seasonal_example", "does not call seasonal_example"),
        # The notebook calls this one, but in a later section.
        ("paper._claims._table4", "plots.lotsizing.cycle_costs", "does not call cycle_costs"),
        ("[table4]", '[table4]\nnotebook = "lost"', "there is no notebook .*lost.ipynb"),
        ("[table4]", '[table4]\nnotebook = "model"', 'model.ipynb starts with "Table 4"'),
        ("[table4]", '[table4]\nresult = "table44"', 'the ledger has no result "table44"'),
        ("[table4]", '[table4]\nkind = "chart"', 'kind is "chart"'),
        ("[table4]", "[table4]\nrecorded = true", 'the key "recorded" is unknown'),
        ("[table4]", "[tab4]", "tab4 must be named like table4"),
        ("[table4]", "[table4", "not TOML"),
        ("[table4]", "[table6]", r"\[table4\] is missing, but the ledger has it"),
        ("[fig1]", "[fig3]", r"\[fig1\] is missing, but reproduction.ipynb shows it"),
        ("[fig1]", '[fig4]\nshows = "?"\n[fig1]', r"\[fig3\] is missing, but the next one"),
        ("[fig1]", '[fig3]\nshows = "?"\n[fig1]', 'starts with "Fig. 3"'),
        ("[fig1]", '[fig1]\nmissing = "Lost."', "it is not missing"),
    ],
)
def test_a_wrong_list_is_refused(folder, old, new, message):
    edit(folder / "origins.toml", old, new)
    with pytest.raises(ProdmaintError, match=f"origins.toml.*{message}"):
        origins("aghezzaf2007", folder)


def test_a_section_that_leaves_the_notebook_is_missed(folder):
    edit(folder / "reproduction.ipynb", "## Tables 1 and 2", "## Table 1")
    with pytest.raises(ProdmaintError, match=r'starts with "Table 2"'):
        origins("aghezzaf2007", folder)


def test_what_we_could_not_redo_is_said_to_be_so(folder):
    edit(folder / "origins.toml", "[fig1]", '[fig3]\nshows = "A|B."\nmissing = "Unseen."\n[fig1]')
    lines = origin_pages.chapter_lines(Chapter(papers.get("aghezzaf2007"), folder))
    assert r"| Fig.&nbsp;3 | A\|B. Unseen. |  | Not redone |" in lines


def test_without_a_list_the_tables_of_the_ledger_are_found_by_their_claims(tmp_path):
    folder = tmp_path / "zhou2012"
    names = '"table1", "table3.", "table4", "table5", "table6", "fig3"'
    write_overview(folder, f"notebook.claim_table(paper.claims(), {names})", "What we get")
    places = [origin.place for origin in origins("zhou2012", folder).values()]
    assert places == [("overview", "What we get", papers.zhou2012.claims, None, False)] * 6


class Unjudged(papers.Paper):
    def results(self):
        return []


@pytest.mark.parametrize(
    ("before", "recorded"),
    [
        ("x = paper.example()", False),
        ("x = paper.recorded_study()", True),
        ("x = paper.claims()", True),
        ("x = paper.recorded_study()\nx = 1", False),
        ("x = paper.recorded_study()\nx = [x]", True),
        ("y = paper.recorded_study()\nx = [y for y in 'ab']", False),
        ("y = paper.recorded_study()\nfor y in 'ab':\n    x = y", False),
        ("x = []\nfor y in paper.claims():\n    x.append(y)", True),
        ("x = {}\nx['a']['b'] = paper.claims()", True),
        ("x = paper.claims()\nif False:\n    x = 1", True),
        ("def f():\n    return y or f()\ny = paper.claims()\nx = f()", True),
        ("def f(y):\n    return y\ny = paper.claims()\nx = f(1)", False),
        ("x = list(map(paper.claims, [None]))", True),
    ],
)
def test_a_recorded_value_is_followed_through_the_notebook(tmp_path, before, recorded):
    folder = tmp_path / "hoyningen2015"
    write_overview(folder, f"{before}\nnotebook.table(x)")
    (folder / "origins.toml").write_text('[table1]\nshows = "?"\nfunction = "notebook.table"')
    (origin,) = Chapter(Unjudged(folder.name, 1, "", ""), folder).origins()
    assert origin.place.recorded is recorded


def test_a_study_says_what_made_it_or_that_it_is_not_recorded():
    assert origin_pages.study_rows("maps", {"seed": 3}) == [["`maps`", "3", *["not recorded"] * 3]]
    made = {
        "version": "1.0",
        "commit": "0123456789abcdef",
        "python": "3.12.1",
        "platform": "Linux",
        "processor": "A chip",
        "packages": {"numpy": "2.0"},
    }
    record = {"seed": 3, "made": {"name2030": made | {"commit": None}, "all": made}}
    machine = "A chip, Linux<br>Python\u00a03.12.1, numpy\u00a02.0"
    assert origin_pages.study_rows("maps", record) == [
        ["`maps`", "3", "1.0", "`0123456789ab`", machine],
        ["`maps`, the lines of `name2030`", "3", "1.0", "not recorded", machine],
    ]


@pytest.mark.parametrize("study", papers.recorded_studies())
def test_the_command_of_a_study_has_the_settings_of_its_record(study):
    record = json.loads((record_folder(study) / "study.json").read_text(encoding="utf-8"))
    _, _, name, *flags = shlex.split(origin_pages.study_command(study, record))
    given = dict(zip(flags[::2], flags[1::2], strict=True))
    parameters = inspect.signature(getattr(papers, name).study).parameters
    assert record.keys() - parameters.keys() <= {"format", "paper", "made"}
    for setting in record.keys() & parameters.keys():
        value = given.get(f"--{setting}") or json.dumps(parameters[setting].default)
        assert json.loads(value) == record[setting], setting
