"""Citations that read in plain Jupyter.

A notebook cites as ``[Zhou et al. (2012)](#References)``. Its last cell lists those works, and is
written from the book's BibTeX files.
"""

import codecs
import re
from functools import cache

import latexcodec  # noqa: F401 (it registers the "ulatex" codec)
from pybtex.database import Entry, Person, parse_file

from tools.links import ROOT

HEADING = "## References"
CITATION = re.compile(r"\[([^][]+)\]\(#References\)")


class UnknownWorkError(Exception):
    """A citation matches no BibTeX entry."""


def references(text: str) -> str:
    """Return the Markdown that lists the works cited in a text, or nothing if it cites none."""
    labels = {" ".join(label.split()) for label in CITATION.findall(text)}
    if unknown := labels - _works().keys():
        raise UnknownWorkError(f"{min(unknown)} is in no BibTeX file")
    entries = sorted((f"- {_works()[label]}" for label in labels), key=str.casefold)
    return "\n".join([HEADING, "", *entries]) if entries else ""


@cache
def _works() -> dict[str, str]:
    files = [ROOT / "book/references.bib", *ROOT.glob("src/prodmaint/papers/*/citation.bib")]
    return dict(cited(entry) for file in files for entry in parse_file(file).entries.values())


def cited(entry: Entry) -> tuple[str, str]:
    """Return an entry's label, and its line in a list."""
    fields = {name: _plain(value) for name, value in entry.fields.items()}
    people = ", ".join(map(_listed_name, entry.persons["author"]))
    venues = [f"*{fields[name]}*" for name in ("journal", "booktitle") if name in fields]
    details = [fields[n] for n in ("institution", "publisher", "volume", "pages") if n in fields]
    parts = f"{people} ({fields['year']})", fields["title"], ", ".join(venues + details)
    line = ". ".join(filter(None, parts)) + "."
    if "doi" in fields:
        line += f" <https://doi.org/{fields['doi']}>"
    elif "url" in fields:
        line += f" <{fields['url']}>"
    return f"{authors(entry)} ({fields['year']})", line


def authors(entry: Entry) -> str:
    """Return an entry's authors as a sentence names them."""
    names = list(map(_surname, entry.persons["author"]))
    return " and ".join(names) if len(names) < 3 else f"{names[0]} et al."


def _surname(person: Person) -> str:
    return _plain(" ".join(person.prelast_names + person.last_names))


def _listed_name(person: Person) -> str:
    given_names = person.first_names + person.middle_names
    return f"{_surname(person)}, " + " ".join(_initials(_plain(name)) for name in given_names)


def _initials(name: str) -> str:
    return "-".join(f"{part[0]}." for part in name.split("-"))


def _plain(latex: str) -> str:
    return re.sub("[{}]", "", codecs.decode(latex, "ulatex"))
