"""Sentences, tables and figures as a cell's outputs."""

import os
from html import escape
from inspect import cleandoc
from pathlib import Path

import pandas as pd
from IPython.display import Image, display
from matplotlib.figure import Figure

from prodmaint import ProdmaintError
from prodmaint._show import html_tables, render
from prodmaint._show.answer import files_of, worded_table
from prodmaint.io import Answer


def say(markdown: str) -> None:
    """Show prose that holds computed numbers. Its common indentation is dropped."""
    display({"text/markdown": cleandoc(markdown).strip()}, raw=True)


def versus(first: float, second: float, decimals: int, below: str, equal: str, above: str) -> str:
    """Choose the words for how ``first`` stands to ``second``, as both are shown: rounded."""
    first, second = (float(f"{value:.{decimals}f}") for value in (first, second))
    return below if first < second else above if first > second else equal


def quote(**texts: str) -> None:
    """Hand formatted values to a Jupyter Book's prose, which writes ``{glue:text}`name```.

    This needs the ``book`` extra. Jupyter does not show such values; it does show :func:`say`.
    """
    from myst_nb import glue

    for name, text in texts.items():
        glue(name, text, display=False)


def table(frame: pd.DataFrame, decimals: int = 3, index: bool = True) -> None:
    """Show a table in full and rounded, since nbval compares only what is shown."""

    def number(value: float) -> str:
        return f"{value:z.{decimals}f}".replace("inf", "∞")

    show(frame.to_html(border=0, index=index, na_rep="", float_format=number))


def figure(drawing: Figure, *, alt: str, caption: str) -> None:
    """Show a cell's one figure. ``alt`` describes it in words; ``caption`` says what to see."""
    # Colab's IPython is too old to take `alt` as an argument.
    display(Image(render.png(lambda: drawing), metadata={"alt": alt}))
    show_caption(caption)


def answer(shown: Answer) -> None:
    """Show what a command would: the summary, the start of the plan and the figure."""
    plan = html_tables.table(worded_table(shown), most_rows=25)
    # Without this class, Jupyter would read what stands between a user's dollar signs as TeX.
    for html in "".join(f"<p>{escape(paragraph)}</p>" for paragraph in shown.summary), plan:
        show(f'<div class="mathjax_ignore tex2jax_ignore">{html}</div>')
    figure(shown.figure(), alt=f"{shown.title}: the plan as a chart.", caption=shown.caption)
    for caption, draw in shown.more_figures.items():
        figure(draw(), alt=caption, caption=caption)


def save(shown: Answer, folder: str | os.PathLike[str] | None) -> None:
    """Save an answer, unless the folder is None, so that a notebook can be run again and again.

    It replaces an earlier answer there, but no file that has been changed since, or is not ours.
    """
    if folder is None:
        return
    report = Path(folder, "report.html")
    ours = report.is_file() and b"<footer>Made with prodmaint" in report.read_bytes()[-200:]
    for path in (Path(folder, name) for name in files_of(shown)):
        # The report is written last.
        if path.is_file() and not (ours and path.stat().st_mtime <= report.stat().st_mtime):
            raise ProdmaintError(f"{path} is not as a run left it. Move it, or choose another out.")
    shown.save(Path(folder), force=ours)


def show(html: str) -> None:
    display({"text/html": html}, raw=True)


def show_caption(caption: str) -> None:
    show(f'<p class="figure-caption mathjax_ignore tex2jax_ignore">{escape(caption)}</p>')
