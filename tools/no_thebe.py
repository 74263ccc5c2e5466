"""A Sphinx extension that keeps Thebe's scripts off the pages.

Jupyter Book always loads Thebe, which we do not use. It declares its constants twice, and every
page then starts with an error.
"""

from typing import Any

from sphinx.application import Sphinx


def _drop_scripts(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], _: object
) -> None:
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename} {s.attributes.get('body')}"]


def setup(app: Sphinx) -> dict[str, object]:
    app.connect("html-page-context", _drop_scripts)
    return {"parallel_read_safe": True}
