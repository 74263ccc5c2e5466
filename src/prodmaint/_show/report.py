"""An answer as one HTML file, which opens offline and prints on A4."""

import base64
import io
import struct
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import __version__
from prodmaint._show import cells, headers, html_tables
from prodmaint._show.charts.chart import Chart
from prodmaint._show.clock import Clock
from prodmaint._show.paragraphs import Caveat, Reading

View = Callable[[pd.DataFrame], pd.DataFrame]

# The height of a figure that fits on a page with its heading, for each unit of its width.
_TALLEST = 1.3


@dataclass(frozen=True, kw_only=True)
class Layout:
    """How an answer is shown to people, where that differs from what programs read."""

    clock: Clock = field(default_factory=Clock)
    chart: Callable[[], Chart] | None = None
    """It takes the place of the figure."""
    views: Mapping[str, View | None] = field(default_factory=dict)
    """Changes to tables, by their name. None leaves one out."""
    own_titles: Collection[str] = ()
    """Those of columns that the user named, as items and machines are."""
    work_note: str = ""
    """What the work list assumes."""

    def viewed(self, name: str, frame: pd.DataFrame) -> pd.DataFrame | None:
        view = self.views.get(name, lambda same: same)
        return view(frame) if view else None

    def worded(self, frame: pd.DataFrame) -> pd.DataFrame:
        own, titles = set(self.own_titles), []
        for title, kind in frame.dtypes.items():
            unit = self.clock.unit * pd.api.types.is_numeric_dtype(kind)
            ours = isinstance(title, str) and title not in own
            titles.append(headers.in_words(str(title), unit) if ours else title)
        return frame.set_axis(titles, axis="columns")

    def settings_table(self, settings: Mapping[str, Any]) -> pd.DataFrame:
        rows = [
            (headers.in_words(name, self.clock.unit * (not isinstance(value, str))), value)
            for name, value in settings.items()
            if value is not None
        ]
        table = pd.DataFrame(rows, columns=["setting", "value"], dtype=object)
        return pd.DataFrame(cells.written(table, cells.shown), columns=table.columns)


def report(
    title: str,
    summary: Sequence[str],
    layout: Layout,
    images: Mapping[str, bytes],
    work_list: pd.DataFrame | None,
    tables: Mapping[str, pd.DataFrame],
    inputs: Mapping[str, pd.DataFrame],
) -> str:
    """``images`` are by caption, and the layout's chart stands in for the first."""
    caveats = [each for each in summary if isinstance(each, Caveat)]
    reading = [each for each in summary if isinstance(each, Reading)]
    decision, *details = [each for each in summary if each not in caveats + reading] or [""]
    figures = [_figure(images[caption], caption) for caption in list(images)[bool(layout.chart) :]]
    if layout.chart:
        from prodmaint._show.charts import svg

        figures.insert(0, svg.html(layout.chart(), next(iter(images))))
    longest = max(frame.size for frame in [*tables.values(), pd.DataFrame(work_list)])
    style = Path(__file__).with_suffix(".css").read_text("utf-8")
    credit = f"Made with prodmaint {__version__}."
    parts = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title>',
        f'<style>\n{style}@page {{ @bottom-left {{ content: "{credit}" }} }}',
        f"</style></head><body><h1>{escape(title)}</h1>",
        _paragraphs([decision], "decision"),
        _paragraphs(details),
        _paragraphs(caveats, "caveat"),
        "<h2>Chart</h2>",
        *figures,
        "" if work_list is None else _work_list(work_list, layout),
        *_tables(tables, layout, "h2"),
        "<p>The workbook beside this report has every row.</p>"
        * (longest > html_tables.MOST_CELLS),
        "<h2>Inputs</h2>",
        _paragraphs(reading),
        *_tables(inputs, layout, "h3"),
        f"<footer>{credit}</footer></body></html>\n",
    ]
    return "\n".join(filter(None, parts))


def _paragraphs(texts: Sequence[str], kind: str = "") -> str:
    tag = f'<p class="{kind}">' if kind else "<p>"
    return "\n".join(f"{tag}{escape(cells.printable(text))}</p>" for text in texts if text)


def _work_list(frame: pd.DataFrame, layout: Layout) -> str:
    if frame.empty:
        return "<h2>Work list</h2><p>There is nothing to do.</p>"
    if frame["quantity"].isna().all():
        frame = frame.drop(columns="quantity")
    else:  # A lot starts and ends in its period.
        frame = frame.drop(columns="end").rename(columns={"start": "period"})
    listed = html_tables.table(Layout(clock=layout.clock).worded(frame), ticks=True)
    note = _paragraphs([layout.work_note], "caption")
    return f'<section id="work"><h2>Work list</h2>{note}{listed}</section>'


def _tables(tables: Mapping[str, pd.DataFrame], layout: Layout, heading: str) -> Iterator[str]:
    for name, frame in tables.items():
        if (shown := layout.viewed(name, frame)) is None:
            continue
        # An empty column of ours says nothing, but the user's own may: nothing is made of an item.
        kept = shown.notna().to_numpy().any(axis=0) | shown.columns.isin(list(layout.own_titles))
        shown = layout.worded(shown.loc[:, kept] if kept.any() else shown)
        body = html_tables.table(shown) if len(shown) else "<p>None.</p>"
        yield f"<{heading}>{escape(name.capitalize())}</{heading}>{body}"


def _figure(png: bytes, caption: str) -> str:
    images = (
        f'<img src="data:image/png;base64,{base64.b64encode(page).decode()}" '
        f'alt="{escape(caption)}">'
        for page in _pages(png)
    )
    return f"<figure><figcaption>{escape(caption)}</figcaption>\n{''.join(images)}</figure>"


def _pages(png: bytes) -> Iterator[bytes]:
    """Cut a tall image into pages, each at the widest blank band of its lower half."""
    from matplotlib.image import imread, imsave

    width, height = struct.unpack(">II", png[16:24])
    top, page = 0, int(_TALLEST * width)
    if height <= page:
        yield png
        return
    pixels = imread(io.BytesIO(png))
    inked = np.flatnonzero(pixels.min(axis=(1, 2)) < 1)
    while top < height:
        bottom = min(top + page, height)
        near = inked[(inked > top + page / 2) & (inked < bottom)]
        if bottom < height and len(near) > 1:
            gaps = np.diff(near)
            last = np.flatnonzero(gaps >= 0.9 * gaps.max())[-1]
            bottom = int(near[last] + gaps[last] // 2)
        imsave(file := io.BytesIO(), pixels[top:bottom], format="png", metadata={"Software": ""})
        yield file.getvalue()
        top = bottom
