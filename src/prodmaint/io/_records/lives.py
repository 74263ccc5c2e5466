"""From records as they were kept to the ages that each fit needs."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from prodmaint._reader import TableError, durations, faults
from prodmaint._reader.numbers import is_missing
from prodmaint._show import words

_MOST_COMPONENTS = 20_000
# At one time, a failure comes before the work that follows it.
_TURN = {"failed": 0, "censored": 1, "renewed": 2}


@dataclass
class Lives:
    frame: pd.DataFrame
    """As a table of ages has them. The index holds the rows' numbers in the source."""
    notes: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    ages: pd.DataFrame | None = None
    """From a log: each unit's and component's age at its end."""


def lives_of(records: pd.DataFrame, repeated: bool) -> Lives:
    label = records.attrs.get("source", "the records table")
    found = (_from_log if "date" in records else _from_ages)(records, label, repeated)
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


def groups(frame: pd.DataFrame, label: str, repeated: bool) -> Iterator[tuple[str, str, Any, Any]]:
    """Yield each fit's name, component, rows and arguments."""
    parts = frame["component"] if "component" in frame else pd.Series("", index=frame.index)
    positions = parts.groupby(parts.to_numpy(), sort=False).indices
    faults.check_limit(label, len(positions), _MOST_COMPONENTS, "components")
    data = {c: frame[c].to_numpy() for c in ("time", "count", "entry", "lower") if c in frame}
    data["failed"] = (frame["event"] == "failed").to_numpy()
    modes = frame["mode"].to_numpy() if "mode" in frame else None
    work = 0
    for part in parts.unique():
        rows = positions[part]
        own = {column: values[rows] for column, values in data.items()}
        kinds = [] if modes is None else dict.fromkeys(modes[rows][own["failed"]])
        if modes is None or not (named := [mode for mode in kinds if not is_missing(mode)]):
            yield part, part, rows, own
            continue
        faults.check_limit(label, work := work + len(named) * len(rows), 10**8, "modes times rows")
        for mode in named:
            other = own["failed"] & (modes[rows] != mode)
            changed = {"failed": own["failed"] & ~other}
            if repeated:
                changed["count"] = own["count"] * ~other
            elif "lower" in own:
                passed = np.maximum(own["lower"], own["entry"])
                changed["time"] = np.where(other, passed, own["time"])
            yield f"{part}: {mode}" if part else mode, part, rows, own | changed


def _from_ages(records: pd.DataFrame, label: str, repeated: bool) -> Lives:
    if "unit" not in records:
        return Lives(records)
    owner = ["component", "unit"] if "component" in records else ["unit"]
    named = records[records["unit"] != ""]
    failures = named[named["event"] == "failed"]
    if not repeated:
        if not named.duplicated(owner, keep=False)[named["event"] == "failed"].any():
            return Lives(records)
        question = (
            f"{label}: some units have several rows, and each is taken as a life of its own. If "
            "the times run on through repairs, add --repeated."
        )
        return Lives(records, questions=[question])

    ends = records[(records["event"] == "censored") & (records["time"] > records["entry"])]
    last = failures.sort_values("time", kind="stable").drop_duplicates(owner, keep="last")
    watched = last.join(ends.groupby(owner)["time"].max().rename("end"), on=owner)["end"]
    # A row for several units, or for none, may stand for those that have no end of their own.
    if ((ends["unit"] == "") | (ends["count"] > 1)).any():
        question = f"{label}: units with no end of their own are taken to be in its shared rows."
        return Lives(records, questions=[question] * bool(watched.isna().any()))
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


def _from_log(log: pd.DataFrame, label: str, repeated: bool) -> Lives:
    until, unit = log.attrs["until"], log.attrs["time_unit"]
    size = durations.SECONDS[unit]
    rows = pd.DataFrame(
        {
            "unit": log["unit"],
            "component": log.get("component", ""),
            "second": (log["date"] - until).dt.total_seconds(),
            "turn": log["event"].map(_TURN),
            "mode": log.get("mode", ""),
            "source": log["source"],
        }
    )
    rows.attrs = {}
    notes = []
    parts = [part for part in rows["component"].unique() if part]
    if parts and (whole := rows["component"] == "").any():
        faults.check_limit(label, int(whole.sum()) * len(parts), 5 * faults.MOST_ROWS, "renewals")
        rows = pd.concat([rows[~whole], *(rows[whole].assign(component=each) for each in parts)])
        notes.append("Work that names no component counts for every component of its unit.")
    rows = rows.sort_values(["component", "unit", "second", "turn"], kind="stable")

    history = _History(repeated)
    for entry in zip(rows.index.tolist(), *(rows[c].tolist() for c in rows), strict=True):
        history.add(*entry)
    history.close()
    if history.faults:
        raise TableError(*(text for each in history.faults.values() for text in each.sentences()))
    frame = pd.DataFrame(history.lives, columns=["row", "component", "time", "event", "mode"])
    frame = frame.set_index("row").assign(count=1, entry=0.0)
    frame["time"] /= size
    ages = pd.DataFrame(history.ages, columns=["unit", "component", "age"])
    ages["age"] /= size

    day = str(until).removesuffix(" 00:00:00")
    end = f"up to {day}" if log.attrs["until_given"] else f"up to the log's last date, {day}"
    notes[:0] = [
        f"Ages are in {unit} of the calendar, {end}"
        + ("." if log.attrs["until_given"] else "; if the units ran on, add --until DATE."),
        "A failure leaves its unit as old as it was."
        if repeated
        else "A failure renews its unit; if it was only patched, add --repeated.",
    ]
    questions = []
    if history.unborn:
        questions.append(
            f"{label}: the age at {words.count(history.unborn, 'failure')} is unknown, since no "
            "earlier row installs or renews the unit. Those are left out of the fit."
        )
    if history.twins:
        fate = "count as failures of their own" if repeated else "are not counted again"
        questions.append(
            f"{label}: {words.count(history.twins, 'row')} that repeat a unit's failure at the "
            f"very same time {fate}."
        )
    if frame.empty:
        cause = questions[0] if history.unborn else f"{label}: no unit was watched for any time."
        raise TableError(cause.replace("Those are left out of the fit.", "Add such rows."))
    return Lives(frame, notes, questions, ages)


class _History:
    """Follows one unit's component after another through its rows. Time is 0 at the log's end."""

    def __init__(self, repeated: bool) -> None:
        self.lives: list[tuple[int, str, float, str, str]] = []
        self.ages: list[tuple[str, str, float]] = []
        self.faults: dict[str, faults.Faults] = {}
        self.unborn = self.twins = 0
        self._repeated = repeated
        self._owner: tuple[str, str] | None = None
        self._born: float | None = None
        self._failed: tuple[float, str] | None = None
        self._row, self._ended = 0, False

    def add(
        self, row: int, unit: str, part: str, second: float, turn: int, mode: str, source: str
    ) -> None:
        if (unit, part) != self._owner:
            self.close()
            self._owner, self._born, self._failed, self._ended = (unit, part), None, None, False
        self._row = row
        if turn != _TURN["failed"]:
            self._censor(second)
            self._ended = turn == _TURN["censored"]
            self._born = None if self._ended else second
            return
        if self._ended:
            self.faults.setdefault(source, faults.Faults(source)).add(
                row,
                "the unit fails after a row that ends its watch, with no renewal between. If that "
                "row changes nothing, add --word WORD=ignored",
            )
        elif self._born is None:
            self.unborn += 1
        else:
            self.twins += self._failed == (second, mode) or second == self._born
            if second > self._born:
                self.lives.append((row, part, second - self._born, "failed", mode))
        self._failed = second, mode
        if not self._repeated:
            self._born = second

    def close(self) -> None:
        if self._owner is not None and self._born is not None:
            self._censor(0.0)
            self.ages.append((*self._owner, 0.0 - self._born))

    def _censor(self, second: float) -> None:
        if self._owner is not None and self._born is not None and second > self._born:
            self.lives.append((self._row, self._owner[1], second - self._born, "censored", ""))
