"""Failure records in, and fitted lifetimes out."""

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import InfeasibleError, InvalidInputError, lifetimes, plots
from prodmaint._reader import (
    Hints,
    Pairs,
    Source,
    Table,
    TableError,
    Titles,
    columns,
    faults,
    finish,
)
from prodmaint._reader.header import key
from prodmaint._show import words
from prodmaint._show.answer import Answer, with_questions
from prodmaint.io import _json
from prodmaint.io._records import by_age, dated_log, event_words
from prodmaint.io._records.lives import groups, lives_of
from prodmaint.lifetimes import Fit

__all__ = ["answer", "example", "fit", "read"]

_OPTIONAL = ("event", "count", "entry", "component")
_LAYOUTS = ("time", "event", "count", "lower", "upper", "date", "unit")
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
) -> pd.DataFrame:
    """Return checked records. The arguments are the flags of ``prodmaint fit``.

    Records by age have the columns time, event, count and entry; a dated log has date, unit, event
    and source. Either has component, mode, unit and lower where the records do. The index holds the
    rows' numbers in the source, and ``attrs["source"]`` its name.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order)
    meanings = event_words.given(word)
    sources = {"records": records} | ({} if renewals is None else {"renewals": renewals})
    with faults.questions() as asked:
        tables = [
            Table(source, role, hints, ("time",), _OPTIONAL, layouts=_LAYOUTS)
            for role, source in sources.items()
        ]
        asked_for = renewals is not None or until is not None
        if all([dated_log.is_log(table, asked_for) for table in tables]):
            frame = dated_log.read(tables, meanings, until, skip_incomplete)
        else:
            frame = by_age.read(tables[0], meanings, skip_incomplete)
        finish(*tables)
    renamed = {
        repr(table.roles.titles[position]): role
        for table in tables
        for role, position in table.roles.positions.items()
        if table.roles.keys[position] != key(role)
    }
    frame.attrs |= {"source": tables[0].label, "questions": asked}
    frame.attrs["renamed"] = [f"{title} as {role}" for title, role in renamed.items()]
    return frame


def fit(records: pd.DataFrame, *, skip_unfit: bool = False, **options: Any) -> dict[str, Fit]:
    """Fit each component and mode of what :func:`read` returned; without them, the name is empty.

    The options are those of :func:`prodmaint.lifetimes.fit`. A component whose data give no
    estimate is an error, or with ``skip_unfit`` a warning.
    """
    label, repeated = records.attrs.get("source", "the records table"), options.get("repeated")
    lives = lives_of(records, bool(repeated))
    fits, wrong, unfit = {}, faults.Faults(label), []
    for name, _, rows, data in groups(lives.frame, label, bool(repeated)):
        try:
            fits[name] = lifetimes.fit(**data, **options)
        except InvalidInputError as error:
            if not (match := re.fullmatch(r"(\w+)\[(\d+)\]", error.field)):
                raise
            plain = InvalidInputError(match[1], error.value, error.requirement)
            wrong.add(lives.frame.index[rows[int(match[2])]], str(plain), error.requirement)
        except InfeasibleError as error:
            unfit.append(f"{label}{f', component {name!r}' if name else ''}: {error}")
    if unfit and fits and not skip_unfit:
        unfit[-1] += " To fit the other components, add --skip-unfit."
    if not (fits or wrong or unfit):
        unfit = [f"{label}: no row is left to fit."]
    for message in lives.questions:
        faults.ask(message)
    if wrong or (unfit and not (skip_unfit and fits)):
        raise TableError(*wrong.sentences(), *unfit)
    for message in unfit:
        faults.warn(message)
    return fits


def answer(records: pd.DataFrame, fits: Mapping[str, Fit]) -> Answer:
    """Put fits into words. The table's component, shape and scale go into a model's table.

    From a dated log, a second table has each unit's and component's age at the log's end.
    """
    rows = [_row(component, each) for component, each in fits.items()]
    first = next(iter(fits.values()))
    kind = type(first.lifetime).__name__.replace("G", "g").replace("L", "l")
    level = f"{100 * first.confidence:g} %"
    given = first.wears_out is None and first.shape_interval[0] == first.shape_interval[1]
    if len(rows) == 1:
        shape, scale = (
            f"{words.amount(value)} (as given)"
            if ends[0] == ends[1] == value and given
            else "{} ({} to {})".format(words.amount(value), *map(_end, ends))
            for value, ends in (
                (first.lifetime.shape, first.shape_interval),
                (first.lifetime.scale, first.scale_interval),
            )
        )
        lead = f"Use a {kind} lifetime with shape {shape} and scale {scale}."
        summary = [f"{lead} The ranges are {level} confidence intervals."]
    else:
        lead = f"Use the {kind} lifetimes below for the {len(rows)} components."
        summary = [f"{lead} Low and high are the ends of {level} confidence intervals."]
    failures, censored = (sum(row[column] for row in rows) for column in ("failures", "censored"))
    model = "repeated failures under minimal repair" if first.repeated else "first failures"
    # Each mode would count the same survivors again.
    survivors = f" and {words.count(censored, 'censored record')}" * ("mode" not in records)
    summary.append(
        f"The fit is by maximum likelihood for {model}, from {words.count(failures, 'failure')}"
        f"{survivors}."
    )
    label = records.attrs.get("source", "the records table")
    lives = lives_of(records, first.repeated)
    parts = {name: part for name, part, _, _ in groups(lives.frame, label, first.repeated)}
    notes = ["The shape was given, not fitted."] * given + lives.notes
    if renamed := records.attrs.get("renamed"):
        notes.append(f"It reads {words.listing(renamed)}.")
    if skipped := [name for name in parts if name not in fits]:
        notes.append(f"There is no fit for {words.listing(skipped)}.")
    summary[-1] = " ".join([summary[-1], *notes])
    sentences = {
        True: "The data show wear-out{}: the interval for the shape lies above 1.",
        False: "The data do not show wear-out{}: the interval for the shape reaches down to 1 or "
        "below, so PM may not pay.",
    }
    for wears, sentence in sentences.items():
        if names := [component for component, each in fits.items() if each.wears_out is wears]:
            summary.append(sentence.format(f" for {words.listing(names)}" if any(names) else ""))

    drawn = {component or "All records": fits[component] for component in list(fits)[:_MOST_DRAWN]}
    tables = {"fits": pd.DataFrame(rows).loc[:, :"censored"]}
    if lives.ages is not None:
        tables["ages"] = ages = _todays_ages(lives.ages, parts, fits)
        summary.append(_ages_in_words(ages, records.attrs["time_unit"]))
    made = Answer(
        title="Fitted lifetimes",
        summary=summary,
        tables=tables,
        exports=list(tables)[1:],
        inputs=lambda: {"records": records},
        settings={"repeated": first.repeated, "confidence": first.confidence},
        figure=lambda: plots.lifetimes.probability(drawn),
        caption="The data beside each fit: points that follow their line support it."
        + f" Only the first {_MOST_DRAWN} components are drawn." * (len(fits) > _MOST_DRAWN),
        json=lambda: _json.dumps({"fits": rows} | _ages_json(tables)),
    )
    return with_questions(made, [*records.attrs.get("questions", ()), *lives.questions])


def _end(value: float) -> str:
    """Write an end of an interval. A far one is known to a few digits at best."""
    return (
        "no limit" if value == math.inf else f"{value:.3g}" if value > 1e9 else words.amount(value)
    )


def _todays_ages(
    ages: pd.DataFrame, parts: dict[str, str], fits: Mapping[str, Fit]
) -> pd.DataFrame:
    """Give each fit the ages of its component. Without components, a unit stands for its own."""
    fitted = pd.DataFrame(
        {"component": parts.get(name), "name": name} | columns.lifetime_fields(each.lifetime)
        for name, each in fits.items()
    )
    table = ages.merge(fitted, on="component").sort_values("unit", kind="stable")
    table["component"] = [
        n or u or "unit" for n, u in zip(table["name"], table["unit"], strict=True)
    ]
    return table[["unit", "component", "lifetime", "shape", "scale", "age"]].reset_index(drop=True)


def _ages_in_words(ages: pd.DataFrame, unit: str) -> str:
    if ages.empty:
        return "No unit is in service at the end of the log."
    shown = [
        f"{' '.join(dict.fromkeys(filter(None, names)))} {words.amount(age)}"
        for *names, age in ages[["unit", "component", "age"]].head(8).itertuples(index=False)
    ]
    more = f" and {len(ages) - 8} more" * (len(ages) > 8)
    listed = ", ".join(shown) + more if more else words.listing(shown)
    return f"The ages at the end, in {unit}: {listed}. --out saves them as ages.csv."


def _ages_json(tables: dict[str, pd.DataFrame]) -> dict[str, Any]:
    if "ages" not in tables:
        return {}
    return {"ages": tables["ages"][["unit", "component", "age"]].to_dict("records")}


def _row(component: str, fit: Fit) -> dict[str, Any]:
    ends = zip(
        ("shape_low", "shape_high", "scale_low", "scale_high"),
        (*fit.shape_interval, *fit.scale_interval),
        strict=True,
    )
    others = ("failures", "censored", "wears_out", "confidence", "repeated", "log_likelihood")
    return (
        {"component": component or None}
        | columns.lifetime_fields(fit.lifetime)
        | {column: end if 0 < end < float("inf") else None for column, end in ends}
        | {column: getattr(fit, column) for column in others}
    )


def example() -> pd.DataFrame:
    """Return made-up records of three components, each with 30 units watched for 150 hours."""
    random, rows = np.random.default_rng(0), []
    for component, shape, scale in (("belt", 2.5, 110), ("bearing", 3.5, 140), ("fuse", 1, 200)):
        lives = np.sort(np.ceil(scale * random.weibull(shape, 30)))
        rows += [(component, life, "failed", 1) for life in lives[lives <= 150]]
        rows.append((component, 150, "censored", (lives > 150).sum()))
    return pd.DataFrame(rows, columns=["component", "time", "event", "count"])
