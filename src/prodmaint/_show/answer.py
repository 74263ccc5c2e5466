"""An answer for a planner: the decision in words, the plan as tables, and a figure."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from prodmaint._base import stored
from prodmaint._reader import Notes
from prodmaint._show import render
from prodmaint._show.charts.chart import Chart
from prodmaint._show.document import extended, fields_of
from prodmaint._show.paragraphs import Caveat, Reading, parts_of
from prodmaint._show.report import Layout, report

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WORK = "worklist"
# Every work list has so many columns. In the workbook, done comes right after them.
_USUAL_COLUMNS = 5


@dataclass(frozen=True, kw_only=True)
class Answer:
    """What a command prints and saves. ``print(answer)`` gives the text."""

    title: str
    """The report's heading."""
    summary: Sequence[str]
    """Paragraphs. A plan's open with the decision, the figure to budget, what is late and any
    caveat. Then come its cost, its saving, and whether it is proved best."""
    tables: Mapping[str, pd.DataFrame]
    """The plan first, then tables that support it."""
    inputs: Callable[[], Mapping[str, pd.DataFrame]]
    """Returns the input tables, as they were understood."""
    settings: Mapping[str, Any]
    """The inputs that are not in tables, named as the command's flags are."""
    figure: Callable[[], "Figure"]
    """Draws the figure."""
    caption: str
    """What the report says under the figure."""
    json: Callable[[], str]
    """Returns the result as JSON."""
    exports: Sequence[str] = ()
    """The tables after the first that are saved as CSV too."""
    more_figures: Mapping[str, Callable[[], "Figure"]] = field(default_factory=dict)
    """The report's further figures, by caption."""
    work_list: Callable[[], pd.DataFrame] | None = None
    """Returns a row for each lot, operation or PM, in order of time, with the columns start, end,
    where, what and quantity, and any that the model adds. It is None for what is no plan."""
    _layout: Layout = field(default_factory=Layout, repr=False)
    _beside: Callable[[Path], Mapping[str, bytes]] = field(default=lambda _: {}, repr=False)
    """Returns the further files for a folder: a command's settings and tables."""

    def __post_init__(self) -> None:
        in_order = [text for part in parts_of(self.summary) for text in part]
        object.__setattr__(self, "summary", in_order)

    def __str__(self) -> str:
        return self.text()

    def text(self, width: int | None = None) -> str:
        """Return the summary, wrapped if a width is given, and the start of the plan."""
        unit = self._layout.clock.unit if self.work_list else ""
        return render.text(self.summary, _first_table(self), width, unit)

    def save(self, folder: str | Path, *, force: bool = False) -> list[Path]:
        """Write the workbook, CSV tables, the figure, the JSON and a report; return the paths.

        Without ``force``, nothing is written if one of the files exists.
        """
        from prodmaint._show import sheets

        stored.check_free(Path(folder), names := files_of(self), force)
        main, work = next(iter(self.tables)), self.work_list() if self.work_list else None
        tables = dict(self.tables)
        if work is not None:
            tables[_WORK] = work.drop(columns="done", errors="ignore")
            tables[_WORK].insert(_USUAL_COLUMNS, "done", np.nan)
        figures = {self.caption: self.figure, **self.more_figures}
        images = {caption: render.png(draw) for caption, draw in figures.items()}
        inputs = {"settings": self._layout.settings_table(self.settings), **self.inputs()}
        page = report(self.title, self.summary, self._layout, images, work, self.tables, inputs)
        contents = [
            sheets.workbook(tables, self.summary),
            sheets.csv_file(self.tables[main]),
            images[self.caption],
            self.json().encode(),
            page.encode(errors="replace"),
            *(sheets.csv_file(self.tables[name]) for name in self.exports),
            *([] if work is None else [sheets.csv_file(work)]),
        ]
        files = {**dict(zip(names, contents, strict=True)), **self._beside(Path(folder))}
        names = list(files)
        # The report goes last, so a newer file is one that has been changed since.
        files["report.html"] = files.pop("report.html")
        stored.write_files(Path(folder), files, force)
        return [Path(folder, name) for name in names]


def figure_of(chart: Chart) -> "Figure":
    """Matplotlib is loaded only when a figure is wanted."""
    from prodmaint._show.charts.figure import draw

    return draw(chart)


def worded_table(answer: Answer) -> pd.DataFrame:
    """Return the plan with the headers that the report gives it."""
    return answer._layout.worded(_first_table(answer))


def _first_table(answer: Answer) -> pd.DataFrame:
    """Return the plan as it is saved, but with its times as dates if there is a calendar."""
    name, frame = next(iter(answer.tables.items()))
    dated = answer._layout.viewed(name, frame) if answer._layout.clock.calendar else None
    return frame if dated is None else dated


def with_notes(answer: Answer, notes: Notes) -> Answer:
    """Repeat the reader's questions as caveats, and end with its reading."""
    asked = [Caveat(f"Check: {question}") for question in notes.questions]
    reading = [Reading(f"Read {sentence}") for sentence in notes.reading]
    return replace(
        answer,
        summary=[*answer.summary, *asked, *reading],
        settings={**answer.settings, **(notes.calendar.settings if notes.calendar else {})},
        json=extended(answer.json, fields_of(notes)),
    )


def file_names(main: str, *exports: str, work_list: bool) -> list[str]:
    names = [f"{main}.xlsx", f"{main}.csv", "figure.png", "result.json", "report.html"]
    names += [f"{name}.csv" for name in exports]
    if work_list:
        names.append(f"{_WORK}.csv")
    return names


def files_of(answer: Answer) -> list[str]:
    return file_names(next(iter(answer.tables)), *answer.exports, work_list=bool(answer.work_list))
