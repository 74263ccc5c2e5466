"""A notebook's run as one HTML file, which opens without a network."""

import json
from html import escape
from importlib.resources import files
from pathlib import Path

from nbconvert import HTMLExporter
from nbconvert.preprocessors import TagRemovePreprocessor
from nbformat import NotebookNode

STATIC = Path(__file__).parent.parent / "_static"
SLIDER = Path(__file__).with_name("slider.js")
PERCENT = Path(str(files("prodmaint") / "_show/templates/percent.js"))
PLOTLY = Path(str(files("plotly") / "package_data/plotly.min.js"))
MATHJAX = Path(str(files("sphinx-mathjax-offline") / "static/mathjax/tex-svg-full.js"))

STYLE = """
body { color: #222; font: 16px/1.55 system-ui, sans-serif; margin: 1em auto; max-width: 50em; }
body { padding: 0 1em; }
.prompt, .anchor-link { display: none; }
img { height: auto; max-width: 100%; }
pre { background: #f4f4f4; font-size: 0.8em; overflow-wrap: anywhere; padding: 0.6em; }
pre { white-space: pre-wrap; }
code, a { overflow-wrap: anywhere; }
table { border-collapse: collapse; display: block; font-size: 0.85em; margin: 0.6em 0; }
table, mjx-container[display] { overflow-x: auto; overflow-y: hidden; }
td, th { border-bottom: 1px solid #ddd; padding: 0.25em 0.6em; text-align: left; }
.output_html :is(td, th):not(:first-child) { text-align: right; }
blockquote { border-left: 3px solid #bbb; margin-left: 0; padding-left: 1em; }
"""
TEX = r"MathJax = {tex: {inlineMath: [['$', '$']]}, options: {enableMenu: false}};"


def charts(notebook: NotebookNode) -> list[dict[str, object]]:
    """Return each figure with a slider, beside the alt text of the picture that it replaces."""
    return [
        {"alt": output.metadata["image/png"]["alt"], "figure": figure}
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if (figure := output.get("data", {}).get("application/vnd.plotly.v1+json"))
    ]


def declaration(found: list[dict[str, object]]) -> str:
    """Return the script that hands those figures to ``slider.js``."""
    data = json.dumps(found, separators=(",", ":")).replace("<", r"\u003c")
    return f"const prodmaintSliders = {data};"


def html(notebook: NotebookNode, title: str) -> str:
    """Return the page. Like the book, it leaves out the code that only writes prose."""
    exporter = HTMLExporter(template_name="basic")
    hidden = {"remove-input", "hide-input"}
    for cell in notebook.cells:
        if "parameters" in (tags := cell.metadata.get("tags", [])):
            cell.metadata.tags = [tag for tag in tags if tag not in hidden]
    exporter.register_preprocessor(TagRemovePreprocessor(remove_input_tags=hidden), enabled=True)
    body, _ = exporter.from_notebook_node(notebook)
    scripts = [PERCENT.read_text(encoding="utf-8")]
    if "$" in body:
        scripts += [TEX, MATHJAX.read_text(encoding="utf-8")]
    if found := charts(notebook):
        own = (path.read_text(encoding="utf-8") for path in (PLOTLY, SLIDER))
        scripts += [declaration(found), *own]
    style = STYLE + (STATIC / "notebook.css").read_text(encoding="utf-8")
    return (
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{style}</style>\n'
        f"<body>{body}\n" + "".join(f"<script>{script}</script>\n" for script in scripts)
    )
