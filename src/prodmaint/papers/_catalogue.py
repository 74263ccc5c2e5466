"""Find the papers and their data files, without loading any model."""

import importlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from prodmaint import ProdmaintError, ledger
from prodmaint._base import checks
from prodmaint._base.ctrl_c import whole_or_stopped
from prodmaint.papers._files import check_table, read_text, read_toml
from prodmaint.papers._results import results

if TYPE_CHECKING:
    from prodmaint.studies import Audit

_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Paper:
    """A paper that the book reproduces."""

    id: str
    """The name of its package, with which its claims' ids start."""
    chapter: int
    """Its place in the book, from 1."""
    label: str
    """Its authors and year, as a sentence would name them."""
    topic: str
    """Its subject, in a few words."""
    remark: str = ""
    """What a reader must know to understand its row of the scoreboard."""

    @property
    def bibtex(self) -> str:
        """Its BibTeX entry, whose key is its id."""
        return read_text(_FOLDER / self.id / "citation.bib")

    @property
    def ledger_path(self) -> Path:
        """The file of its recorded claims."""
        return _FOLDER / self.id / "ledger.json"

    def printed(self) -> dict[str, Any]:
        """Return its printed tables. Results are text, which keeps their precision."""
        tables = read_toml(_FOLDER / self.id / "paper.toml")
        return {key: value for key, value in tables.items() if key != "paper"}

    def recorded(self) -> list[ledger.Claim]:
        """Return its claims as this release recorded them, or none if it has no ledger yet."""
        return ledger.read(self.ledger_path) if self.ledger_path.exists() else []

    def recompute(self) -> list[ledger.Claim]:
        """Compute its claims afresh, but for those that rest on a study recorded with it."""
        with whole_or_stopped():
            return list(importlib.import_module(f"prodmaint.papers.{self.id}").claims())

    def results(self, claims: Iterable[ledger.Claim] | None = None) -> list[ledger.PaperResult]:
        """Judge its conclusions, figures and tables on these claims, by default the recorded."""
        if claims is None and not self.ledger_path.exists():
            return []
        judged = self.recorded() if claims is None else list(claims)
        return list(results(self.id, _FOLDER / self.id / "results.toml", judged))


@cache
def catalogue() -> tuple[Paper, ...]:
    """Return the papers in the order of the book."""
    papers = map(_paper, _FOLDER.glob("*/paper.toml"))
    return tuple(sorted(papers, key=lambda paper: (paper.chapter, paper.id)))


def get(paper_id: str) -> Paper:
    """Return the paper with that id."""
    by_id = {paper.id: paper for paper in catalogue()}
    return by_id[checks.one_of("paper", paper_id, by_id)]


def optional_part(package: str, module: str, name: str) -> Any:
    """Return what a module of a paper's folder defines, or None if it has no such module."""
    path = _FOLDER / package / f"{module}.py"
    if not path.exists():
        return None
    part = getattr(importlib.import_module(f"prodmaint.papers.{package}.{module}"), name, None)
    if part is None:
        raise ProdmaintError(f"{path}: it must define {name}.")
    return part


def paper_studies() -> list[str]:
    """Return the ids of the papers that have a long study. Such a folder has an ``_audit.py``."""
    folders = (path.parent for path in _FOLDER.glob("*/_audit.py"))
    return sorted(folder.name for folder in folders if (folder / "paper.toml").exists())


def our_studies() -> list[str]:
    """Return the names of our own studies, whose folders have an ``_audit.py`` but no paper."""
    names = {path.parent.name for path in _FOLDER.glob("*/_audit.py")}
    # This is the order in which the released commands list them.
    return sorted(names - set(paper_studies()), reverse=True)


def record_folder(study: str) -> Path:
    """Return the folder of a study's recorded tables."""
    return _FOLDER / study / "results"


def recorded_studies() -> list[str]:
    """Return the names of the studies that have a record, the papers' before our own."""
    names = paper_studies() + our_studies()
    return [name for name in names if (record_folder(name) / "study.json").exists()]


def audit(study: str, full: bool, only: str | None = None) -> "Audit":
    """Recompute a sample or all of a recorded study. Of ours, ``only`` keeps one paper's lines."""
    run = optional_part(study, "_audit", "audit")
    with whole_or_stopped():
        found: Audit = run(full) if only is None else run(full, only)
    return found


def _paper(path: Path) -> Paper:
    table: Any = read_toml(path).get("paper")
    required = {"chapter": int, "label": str, "topic": str}
    check_table(f"{path}, [paper]", table, required, {"remark": str})
    return Paper(path.parent.name, **table)
