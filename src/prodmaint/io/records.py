"""Failure records in, and fitted lifetimes out."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import InfeasibleError, InvalidInputError, lifetimes, plots
from prodmaint._base import checks
from prodmaint._base.errors import EntryError
from prodmaint._reader import (
    Cell,
    Hints,
    Notes,
    Pairs,
    Source,
    Table,
    TableError,
    TableWarning,
    Titles,
    columns,
    durations,
    faults,
    finish,
    units,
)
from prodmaint._reader.calendar import Days, Shifts
from prodmaint._reader.cells import trimmed
from prodmaint._reader.grid import Grid
from prodmaint._reader.header import is_data
from prodmaint._show.answer import Answer, with_notes
from prodmaint._show.clock import Clock
from prodmaint._show.document import Document
from prodmaint._show.report import Layout
from prodmaint.io import _fitted
from prodmaint.io._records import (
    event_words,
    layouts,
    offers,
    running_time,
    summary,
    unlike_units,
)
from prodmaint.io._records.lives import lives_of
from prodmaint.io._records.samples import Sample, samples
from prodmaint.lifetimes import Fit

__all__ = ["answer", "example", "fit", "read"]

_OPTIONAL = ("event", "count", "entry", "component")
_LAYOUTS = ("time", "event", "count", "lower", "upper", "date", "unit", "installed", "ended")
_JSON_ALONE = ("wears_out", "confidence", "repeated", "log_likelihood")
_MOST_DRAWN = 50


def read(
    records: Source,
    *,
    renewals: Source | None = None,
    until: object = None,
    word: Pairs = None,
    skip_incomplete: bool = False,
    encoding: str | None = None,
    column: Pairs = None,
    ignore: Titles = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    where: Pairs = None,
    from_: object = None,
    hours_per_week: float | None = None,
    merge_within: float | str | None = None,
    by_unit: bool = False,
    shifts: Shifts = None,
    closed: Days = None,
    layout: str | None = None,
) -> pd.DataFrame:
    """Return checked records. The arguments are the flags of ``prodmaint fit``.

    Records by age have the columns time, event, count and entry; a dated log has date, unit, event
    and source, and with a life in each row also installed and count. Either has component, mode,
    unit and lower where the records do. The index holds the rows' numbers in the source, and
    ``attrs["source"]`` its name. ``from_`` stands for ``--from``.

    ``layout`` is ages, inspections, log, lives, meter, readings, stops or lists. Without it the
    titles tell one of the first four. Dated stops come back as lives, and the other three as ages.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    meanings = event_words.given(word)
    if layout is not None:
        checks.one_of("layout", layout, tuple(layouts.LAYOUTS))
    table = _table(records, "records", hints, numbered=layout is not None)
    planned = None if renewals is None else _table(renewals, "renewals", hints)
    request = layouts.Request(table, planned, meanings, from_, until, skip_incomplete)
    if layout is None and planned is None:
        other_layouts = offers.Offers(table)
        frame = _rows(None, request)
        other_layouts.ask(frame, partial(_as_offered, request))
    else:
        frame = _rows(layout, request)
    tables = request.tables
    if not any(table.faults for table in tables):
        frame.attrs |= running_time.read(tables[0], frame, hours_per_week, shifts, closed)
    if by_unit and "unit" not in tables[0] and not tables[0].faults:
        tables[0].refuse("--by-unit needs a column of units. Name it, as in --column unit=TITLE")
    with warnings.catch_warnings():
        _, needs_a_layout = frame.attrs.get("which_layout", ("", False))
        if needs_a_layout:  # The right one may settle the rest, and an answer repeats them all.
            warnings.simplefilter("ignore", TableWarning)
        notes = finish(*tables)
    if merge_within is not None:
        frame.attrs["merge_within"] = _length(merge_within, frame.attrs["time_unit"])
    frame.attrs |= {"questions": notes.questions, "reading": notes.reading, "by_unit": by_unit}
    return frame


def fit(records: pd.DataFrame, *, skip_unfit: bool = False, **options: Any) -> dict[str, Fit]:
    """Fit each component and mode of what :func:`read` returned; without them, the name is empty.

    Records that were read ``by_unit`` get a fit for each unit, named like ``"unit: component"``.
    The options are those of :func:`prodmaint.lifetimes.fit`. A component whose data give no
    estimate is an error, or with ``skip_unfit`` a warning.
    """
    label, repeated = records.attrs.get("source", "the records table"), options.get("repeated")
    lives = lives_of(records, bool(repeated))
    fits, wrong, unfit = {}, faults.Faults(label), []
    for sample in samples(lives.frame, label, bool(repeated), records.attrs.get("by_unit", False)):
        name = sample.name
        try:
            fits[name] = lifetimes.fit(**sample.data, **options)
        except EntryError as error:
            plain = InvalidInputError(error.column, error.value, error.requirement)
            wrong.add(lives.frame.index[sample.rows[error.position]], str(plain), error.requirement)
        except InfeasibleError as error:
            unfit.append(f"{label}{f', component {name!r}' if name else ''}: {error}")
    if unfit and fits and not skip_unfit:
        unfit[-1] += " To fit the other components, add --skip-unfit."
    if not (fits or wrong or unfit):
        unfit = [f"{label}: no row is left to fit."]
    for message in lives.questions:
        faults.warn(message)
    if wrong or (unfit and not (skip_unfit and fits)):
        raise TableError(*wrong.sentences(), *unfit)
    for message in unfit:
        faults.warn(message)
    return fits


def answer(records: pd.DataFrame, fits: Mapping[str, Fit]) -> Answer:
    """Put fits into words. The table's component, shape and scale go into a model's table.

    From dated records, meters, readings and stops, a second table has each unit's and component's
    age at their end. The last one compares the families.
    """
    first = next(iter(fits.values()))
    label = records.attrs.get("source", "the records table")
    lives = lives_of(records, first.repeated)
    by_unit = records.attrs.get("by_unit", False)
    parts = {sample.name: sample for sample in samples(lives.frame, label, first.repeated, by_unit)}
    assessed = {
        name: lifetimes.assess(fits[name], **sample.data)
        for name, sample in parts.items()
        if name in fits
    }
    carried = {
        name: _fitted.written(fits[name], each, lives.clock) for name, each in assessed.items()
    }
    rows = [_row(name, each) | carried.get(name, {}) for name, each in fits.items()]
    if by_unit:
        rows = [_with_unit(row, parts[name]) for name, row in zip(fits, rows, strict=True)]
    text = summary.of_fits(fits, lives, parts, assessed, modes="mode" in records)

    shown = list(fits)
    caption = "The data beside each fit: points that follow their line support it."
    if len(fits) > _MOST_DRAWN:
        caption += f" {_MOST_DRAWN} of the {len(fits):,} components are drawn, any poor fits first."
        shown.sort(key=lambda name: carried.get(name, {}).get("poor_fit") != "yes")
    drawn = {component or "All records": fits[component] for component in shown[:_MOST_DRAWN]}
    unit = lives.clock.time_unit or ""
    tables = {"fits": pd.DataFrame(rows).drop(columns=list(_JSON_ALONE))}
    extra: dict[str, Any] = {}
    if lives.ages is not None:
        components = {name: sample.component for name, sample in parts.items()}
        fitted = tables["fits"].assign(fitted_to=pd.Series(list(fits)).map(components))
        tables["ages"] = ages = _todays_ages(lives.ages, fitted)
        if "end" in records.attrs:
            ages["as_of"] = records.attrs["end"]
        text.append(summary.of_ages(ages, unit or "the unit of the records"))
        extra["ages"] = ages[["unit", "component", "age"]].to_dict("records")
    exports = list(tables)[1:]
    tables["families"] = summary.families(assessed)
    for row, name in zip(rows, fits, strict=True):
        row["aic"] = (
            {k: each.aic for k, each in assessed[name].families.items()} if name in assessed else {}
        )
    made = Answer(
        title="Fitted lifetimes",
        summary=text,
        tables=tables,
        exports=exports,
        inputs=lambda: {"records": records},
        settings={"repeated": first.repeated, "confidence": first.confidence},
        figure=lambda: plots.lifetimes.probability(drawn, unit),
        caption=caption,
        json=Document({"fits": rows} | extra),
        _layout=Layout(clock=Clock(unit)),
    )
    questions = [*records.attrs.get("questions", ()), *lives.questions]
    if "unit" in lives.frame and not by_unit:
        questions += unlike_units.questions(label, fits, parts, lives.frame["unit"].to_numpy())
    questions += summary.misfits(label, fits, assessed)
    return with_notes(made, Notes(records.attrs.get("reading", []), questions))


def _table(source: Source | Grid, role: str, hints: Hints, numbered: bool = False) -> Table:
    """With ``numbered``, a file that starts with its data gets the titles column 1, column 2, …"""
    table = Table(source, role, hints, ("time",), _OPTIONAL, layouts=_LAYOUTS)
    grid, first_rows = table.grid, [list(map(trimmed, row)) for row in table.body.rows[:1]]
    if not (table.header_row and first_rows and is_data(table.titles, first_rows[0], ())):
        return table
    if not numbered:
        table.faults.advise(", or have its columns found by their order with --layout NAME")
        return table
    titles: list[Cell] = [f"column {n + 1}" for n in range(len(table.titles))]
    above = table.header_row - grid.first_row
    titled = replace(
        grid,
        rows=lambda: chain([titles], islice(grid.rows(), above, None)),
        first_row=table.header_row - 1,
    )
    return _table(titled, role, hints)


def _rows(layout: str | None, request: layouts.Request) -> pd.DataFrame:
    frame = layouts.read(layout, request)
    frame.attrs.setdefault("time_unit", str(request.table.hints.converter.time_unit or ""))
    frame.attrs |= {"source": request.table.label, "layout": layout}
    return frame


def _as_offered(request: layouts.Request, offer: offers.Offer) -> pd.DataFrame:
    """Read the table again, with an offer's flags added to the user's."""
    grid, titles, hints = request.table.grid, request.table.roles.titles, request.table.hints
    columns = {role: titles[position] for role, position in offer.columns.items()}
    ignored = [columns.pop("")] if "" in columns else []
    hints = Hints(
        column=dict(hints.columns) | columns,
        ignore=hints.ignored + ignored,
        time_unit=offer.time_unit or hints.time_unit,
        date_order=hints.date_order,
        where=[f"{title}={typed}" for title, values in hints.where.items() for typed in values],
    )
    rows = list(islice(grid.rows(), request.table.row_numbers[: offers.MOST_ROWS][-1] + 1))
    with warnings.catch_warnings(action="ignore", category=TableWarning):
        table = _table(replace(grid, rows=partial(iter, rows)), "records", hints)
        frame = _rows(offer.layout, request._replace(table=table))
        finish(table)
    return frame


def _length(typed: float | str, unit: str) -> float:
    """Read a length of time: a number in the records' unit, or a duration such as 48h."""
    if isinstance(typed, str):
        measure, seconds = units.parse(unit), durations.seconds(typed)
        if seconds is not None and measure and measure.top.kind == "time":
            return seconds * units.ratio(units.Unit("time", "seconds"), measure.top)
        try:
            typed = float(typed)
        except ValueError:
            wanted = "be a number in the unit of the ages"
            if measure:
                wanted += ", or like 48h"
            raise InvalidInputError("merge_within", typed, wanted) from None
    return checks.non_negative("merge_within", typed)


def _todays_ages(ages: pd.DataFrame, fits: pd.DataFrame) -> pd.DataFrame:
    """Give each fit the ages of the component that it was ``fitted_to``.

    Without components, a unit stands for its own.
    """
    owner = ["unit", "fitted_to"] if "unit" in fits else ["fitted_to"]
    table = ages.rename(columns={"component": "fitted_to"}).merge(fits, on=owner)
    table = table.drop(columns="fitted_to").sort_values("unit", kind="stable")
    names = zip(table["component"].fillna(""), table["unit"], strict=True)
    table["component"] = [component or unit or "unit" for component, unit in names]
    first = ["unit", "component", "lifetime", "shape", "scale", "age"]
    rest = [column for column in table if column not in first]
    return table[first + rest].reset_index(drop=True)


def _with_unit(row: dict[str, Any], sample: Sample) -> dict[str, Any]:
    """Name a unit's fit in two columns, as a table of components does."""
    return {"unit": sample.unit} | row | {"component": sample.part or sample.unit or None}


def _row(component: str, fit: Fit) -> dict[str, Any]:
    ends = zip(
        ("shape_low", "shape_high", "scale_low", "scale_high"),
        (*fit.shape_interval, *fit.scale_interval),
        strict=True,
    )
    return (
        {"component": component or None}
        | columns.lifetime_fields(fit.lifetime)
        | {column: end if 0 < end < float("inf") else None for column, end in ends}
        | {column: getattr(fit, column) for column in ("failures", "censored", *_JSON_ALONE)}
    )


def example() -> pd.DataFrame:
    """Return made-up records of three components, each with 30 units watched for 150 hours."""
    random, rows = np.random.default_rng(0), []
    for component, shape, scale in (("belt", 2.5, 110), ("bearing", 3.5, 140), ("fuse", 1, 200)):
        lives = np.sort(np.ceil(scale * random.weibull(shape, 30)))
        rows += [(component, life, "failed", 1) for life in lives[lives <= 150]]
        rows.append((component, 150, "censored", (lives > 150).sum()))
    return pd.DataFrame(rows, columns=["component", "time", "event", "count"])
