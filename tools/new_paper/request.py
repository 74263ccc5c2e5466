"""What kind of paper is asked for, checked before anything is written."""

import builtins
import keyword
import re
import sys
from dataclasses import dataclass
from importlib import import_module
from pkgutil import iter_modules

from pybtex.database import parse_file

from prodmaint import ProdmaintError
from prodmaint._base.models import MODELS, PACKAGES
from tools.links import PACKAGE, ROOT

_ID = re.compile(r"(?P<author>[a-z]{1,20})(?P<year>[0-9]{4}[a-z]?)")
_PACKAGE_NAME = re.compile(r"[a-z][a-z0-9]{1,19}")
# The packages in which a model's name stands beside other names.
_SHARED = ("prodmaint", "prodmaint.io", "prodmaint.plots", "prodmaint.cli")


@dataclass(frozen=True)
class Request:
    id: str
    author: str
    year: str
    model: str | None
    """The package of its model, if it has one."""
    new_model: bool


def checked(paper_id: str, model: str, new_model: str) -> Request:
    """Return the request for make's variables, each of which is empty if it was not given."""
    parts = _checked_id(paper_id)
    if model and new_model:
        raise ProdmaintError(
            "Give MODEL for one of our models or NEW_MODEL for a new one, not both."
        )
    package = None
    if model:
        package = _known_model(model)
    elif new_model:
        package = _free_model_name(new_model, paper_id)
    return Request(paper_id, parts["author"].capitalize(), parts["year"], package, bool(new_model))


def _checked_id(paper_id: str) -> re.Match[str]:
    if not paper_id:
        raise ProdmaintError("Name the paper by its first author and year: make paper ID=name2030")
    if paper_id in _names_in("prodmaint.papers"):
        raise ProdmaintError(f"ID is {paper_id!r}, but prodmaint.papers has that name already.")
    if not (parts := _ID.fullmatch(paper_id)):
        raise ProdmaintError(
            f"ID is {paper_id!r}, but must be a surname of up to 20 small letters and then a year, "
            "such as name2030 or name2030b."
        )
    if paper_id in parse_file(ROOT / "book/references.bib").entries:
        raise ProdmaintError(
            f"book/references.bib has an entry {paper_id}. Cut it from there, run this again, "
            "and paste it into the new paper's citation.bib."
        )
    return parts


def _known_model(name: str) -> str:
    package = PACKAGES.get(name, name)
    if package not in MODELS:
        raise ProdmaintError(
            f"MODEL is {name!r}, but must be one of {', '.join(MODELS)}, or its command. "
            "For a model of its own, give NEW_MODEL."
        )
    return package


def _free_model_name(name: str, paper_id: str) -> str:
    if name in MODELS or name in PACKAGES:
        raise ProdmaintError(f"The model {name} exists. For a paper on it, give MODEL={name}.")
    if not _PACKAGE_NAME.fullmatch(name):
        raise ProdmaintError(
            f"NEW_MODEL is {name!r}, but must be one word of 2 to 20 small letters and digits, "
            "with a letter first, such as jobshop."
        )
    ours = {taken.lstrip("_") for package in _SHARED for taken in _names_in(package)}
    pythons = {*keyword.kwlist, *dir(builtins), *sys.stdlib_module_names}
    if name in ours | pythons | {paper_id}:
        raise ProdmaintError(f"NEW_MODEL is {name!r}, but the project or Python uses that name.")
    return name


def _names_in(package: str) -> set[str]:
    """Return the names of a package's modules, and of all else that it defines."""
    module = import_module(package)
    if not module.__file__.startswith(str(PACKAGE)):
        raise ProdmaintError(
            f"Python imports {package} from {module.__file__}, not from {PACKAGE}."
        )
    return {*dir(module), *(found.name for found in iter_modules(module.__path__))}
