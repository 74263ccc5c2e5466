"""The column ``as_of`` of a table of lifetimes: the date on which its ages were taken."""

from prodmaint._reader import dates
from prodmaint._reader.calendar import Calendar, spelt
from prodmaint._reader.cells import trimmed
from prodmaint._reader.table import Table


def check(table: Table, calendar: Calendar | None) -> None:
    """Ask about ages of another day than the start, if the plant works in between."""
    if "shape" not in table or "asof" not in table.roles.keys or table.faults:
        return
    table.roles.claim("as_of")
    cells = table.values("as_of", lambda _, cell: trimmed(cell), "", blank=True)
    if calendar is None or "age" not in table:
        return
    for text in dict.fromkeys(cells):
        # A spreadsheet may have rewritten the date, so that it can be read in several ways.
        days = list(dates.readings(text, bare=True).values())
        if not days or calendar.start.date() in (day.date() for day in days):
            continue
        hours = min((-calendar.times_of(days)).tolist(), key=abs)
        if hours:
            table.ask(
                f"its ages are as of {text}, but the plan starts on {spelt([calendar.start])[0]}, "
                f"{abs(hours):,.6g} working hours {'later' if hours > 0 else 'earlier'}. They are "
                "used as they are. Fit again with --until at the start, or correct the columns age "
                "and as_of"
            )
            return
