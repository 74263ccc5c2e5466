"""The lives in dated records."""

import math

import numpy as np
import pandas as pd

from prodmaint._reader import TableError, faults, units
from prodmaint._show import words
from prodmaint.io._records import history, running_time, suspicions
from prodmaint.io._records.life_table import Lives, merged


def from_log(log: pd.DataFrame, label: str, repeated: bool) -> Lives:
    attrs, unit = log.attrs, log.attrs["time_unit"]
    size, within = units.SECONDS[unit], attrs.get("merge_within")
    since = (attrs["from"] - attrs["until"]).total_seconds() if "from" in attrs else -math.inf
    if "installed" in log:
        found = _from_spans(log, label, repeated)
    else:
        found = _from_events(log, label, history.History(repeated, (within or 0) * size, since))
    frame = found.frame
    if "installed" not in log and "from" not in attrs and attrs.get("first_failure"):
        first = (log["date"][log["event"] == "failed"].min() - attrs["until"]).total_seconds()
        if suspicions.starts_late(frame, first, repeated, log["source"].nunique() > 1):
            days = (first - frame["born"].min()) / suspicions.DAY
            found.questions.append(
                f"{label}: its first failure comes {days:.0f} days after the first renewal, too "
                "late for the failures that follow. That time counts as free of failures, which "
                "makes the lives too long. If failures were recorded only from then, add --from "
                f"{attrs['first_failure']}, or the true date."
            )
    frame["entry"] = (since - frame["born"]).clip(lower=0)
    found.frame = frame[frame["entry"] <= frame["time"]]
    if "calendar" in attrs:
        running_time.during_shifts(found, log, label)
    found.frame = frame = found.frame.drop(columns="born")
    if frame.empty:
        raise TableError(f"{label}: no unit was watched for any time.")
    frame[["time", "entry"]] /= size
    if found.ages is not None:
        found.ages["age"] /= size

    end = attrs.get("end", attrs["until"])
    if not attrs["until_given"]:
        end = f"the log's last date, {end}; if the units ran on, add --until DATE"
    hours = attrs.get("hours_per_week")
    counted = f"running time, at {hours:g} hours a week" if hours else f"{unit} of the calendar"
    found.notes.insert(0, f"Ages are in {counted}, up to {end}.")
    if hours and "calendar" not in attrs:
        found.notes.insert(1, "Parts then age in a shutdown too; --shifts and --closed avoid that.")
    return found


def _from_spans(log: pd.DataFrame, label: str, repeated: bool) -> Lives:
    """A life that ends after the records do, or not at all, is a survivor at their end."""
    if repeated or log.attrs.get("merge_within"):
        flag = "--repeated" if repeated else "--merge-within"
        raise TableError(f"{label}: it has a whole life in each row, so {flag} does not apply.")
    born, ended = ((log[c] - log.attrs["until"]).dt.total_seconds() for c in ("installed", "date"))
    failed = (log["event"] == "failed") & (ended <= 0)
    frame = pd.DataFrame(
        {
            "unit": log["unit"],
            "component": log.get("component", ""),
            "born": born,
            "time": ended.fillna(0).clip(upper=0) - born,
            "event": np.where(failed, "failed", "censored"),
            "mode": log["mode"].where(failed, "") if "mode" in log else "",
            "count": log["count"],
        }
    )
    frame.attrs = {}
    names = log["unit"].where(log["unit"] != "", [f"row {row}" for row in log.index])
    ages = pd.DataFrame({"unit": names, "component": frame["component"], "age": 0.0 - born})
    questions = []
    if twins := int((frame.assign(unit=names).duplicated(["unit", "component", "born"])).sum()):
        questions.append(
            f"{label}: {words.count(twins, 'row')} with the unit and the first date of another "
            "count as lives of their own. If a unit failed again, give a dated log instead."
        )
    if log.attrs.get("layout") == "stops":  # The last restart may be the end of the records.
        frame = frame[frame["time"] > 0].copy()
    return Lives(frame, [], questions, ages[~failed & ~(ended < 0)].reset_index(drop=True))


def _from_events(log: pd.DataFrame, label: str, followed: history.History) -> Lives:
    rows = pd.DataFrame(
        {
            "unit": log["unit"],
            "component": log.get("component", ""),
            "second": (log["date"] - log.attrs["until"]).dt.total_seconds(),
            "turn": log["event"].map(history.TURN),
            "mode": log.get("mode", ""),
            "source": log["source"],
        }
    )
    rows.attrs = {}
    notes = [
        "A failure leaves its unit as old as it was."
        if followed.repeated
        else "A failure renews its unit; if it was only patched, add --repeated."
    ]
    if (by_component := for_each_component(rows, label)) is not None:
        rows = by_component
        notes.append("Work that names no component counts for every component of its unit.")
    rows = rows.sort_values(["component", "unit", "second", "turn"], kind="stable")

    for entry in zip(rows.index.tolist(), *(rows[c].tolist() for c in rows), strict=True):
        followed.add(*entry)
    followed.close()
    if followed.faults:
        raise TableError(*(text for each in followed.faults.values() for text in each.sentences()))
    frame = pd.DataFrame(followed.lives, columns=history.COLUMNS).set_index("row").assign(count=1)

    questions, unit = _about_uncounted(followed, label), log.attrs["time_unit"]
    if within := log.attrs.get("merge_within"):
        notes.append(merged(followed.merged, within, unit))
    elif within is None:
        failed = frame["event"] == "failed"
        # After a repair the clock runs on, so only the last row of a history has its length.
        watched = float((frame["time"][~failed] if followed.repeated else frame["time"]).sum())
        size, failures = units.SECONDS[unit], int(failed.sum())
        questions.append(suspicions.follow_ups(followed.gaps, failures, watched, size, unit))
    ages = pd.DataFrame(followed.ages, columns=["unit", "component", "age"])
    return Lives(frame, notes, [f"{label}: {each}." for each in questions if each], ages)


def _about_uncounted(followed: history.History, label: str) -> list[str]:
    """Ask about the failures that end no life of their own."""
    questions = []
    if followed.unborn:
        unknown = (
            f"the age at {words.count(followed.unborn, 'failure')} is unknown, since no earlier "
            "row installs or renews the unit"
        )
        if not followed.lives:
            raise TableError(f"{label}: {unknown}. Add such rows.")
        questions.append(f"{unknown}. Those are left out of the fit")
    if followed.twins:
        fate = "count as failures of their own" if followed.repeated else "are not counted again"
        questions.append(
            f"{words.count(followed.twins, 'row')} that repeat a unit's failure at the very same "
            f"time {fate}"
        )
    return questions


def for_each_component(rows: pd.DataFrame, label: str) -> pd.DataFrame | None:
    """Repeat the rows that name no component for each one. None if there is nothing to repeat."""
    parts = [part for part in rows["component"].unique() if part]
    if not parts or not (whole := rows["component"] == "").any():
        return None
    faults.check_limit(label, int(whole.sum()) * len(parts), 5 * faults.MOST_ROWS, "renewals")
    return pd.concat([rows[~whole], *(rows[whole].assign(component=part) for part in parts)])
