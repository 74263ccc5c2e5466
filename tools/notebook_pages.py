"""A Sphinx extension for pages that are plain Jupyter notebooks: links, sliders and downloads."""

import shutil
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.nodes import make_refnode

from tools import links, single_page


class Anchors(SphinxPostTransform):
    """Resolve a link to a heading as Jupyter spells it, such as ``#References``, or to a label.

    The browser tests check that each anchor exists.
    """

    default_priority = 8  # before MyST's resolver

    def run(self, **_: Any) -> None:
        for link in list(self.document.findall(addnodes.pending_xref)):
            if link["reftype"] != "myst":
                continue
            if nodes.make_id(link["reftarget"]) in self.document.ids and not link["refdomain"]:
                page, anchor = self.env.docname, link["reftarget"]
            else:
                page, anchor = link["reftarget"], link.get("reftargetid")
            if anchor:
                here, target = self.env.docname, links.in_html(anchor)
                link.replace_self(make_refnode(self.app.builder, here, page, target, link.children))


def _keep_tags(_app: Sphinx, doctree: nodes.document, _page: str) -> None:
    """Keep Sphinx from putting a numbered equation in ``split``, where TeX allows no number."""
    for block in doctree.findall(nodes.math_block):
        if r"\tag" in (tex := block.astext()) and not block.get("nowrap"):
            block[:], block["nowrap"] = [nodes.Text(rf"\[{tex}\]")], True


def _add_sliders(app: Sphinx, page: str, *_: object) -> None:
    source = Path(app.env.doc2path(page))
    if source.suffix == ".ipynb" and (found := single_page.charts(nbformat.read(source, 4))):
        app.add_js_file(None, body=single_page.declaration(found))
        for script in single_page.PLOTLY, single_page.SLIDER:
            app.add_js_file(script.name, loading_method="defer")


def _finish(app: Sphinx, error: Exception | None) -> None:
    if error is not None:
        return
    for script in single_page.PLOTLY, single_page.SLIDER, single_page.PERCENT:
        shutil.copyfile(script, Path(app.outdir, "_static", script.name))
    downloads = Path(app.outdir, "_sources")
    for path in downloads.rglob("*.ipynb"):
        notebook = nbformat.read(path, 4)
        folder = links.ROOT / path.parent.relative_to(downloads)
        links.relink(notebook, folder, links.in_the_book(links.book_address()))
        nbformat.write(notebook, path)


def setup(app: Sphinx) -> dict[str, object]:
    app.add_post_transform(Anchors)
    app.add_js_file(single_page.PERCENT.name)
    app.connect("doctree-resolved", _keep_tags)
    app.connect("html-page-context", _add_sliders)
    app.connect("build-finished", _finish)
    return {"parallel_read_safe": True}
