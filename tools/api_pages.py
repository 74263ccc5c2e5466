"""A Sphinx extension that gives each entry of the API one description, and fails without it."""

import inspect
import pkgutil
import re

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util import logging

_LOG = logging.getLogger(__name__)
# What Python writes for a field of a named tuple.
_FILLER = re.compile(r"(Alias for field number \d+)?")


def _in_parameters(module: str, name: str) -> bool:
    """Say whether a field is described among the parameters of its class."""
    owner, _, field = name.rpartition(".")
    text = inspect.getdoc(pkgutil.resolve_name(f"{module}:{owner}")) if owner else ""
    return f"\n    {field}: " in (text or "").partition("\nArgs:")[2]


def _check(_app: Sphinx, doctree: nodes.document) -> None:
    for entry in list(doctree.findall(addnodes.desc)):
        signature, content = entry[0], entry[-1]
        own = (part for part in content if not isinstance(part, addnodes.desc | addnodes.index))
        if _FILLER.fullmatch("".join(part.astext() for part in own).strip()):
            module, name = signature["module"], signature["fullname"]
            if _in_parameters(module, name):
                entry.parent.remove(entry)
            else:
                _LOG.warning("%s.%s has no description", module, name, location=entry)


def setup(app: Sphinx) -> dict[str, object]:
    app.setup_extension("sphinx.ext.napoleon")
    # Before Sphinx collects the entries for the page's list of contents.
    app.connect("doctree-read", _check, priority=400)
    return {"parallel_read_safe": True}
