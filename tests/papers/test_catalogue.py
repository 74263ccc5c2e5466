"""A paper's folder that is not finished, or has a mistake."""

import re

import pytest
import typer

from prodmaint import ProdmaintError, ledger, papers
from prodmaint.cli._verify import verify

CLAIMS = """
from dataclasses import replace
from prodmaint import papers

def claims():
    return [replace(papers.get("zhou2012").recorded()[0], id="new2030.table1.cost")]
"""
RESULT = '["conclusion.cheap"]\nstatement = "It is cheap."\nclaims = ["table1.*"]\n'
PAPER = '[paper]\nchapter = 6\nlabel = "New"\n'


@pytest.mark.parametrize("files", [{}, {"results.toml": RESULT}])
def test_a_paper_without_a_ledger_breaks_nothing_until_it_is_recorded(add_paper, capsys, files):
    cited = papers.cite("zhou2012.table5")
    add_paper("new2030", {"__init__.py": CLAIMS} | files)
    paper = papers.get("new2030")
    assert (paper.recorded(), paper.results()) == ([], [])
    assert papers.cite("zhou2012.table5") == cited
    assert papers.controls.wrong_models("new2030").empty

    with pytest.raises(typer.Exit) as ended:
        verify("new2030")
    assert ended.value.exit_code == 1 and "make ledger PAPER=new2030" in capsys.readouterr().err

    claims = paper.recompute()
    paper.ledger_path.write_text(ledger.dumps(claims, paper.results(claims)))
    with pytest.raises(typer.Exit) as ended:
        verify("new2030")
    assert ended.value.exit_code == 0 and len(paper.results()) == 1 + len(files)


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("paper.toml", "[paper]\nlabel = New", ": not TOML. Invalid value (at line 2"),
        ("paper.toml", "[inputs]", ", [paper]: there must be a table of this name"),
        ("paper.toml", PAPER, ', [paper]: the key "topic" is missing'),
        ("paper.toml", PAPER + 'topc = "x"', ', [paper]: the key "topc" is unknown. The keys are'),
        ("paper.toml", '[paper]\nchapter = "6"', ", [paper]: chapter is '6', but must be a whole"),
        ("results.toml", "[fig1", ": not TOML"),
        ("results.toml", '[fig1]\nclaims = ["*"]', ', [fig1]: the key "statement" is missing'),
        ("results.toml", RESULT + 'if_wrong = "x"', ', [conclusion.cheap]: the key "if_wrong" is'),
        ("results.toml", "[conclusion.cheap]", ', [conclusion]: the key "cheap" is unknown. Put'),
        ("results.toml", '[fig1]\nstatement = ""\nclaims = []', ", [fig1]: claims must list one"),
        (
            "results.toml",
            RESULT.replace("1", "2"),
            ', [conclusion.cheap]: no claim matches "table2',
        ),
        ("results.toml", '[findings.Slip]\nwhy = "x"', ', [findings."Slip"]: the key "why" is'),
        ("results.toml", '[caveats]\ntext = "x"', ": each caveat must be a table, [[caveats]]"),
        ("results.toml", '[[caveats]]\ntext = "x"\nids = [9]', ", [[caveats]]: ids must list one"),
    ],
)
def test_a_mistake_in_a_papers_file_is_named(add_paper, file, text, message):
    folder = add_paper("new2030", {"__init__.py": CLAIMS, file: text})
    with pytest.raises(ProdmaintError, match=re.escape(f"{folder / file}{message}")):
        paper = papers.get("new2030")
        paper.results(paper.recompute())


def test_a_papers_study_is_found_by_its_files(add_paper):
    folder = add_paper("new2030", {"_audit.py": ""})
    assert "new2030" in papers.paper_studies() and "new2030" not in papers.recorded_studies()
    (folder / "results").mkdir()
    (folder / "results" / "study.json").touch()
    assert "new2030" in papers.recorded_studies() and "new2030" not in papers.our_studies()
