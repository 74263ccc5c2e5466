"""The reference to the book itself."""

from prodmaint import __version__
from prodmaint._base import provenance


def book_entry(address: str | None = None) -> str:
    """Return BibTeX for this version of the book, with the address where it is published."""
    fields = {
        "author": "{The prodmaint developers}",
        "title": "prodmaint: Planning Production and Preventive Maintenance Together",
        "year": provenance.year(),
        "note": f"Version {provenance.label()}",
        "doi": provenance.doi(),
        "url": address,
    }
    lines = ",\n".join(f"  {name} = {{{value}}}" for name, value in fields.items() if value)
    return f"@misc{{prodmaint-{__version__},\n{lines}\n}}"
