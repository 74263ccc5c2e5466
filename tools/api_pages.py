"""A Sphinx extension that gives each entry of the API a readable signature and one description."""

import inspect
import pkgutil
import re

from docutils import nodes
from numpy.typing import ArrayLike, NDArray
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.domains.python import PyObject, PythonDomain
from sphinx.ext.napoleon import GoogleDocstring
from sphinx.util import logging
from sphinx.util.typing import stringify_annotation

_LOG = logging.getLogger(__name__)
# What Python writes for a field of a named tuple.
_FILLER = re.compile(r"(Alias for field number \d+)?")
# Python expands an alias before Sphinx sees it. These are the expansions, and what we wrote.
_AS_WRITTEN = {
    stringify_annotation(ArrayLike, "smart"): "ArrayLike",
    # The default of a dataclass's field. It is no Python, so Sphinx could not parse the rest.
    "<factory>": "...",
}
_ARRAY = re.compile(
    re.escape(stringify_annotation(NDArray[int], "smart")).replace("int", r"([~\w.]+)")
)
# Keywords that are no part of the API: a problem's or a result's notes, and an answer's last ones.
_PRIVATE = re.compile(r", \*, _notes: [^,)]*(?=\))|, _notes: [^,)]*|, _layout: .*(?=\)$)")


def _as_written(text: str) -> str:
    text = _PRIVATE.sub("", text)
    for expanded, written in _AS_WRITTEN.items():
        text = text.replace(expanded, written)
    return _ARRAY.sub(r"NDArray[\1]", text)


def _readable(directive: type[PyObject]) -> type[PyObject]:
    class Readable(directive):
        def handle_signature(self, sig: str, signode: addnodes.desc_signature) -> tuple[str, str]:
            if "type" in self.options:
                self.options["type"] = _as_written(self.options["type"])
            return super().handle_signature(_as_written(sig), signode)

    return Readable


def _sections(
    _app: Sphinx, what: str, _name: str, _thing: object, _options: object, lines: list[str]
) -> None:
    """Read sections such as ``Args:``. In a field, Napoleon would take a colon to end a type."""
    if what not in ("attribute", "data", "property"):
        lines[:] = GoogleDocstring(lines, what=what).lines()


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
    app.connect("autodoc-process-docstring", _sections)
    for name, directive in PythonDomain.directives.items():
        if issubclass(directive, PyObject):
            app.add_directive_to_domain("py", name, _readable(directive), override=True)
    # Before Sphinx collects the entries for the page's list of contents.
    app.connect("doctree-read", _check, priority=400)
    return {"parallel_read_safe": True}
