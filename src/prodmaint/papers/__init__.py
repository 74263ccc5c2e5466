"""The papers: their printed inputs and results, and their claims.

Each paper is a package here, named by its id, with ``example()`` and ``claims()``, and these data
files: ``paper.toml`` (what it prints), ``results.toml`` (its conclusions, its figures and
the causes of its misses), ``citation.bib`` and ``ledger.json`` (the recorded claims and results).
A ``_subject.py`` puts it in our studies, and a ``_controls.py`` gives it wrong models.
"""

from types import ModuleType

from prodmaint._base.lazy import submodule
from prodmaint.papers._book import book_entry as book_entry
from prodmaint.papers._catalogue import Paper, catalogue, get
from prodmaint.papers._catalogue import audit as audit
from prodmaint.papers._catalogue import our_studies as our_studies
from prodmaint.papers._catalogue import paper_studies as paper_studies
from prodmaint.papers._catalogue import recorded_studies as recorded_studies
from prodmaint.papers._cite import citation as citation
from prodmaint.papers._cite import cite
from prodmaint.papers._cite import in_words as in_words
from prodmaint.papers._items import find as find
from prodmaint.papers._items import ids_within as ids_within
from prodmaint.papers._items import recompute as recompute
from prodmaint.papers._items import recorded_items as recorded_items

__all__ = ["Paper", "catalogue", "cite", "get"]


def __getattr__(name: str) -> ModuleType:
    return submodule(__name__, name)
