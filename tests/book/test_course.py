"""The course, the glossary and each chapter's way through, as their sources have them."""

import dataclasses
import inspect
import re
from collections import Counter
from functools import cache
from importlib import import_module
from pathlib import Path

import nbformat
import pytest
from docutils.nodes import make_id

from tools import links, pairs

ROOT = Path(__file__).parents[2]
COURSE, GLOSSARY = ROOT / "book/course.md", ROOT / "book/glossary.md"
# In the order of the glossary's columns. A paper that is added later need not join the course.
MODELS = {
    "aghezzaf2007": "lotsizing",
    "zhou2012": "opportunistic",
    "chen2015": "flowshop",
    "hoyningen2015": "singlemachine",
    "zhou2015": "timewindow",
}
OPENINGS = [ROOT / "notebooks/guide/foundations.ipynb"]
OPENINGS += [ROOT / "notebooks" / paper / "overview.ipynb" for paper in MODELS]
OWN_ANCHOR = re.compile(r"\]\(#([^)\s]+)\)")


@cache
def prose(page):
    if page.suffix == ".md":
        return page.read_text(encoding="utf-8")
    return pairs.prose(nbformat.read(page, 4).cells)


def dead_links(text, page):
    """Return the links of a page's text that lead to no file, or to no heading in it."""
    targets = [(page.parent / file, anchor) for _, file, anchor in links.LINK.findall(text)]
    targets += [(page, anchor) for anchor in OWN_ANCHOR.findall(text)]
    return [
        f"{file.name}#{anchor}"
        for file, anchor in targets
        if not file.is_file() or (anchor and not has_heading(file, anchor))
    ]


def has_heading(page, anchor):
    headings = re.findall(r"^#+ (.+)$", prose(page), re.M)
    if page.suffix == ".md":
        return anchor in map(make_id, headings)
    return anchor in (heading.replace(" ", "-") for heading in headings)  # as Jupyter spells it


def rows(section):
    """Return the cells of the table under a heading of the glossary."""
    text = prose(GLOSSARY).partition(f"\n## {section}\n")[2].partition("\n## ")[0]
    _header, _rule, *lines = re.findall(r"^\|(.*)\|$", text, re.M)
    return [[cell.strip() for cell in line.split("|")] for line in lines]


def entry(row):
    return links.LINK.fullmatch(row[0])[1].casefold()


def defined_twice(table):
    terms = Counter(term for row in table for term in entry(row).split(", "))
    return [term for term, count in terms.items() if count > 1]


def members(owner):
    names = set(getattr(owner, "__all__", None) or dir(owner))
    if dataclasses.is_dataclass(owner):
        names |= {field.name for field in dataclasses.fields(owner)}
    return names


def is_in_the_library(name):
    owner, path = import_module("prodmaint"), "prodmaint"
    for part in name.split("."):
        path = f"{path}.{part}"
        if part in members(owner):
            owner = getattr(owner, part, None)
            continue
        try:
            owner = import_module(path)
        except ModuleNotFoundError:
            return False
    return True


@pytest.mark.parametrize(
    "page", [COURSE, GLOSSARY, *OPENINGS], ids=lambda page: f"{page.parent.name}/{page.stem}"
)
def test_no_link_is_dead(page):
    # The errata's anchors are made by the build, and the browser tests follow those.
    text = re.sub(r"errata\.md#[\w-]+", "errata.md", prose(page))
    assert dead_links(text, page) == []


def test_a_dead_link_would_be_caught():
    text = "[a](ledger.md#verdicts) [b](ledger.md#gone) [c](gone.md) [d](#terms) [e](#gone)"
    assert dead_links(text, GLOSSARY) == ["ledger.md#gone", "gone.md#", "glossary.md#gone"]


def test_each_term_is_defined_once_in_alphabetical_order_and_leads_to_its_derivation():
    table = rows("Terms")
    assert len(table) > 50 and defined_twice(table) == []
    assert list(map(entry, table)) == sorted(map(entry, table))
    assert defined_twice([*table, ["[Survival, FFD](ledger.md)"]]) == ["ffd"]


def test_the_glossary_stresses_no_term_so_that_a_search_finds_its_derivation_first():
    assert not re.search(r"\*|\([A-Z]{2,}\)", re.sub(r"\$.*?\$", "", prose(GLOSSARY)))


def test_the_library_has_the_name_of_each_term():
    names = [name for row in rows("Terms") for name in re.findall("`(.*?)`", row[2])]
    assert names and [name for name in names if not is_in_the_library(name)] == []
    assert not any(map(is_in_the_library, ["lifetimes.Weibul", "flowshop.Plan.cost", "flow"]))


def test_each_model_has_the_name_of_each_of_its_symbols():
    for column, model in enumerate(MODELS.values(), 2):
        known = set()
        for package in map(import_module, [f"prodmaint.{model}", "prodmaint.lifetimes"]):
            for name in package.__all__:
                if inspect.isclass(owner := getattr(package, name)):
                    known |= members(owner) | {name.lower()}
        known |= members(import_module("prodmaint").Result)
        for row in rows("Symbols side by side"):
            if row[column]:
                assert known & set(re.findall("`(.*?)`", row[1])), (model, row[0])


@pytest.mark.parametrize("opening", OPENINGS, ids=lambda page: page.parent.name)
def test_the_course_and_each_chapter_lead_to_its_reading_and_exercises(opening):
    assert "](exercises.ipynb)" in prose(opening).partition("## A way through")[2]
    folder = f"](../notebooks/{opening.parent.name}"
    assert f"{folder}/{opening.name}#A-way-through)" in prose(COURSE)
    assert f"{folder}/exercises.ipynb)" in prose(COURSE)
