"""An answer as one HTML file, which opens offline and prints on A4."""

import base64
import io
import struct
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from prodmaint._base import provenance
from prodmaint._show import cells, headers, html_tables, pages, words
from prodmaint._show.charts.chart import Chart
from prodmaint._show.clock import Clock
from prodmaint._show.paragraphs import parts_of
from prodmaint._show.work_list import MACHINE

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
    lists: Sequence[str] = ()
    """The places that each get a work list of their own, such as a line's machines."""

    def viewed(self, name: str, frame: pd.DataFrame) -> pd.DataFrame | None:
        view = self.views.get(name, lambda same: same)
        return view(frame) if view else None

    def worded(self, frame: pd.DataFrame) -> pd.DataFrame:
        own, titles = set(self.own_titles), []
        for title, kind in frame.dtypes.items():
            unit = self.clock.unit if pd.api.types.is_numeric_dtype(kind) else ""
            ours = isinstance(title, str) and title not in own
            titles.append(headers.in_words(str(title), unit) if ours else title)
            if ours and str(title).endswith("_chance"):
                frame = frame.assign(**{str(title): frame[title].map(words.chance, "ignore")})
        return frame.set_axis(titles, axis="columns")

    def settings_table(self, settings: Mapping[str, Any]) -> pd.DataFrame:
        rows = [
            (headers.in_words(name, "" if isinstance(value, str) else self.clock.unit), value)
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
    chart, captions = None, list(images)
    if layout.chart:
        from prodmaint._show.charts.svg import Drawing

        chart = Drawing(layout.chart(), captions.pop(0))
    longest = max(frame.size for frame in [*tables.values(), pd.DataFrame(work_list)])
    return pages.render(
        "report.html",
        title=title,
        summary=parts_of(summary),
        chart=chart,
        figures={
            caption: [base64.b64encode(page).decode() for page in _cut_into_pages(images[caption])]
            for caption in captions
        },
        work_lists=None if work_list is None else _work_lists(work_list, layout),
        # Ticks are stored under this number, so that another plan in this file's place has none.
        fingerprint=0 if work_list is None else pd.util.hash_pandas_object(work_list).sum(),
        work_note=layout.work_note,
        tables=_tables(tables, layout),
        cut_short=longest > html_tables.MOST_CELLS,
        inputs=_tables(inputs, layout),
        version=provenance.label(),
    )


def _work_lists(frame: pd.DataFrame, layout: Layout) -> dict[str, html_tables.Table]:
    """Return each place's list, or else one without a name. The task comes before its times."""
    if view := layout.views.get("worklist"):
        frame = view(frame)
    first = [title for title in ("what", "where", "part", "quantity") if title in frame]
    frame = frame[[*first, *frame.columns.drop(first)]]
    if frame["quantity"].notna().any():  # A lot starts and ends in its period.
        frame = frame.drop(columns="end").rename(columns={"start": "period"})
    lists = {"": frame.assign(where=frame["where"].mask(frame["where"] == MACHINE))}
    if layout.lists:
        lists = {
            place: frame[frame["where"] == place].drop(columns="where") for place in layout.lists
        }
    worded = Layout(clock=layout.clock).worded
    most_rows = max(html_tables.MOST_CELLS // frame.shape[1] // len(lists), 1)
    return {
        place: html_tables.laid_out(worded(rows.dropna(axis=1, how="all")), most_rows, ticks=True)
        for place, rows in lists.items()
        if len(rows)
    }


def _tables(tables: Mapping[str, pd.DataFrame], layout: Layout) -> dict[str, html_tables.Table]:
    laid_out = {}
    for name, frame in tables.items():
        if (shown := layout.viewed(name, frame)) is None:
            continue
        # An empty column of ours says nothing, but the user's own may: nothing is made of an item.
        kept = shown.notna().to_numpy().any(axis=0) | shown.columns.isin(list(layout.own_titles))
        if kept.any():
            shown = shown.loc[:, kept]
        laid_out[name] = html_tables.laid_out(layout.worded(shown))
    return laid_out


def _cut_into_pages(png: bytes) -> Iterator[bytes]:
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
