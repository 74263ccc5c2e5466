"""From records as they were kept to the ages that each fit needs."""

import math

import numpy as np
import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import TableError, faults
from prodmaint._reader.numbers import is_missing
from prodmaint._show import words
from prodmaint.io._records import log_lives, running_time
from prodmaint.io._records.life_table import Lives, merged


def lives_of(records: pd.DataFrame, repeated: bool) -> Lives:
    label = records.attrs.get("source", "the records table")
    layout = records.attrs.get("layout")
    if repeated and layout in ("meter", "readings", "stops", "lists"):
        raise TableError(
            f"{label}: --layout {layout} gives whole lives, so --repeated does not apply."
        )
    question, is_plain = ("", False) if repeated else records.attrs.get("which_layout", ("", False))
    if is_plain:
        raise TableError(question)
    found = (log_lives.from_log if "date" in records else _from_ages)(records, label, repeated)
    if question:
        found.questions.insert(0, question)
    running_time.set_clock(found, records)
    frame = found.frame
    if "mode" in frame and (modes := frame["mode"][frame["event"] == "failed"]).any():
        if unknown := int(modes.map(is_missing).sum()):
            found.questions.append(
                f"{label}: the mode of {words.count(unknown, 'failure')} is missing. No mode is "
                "charged with those, so the lives may come out too long."
            )
        if modes.nunique() > 1 and not repeated:
            found.notes.append("A failure in one mode counts as a survivor for the others.")
        if modes.nunique() > 1 and "lower" in frame:
            found.notes.append("It does so up to the last inspection that it passed.")
    return found


def _from_ages(records: pd.DataFrame, label: str, repeated: bool) -> Lives:
    within = records.attrs.get("merge_within")
    if within and not (repeated and "unit" in records):
        raise InvalidInputError("merge_within", within, "come with dates, or units and --repeated")
    if "ages" in records.attrs:
        ages = pd.DataFrame(records.attrs["ages"], columns=["unit", "component", "age"])
        return Lives(pd.DataFrame(records), ages=ages)
    if "unit" not in records or not repeated:
        return Lives(records)
    records, notes = _as_histories(records, within)
    found = _of_units(records, label)
    found.notes += notes
    return found


def _as_histories(records: pd.DataFrame, within: float | None) -> tuple[pd.DataFrame, list[str]]:
    """Mend what a list of each unit's repairs does differently from a life table."""
    owner, notes = [column for column in ("component", "unit") if column in records], []
    ends = (records["event"] == "censored") & (records["unit"] != "")
    counted = records["count"].where(ends, 0).groupby([records[c] for c in owner]).transform("sum")
    if (idle := ends & (counted == 0)).any():
        records = records.assign(count=records["count"].mask(idle, 1))
        notes.append("An end row with a count of 0 is taken as the end of its one unit.")
    if within:
        kept, first = np.ones(len(records), bool), dict[tuple[str, ...], float]()
        failed = np.flatnonzero((records["event"] == "failed") & (records["unit"] != ""))
        owners, times = records[owner].to_numpy().tolist(), records["time"].tolist()
        for n in sorted(failed.tolist(), key=times.__getitem__):
            kept[n] = times[n] > first.get(key := tuple(owners[n]), -math.inf) + within
            if kept[n]:
                first[key] = times[n]
        records = records[kept]
        notes.append(merged(int((~kept).sum()), within, records.attrs.get("time_unit") or ""))
    return records, notes


def _of_units(records: pd.DataFrame, label: str) -> Lives:
    owner = ["component", "unit"] if "component" in records else ["unit"]
    named = records[records["unit"] != ""]
    failures = named[named["event"] == "failed"]
    ends = records[(records["event"] == "censored") & (records["time"] > records["entry"])]
    last = failures.sort_values("time", kind="stable").drop_duplicates(owner, keep="last")
    watched = last.join(ends.groupby(owner)["time"].max().rename("end"), on=owner)["end"]
    # A row for several units, or for none, may stand for those that have no end of their own.
    if ((ends["unit"] == "") | (ends["count"] > 1)).any():
        question = f"{label}: units with no end of their own are taken to be in its shared rows."
        return Lives(records, questions=[question] if watched.isna().any() else [])
    found = faults.Faults(label)
    for row in last.index[last["time"] > watched]:
        found.add(row, "this failure comes after the last end of its unit. Add a later end")
    if found:
        raise TableError(*found.sentences())
    if (open_ended := last[watched.isna()]).empty:
        return Lives(records)
    first = failures.groupby(owner)["entry"].min().rename("first")
    added = open_ended.assign(
        event="censored", count=1, entry=open_ended.join(first, on=owner)["first"]
    )
    question = (
        f"{label}: there is no end row for {words.listing(list(added['unit'].unique()), 5)}. Such "
        "a unit is taken as watched until its last failure. If it ran on, add a censored row."
    )
    return Lives(pd.concat([records, added]), questions=[question])
