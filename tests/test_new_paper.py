"""`make paper`, as a contributor would use it, on a copy of the project."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from bs4 import BeautifulSoup

from prodmaint import ProdmaintError
from tools.new_paper.request import checked

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent
FOLDERS = "src", "tools", "tests", "benchmarks", "book", "notebooks", "_static"
FILES = "Makefile", "pyproject.toml", "_toc.yml", "_config.yml", "CITATION.cff"
# A reproduction, a new method on one of our models, and a model of its own.
KINDS = {
    "alone2030": [],
    "follower2030": ["MODEL=opportunistic"],
    "pioneer2030": ["NEW_MODEL=tinyshop"],
}


class Project:
    """A copy that needs no install. It keeps the times of the files, and so their kernels."""

    def __init__(self, root):
        self.root = root
        for name in FOLDERS:
            shutil.copytree(ROOT / name, root / name)
        for name in FILES:
            shutil.copy(ROOT / name, root)

    def attempt(self, program, *arguments):
        if program == "make":
            command = ["make", f"BIN={BIN}", "READY=", *arguments]
        else:
            command = [BIN / program, *arguments]
        environment = os.environ | {"PYTHONPATH": str(self.root / "src"), "MAKEFLAGS": ""}
        return subprocess.run(
            command, cwd=self.root, env=environment, capture_output=True, text=True
        )

    def run(self, *words):
        done = self.attempt(*words)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def contents(self):
        """Return each file's bytes, and None for each folder, by its path."""
        paths = (path for path in self.root.rglob("*") if "__pycache__" not in path.parts)
        return {
            path.relative_to(self.root).as_posix(): path.read_bytes() if path.is_file() else None
            for path in paths
        }


def add_the_papers(project):
    """Return, for each new paper, the existing files that it changed."""
    edited = {}
    for paper, variables in KINDS.items():
        before = project.contents()
        next_steps = project.run("make", "paper", f"ID={paper}", *variables)
        assert f"make ledger PAPER={paper}" in next_steps
        after = project.contents()
        edited[paper] = {name for name in before if after[name] != before[name]}
    return edited


def check_verify_and_cite(project):
    for paper in KINDS:
        ledger = json.loads(project.run("prodmaint", "verify", paper, "--json"))
        assert {claim["id"]: claim["verdict"] for claim in ledger["claims"]} == {
            f"{paper}.table1.method": "reproduced",
            f"{paper}.table1.simple_policy": "differs",
            f"{paper}.text.ranking": "reproduced",
        }
        citation = project.run("prodmaint", "cite", f"{paper}.conclusion.method_pays")
        assert "method_pays: reproduced" in citation and f"@article{{{paper}," in citation


def check_notebooks(project):
    folders = [f"notebooks/{paper}" for paper in KINDS]
    project.run("make", "pairs", f"NB={' '.join(folders)}")
    assert " passed" in project.run("pytest", "-q", "--nbval", "--nbval-current-env", *folders)


def check_the_new_command(project):
    _, *words = project.run("prodmaint", "example", "tinyshop", "tables").split()
    (project.root / "mine.csv").write_text("job,then\nA,\nB,PM\nC,\nD,\nE,\n")
    answer = project.run("prodmaint", *words, "--plan", "mine.csv", "--simulate", "--out", "out")
    # By hand: 10 + 40 (0.5^2 + 0.95^2), and at best 20 + 40 (0.5^2 + 0.45^2 + 0.5^2).
    assert "expected cost is 56.1, and that of the best plan is 48.1." in answer
    saved = json.loads((project.root / "out/result.json").read_text())
    assert saved["simulation"]["mean"] == pytest.approx(56.1, rel=0.05)
    assert "Only the best plan has a PM after C" in (project.root / "out/report.html").read_text()


def check_the_studies_know_them(project):
    script = "from prodmaint.papers._studied import studied; print(*studied())"
    assert project.run("python", "-c", script).split()[-2:] == ["follower2030", "pioneer2030"]


def check_the_common_tests(project):
    files = "tests/test_models.py", "tests/cli/test_plans.py", "tests/simulation/test_runs.py"
    assert " passed" in project.run("pytest", "-q", "-k", "tinyshop", *files)


def check_the_pages(project):
    toc = project.root / "_toc.yml"
    chapters = [f"notebooks/{paper}/overview" for paper in KINDS]
    assert re.findall(r"notebooks/\w+/overview", toc.read_text())[-3:] == chapters
    # The whole book takes minutes. What this part of it lacks, it may warn of.
    pages = [*chapters, *(f"book/claims/{paper}" for paper in KINDS)]
    pages += ["book/errata", "book/ledger", "book/references", "book/api", "book/api/tinyshop"]
    pages.append("book/origins")
    part = {"format": "jb-book", "root": "book/index", "chapters": [{"file": p} for p in pages]}
    toc.write_text(yaml.safe_dump(part))
    done = project.attempt("jupyter-book", "build", ".", "-n", "-q")
    assert done.returncode == 0, done.stderr
    assert not re.findall(r".*(?:2030|tinyshop).*", done.stderr)

    def page(name):
        html = (project.root / "_build/html" / f"{name}.html").read_text(encoding="utf-8")
        return BeautifulSoup(html, "html.parser").article

    front, errata = page("book/index"), page("book/errata")
    for paper in KINDS:
        conclusion = f"claims/{paper}.html#{paper}.conclusion.method_pays"
        assert "reproduced" in front.find("a", href=conclusion).text
        assert page(f"notebooks/{paper}/overview").find("a", href=f"../../book/{conclusion}")
        miss = f"{paper}.table1.simple_policy"
        assert "differs" in page(f"book/claims/{paper}").find(id=miss).find_parent("tr").text
        assert errata.find("a", href=f"claims/{paper}.html#{miss}")
        assert page("book/origins").find("a", href=f"claims/{paper}.html#{paper}.table1")
    assert page("book/api/tinyshop").find(id="prodmaint.tinyshop.solve")
    assert "exact" in page("book/api").find("a", href="api/tinyshop.html").find_parent("tr").text


def check_a_failure_leaves_nothing(project):
    before = project.contents()
    done = project.attempt("make", "paper", "ID=alone2030")
    assert "has that name already" in done.stderr and project.contents() == before

    # This fault comes at the last step, when all is written and both lists are edited.
    template = project.root / "tools/new_paper/templates/paper/notebooks/ID/overview.py.jinja"
    template.write_text(template.read_text().replace("page.announce()", "page.misspelt()"))
    before = project.contents()
    done = project.attempt("make", "paper", "ID=broken2030", "NEW_MODEL=broken")
    assert done.returncode and "misspelt" in done.stderr and "Traceback" not in done.stderr
    assert project.contents() == before


# One test, since each process that ran a part of it would need a copy of its own.
@pytest.mark.slow
def test_each_kind_of_new_paper_works_at_once(tmp_path):
    project = Project(tmp_path)
    assert add_the_papers(project) == {
        "alone2030": {"_toc.yml"},
        "follower2030": {"_toc.yml"},
        "pioneer2030": {"_toc.yml", "src/prodmaint/_base/models.py"},
    }
    check_a_failure_leaves_nothing(project)
    check_verify_and_cite(project)
    check_notebooks(project)
    check_the_new_command(project)
    check_the_studies_know_them(project)
    check_the_common_tests(project)
    check_the_pages(project)


@pytest.mark.parametrize(
    ("paper", "model", "new_model", "message"),
    [
        ("", "", "", "make paper ID=name2030"),
        ("Name2030", "", "", "small letters and then a year"),
        ("../name2030", "", "", "small letters and then a year"),
        ("maps", "", "", "has that name already"),
        ("chen2015", "", "", "has that name already"),
        ("barlow1960", "", "", "references.bib has an entry"),
        ("unused2030", "nosuchmodel", "", "must be one of lotsizing"),
        ("unused2030", "flowshop", "nosuchmodel", "not both"),
        ("unused2030", "", "window", "give MODEL=window"),
        ("unused2030", "", "job-shop", "must be one word"),
        ("unused2030", "", "verify", "uses that name"),
        ("unused2030", "", "records", "uses that name"),
        ("unused2030", "", "class", "uses that name"),
    ],
)
def test_a_bad_request_is_refused(paper, model, new_model, message):
    with pytest.raises(ProdmaintError, match=message):
        checked(paper, model, new_model)


def test_a_model_may_be_named_by_its_command():
    assert checked("unused2030b", "single-machine", "").model == "singlemachine"
