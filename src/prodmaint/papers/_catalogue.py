"""Find the papers and their data files, without loading any model."""

import importlib
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from prodmaint import ledger
from prodmaint._base import checks
from prodmaint.papers._results import results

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
        return (_FOLDER / self.id / "citation.bib").read_text(encoding="utf-8")

    @property
    def ledger_path(self) -> Path:
        """The file of its recorded claims."""
        return _FOLDER / self.id / "ledger.json"

    def printed(self) -> dict[str, Any]:
        """Return its printed tables. Results are text, which keeps their precision."""
        return {key: value for key, value in _read(self.id).items() if key != "paper"}

    def recorded(self) -> list[ledger.Claim]:
        """Return its claims as this release recorded them."""
        return ledger.read(self.ledger_path)

    def recompute(self) -> list[ledger.Claim]:
        """Compute its claims afresh, but for those that rest on a study recorded with it."""
        return list(importlib.import_module(f"prodmaint.papers.{self.id}").claims())

    def results(self, claims: Iterable[ledger.Claim] | None = None) -> list[ledger.PaperResult]:
        """Judge its conclusions, figures and tables on these claims, by default the recorded."""
        path = _FOLDER / self.id / "results.toml"
        listed = tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
        return list(results(self.id, listed, self.recorded() if claims is None else list(claims)))


@cache
def catalogue() -> tuple[Paper, ...]:
    """Return the papers in the order of the book."""
    ids = [path.parent.name for path in _FOLDER.glob("*/paper.toml")]
    return tuple(sorted((Paper(id, **_read(id)["paper"]) for id in ids), key=lambda p: p.chapter))


def get(paper_id: str) -> Paper:
    """Return the paper with that id."""
    by_id = {paper.id: paper for paper in catalogue()}
    return by_id[checks.one_of("paper", paper_id, by_id)]


def _read(paper_id: str) -> dict[str, Any]:
    return tomllib.loads((_FOLDER / paper_id / "paper.toml").read_text(encoding="utf-8"))
