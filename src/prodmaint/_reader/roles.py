"""Which column is which: by the user's word, then by its title, then by what it holds."""

from collections.abc import Callable, Collection, Sequence
from itertools import islice

from prodmaint._reader import dates, durations, mismatch, titles, vocabulary, where
from prodmaint._reader.body import Body
from prodmaint._reader.cells import trimmed
from prodmaint._reader.faults import Faults
from prodmaint._reader.header import is_value, key, nearest
from prodmaint._reader.hints import Hints, flag
from prodmaint._reader.numbers import is_missing, looks_numeric

_SAMPLE, _MOST_OFFERED = 200, 20
_ADD_TITLES = "That looks like data: put a row of titles above it"


class Roles:
    """The columns that have a role so far, and those that are left."""

    def __init__(
        self,
        body: Body,
        hints: Hints,
        faults: Faults,
        header_row: int,
        columns: Sequence[str],
        expected: Sequence[str],
    ) -> None:
        self._body, self._hints, self._faults, self._row = body, hints, faults, header_row
        self.titles = [
            title or f"column {position + 1}" for position, title in enumerate(body.titles)
        ]
        self.keys = list(map(key, body.titles))
        self.positions: dict[str, int] = {}
        self.absent: dict[str, None] = {}
        """The roles that were looked for in vain."""
        self.read: set[int] = set()
        """The columns whose values were taken."""
        self.is_numbered = False
        """Whether the rows have numbers of ours for names."""
        self._has_rivals = False
        self._samples: dict[int, list[str]] = {}
        self.ignored = {position for title in hints.ignored for position in self.titled("", title)}
        self.unread = set(range(len(self.titles))) - self.ignored
        self.settled = {position for title in hints.where for position in self.titled("=", title)}
        """The columns that have done their work without a role, such as choosing the rows."""
        self._expected = set(expected)
        theirs = self._expected - set(columns)
        # No title of these can stand for a role, since it is a name or the user gave it one.
        self._spoken_for = {
            position for position, title in enumerate(body.titles) if title in theirs
        }
        self._spoken_for |= {
            position for _, title in hints.columns for position in self.titled(None, title)
        }
        for column in columns:
            self.claim(column)
        for column in columns:
            if column in vocabulary.ROLES["always_aliased"]:
                self.claim(column, aliased=True)

    def given(self, role: str) -> list[int]:
        """Return the columns that the user has given a role."""
        self._hints.roles[role] = None
        pairs = [pair for pair in self._hints.columns if key(pair[0]) == key(role)]
        return [
            position
            for pair in pairs
            for position in self.titled(*pair)
            if position not in self.ignored
        ]

    def is_given(self, role: str) -> bool:
        return self.positions.get(role) in self.given(role)

    def free(self) -> list[int]:
        """Return the columns that may still get a role, in order."""
        return sorted(self.unread - self._spoken_for)

    def aliases(self, role: str) -> list[int]:
        return [position for position in self.free() if titles.is_alias(role, self.keys[position])]

    def claim(
        self, role: str, aliased: bool = False, fits: Callable[[int], bool] = lambda _: True
    ) -> bool:
        """Look for a role's column, and say whether there is one.

        One that the user did not name must also hold what ``fits``.
        """
        if role in self.positions:
            return True
        role_key = key(role)
        found = self.given(role) or [
            position
            for position in self.free()
            if self.keys[position] == role_key and fits(position)
        ]
        # A plan that we saved may have a column for an item that is called like a role.
        found = found[:1] + [
            position for position in found[1:] if self.titles[position] not in self._expected
        ]
        if len(found) > 1:
            pair = " and ".join(repr(self.titles[position]) for position in found[:2])
            self._faults.add(self._row, f"the column {role} is repeated, as {pair}")
        elif not found and aliased:
            found = self.one_of(role, list(filter(fits, self.aliases(role))))
        if found:
            self.take(role, found[0])
        else:
            self.absent[role] = None
        return bool(found)

    def one_of(self, role: str, found: list[int]) -> list[int]:
        """Refuse the table if several columns have an equal claim to a role."""
        if len(found) > 1:
            listed = " or ".join(repr(self.titles[position]) for position in found[:5])
            question = f"is {listed} the {role}? Say which, as in {self.flag(role, found[0])}"
            if self._has_rivals:
                self._faults.advise(f". And {question}")
            elif not self._faults.refused:
                self._faults.refuse(self._row, question)
                self._has_rivals = True
        return found[:1]

    def take(self, role: str, position: int) -> None:
        self.positions[role] = position
        self.unread.discard(position)
        self.absent.pop(role, None)

    def release(self, role: str) -> None:
        """Take a role away again."""
        self.unread.add(self.positions.pop(role))

    def flag(self, role: str | None, position: int) -> str:
        """Write the flag that gives a column a role, or with None leaves it out."""
        title = self.titles[position]
        return flag("column", f"{role}={title}") if role else flag("ignore", title)

    def mismatch(self, role: str, position: int) -> str | None:
        """Say what a column seems to hold, if no hint may give it the role for that reason."""
        return mismatch.of_role(role, self._hints.converter.dimension(role), self.titles[position])

    def only_first(self, position: int) -> str:
        """Write the flag that keeps the rows with a column's first value."""
        return where.keeping(self.titles[position], [trimmed(self._body.rows[0][position])])

    def require(
        self,
        required: Sequence[str],
        optional: Collection[str] = (),
        otherwise: str = "",
        numbering: bool = True,
    ) -> None:
        """Note misspelt titles, and refuse a table that lacks a column.

        With ``numbering``, rows that no column could name are numbered from 1.
        """
        missing, subject = [], required[0]
        has_names = subject in vocabulary.ROLES["naming"]
        if has_names and subject not in self.positions and self._is_corner():
            self.take(subject, 0)
        for column in (*required, *optional):
            if column in self.positions:
                continue
            # A misspelt optional column must not pass for an extra one and get its default.
            needed = column in required
            if not self._take_misspelt(column, needed) and needed:
                missing.append(column)
        advice = ""
        if has_names and numbering and subject in missing and not self._looks_like_data():
            if rivals := list(filter(self._could_name, self.free()))[:_MOST_OFFERED]:
                ways = " ".join(self.flag(None, position) for position in rivals)
                advice = (
                    f". That may be {self.flag(subject, rivals[0])}. If no column names the "
                    f"{subject}s, add {ways}"
                )
            else:
                self._number_rows(missing.pop(0))
        if missing:
            self._faults.refuse(self._row, self._lacking(missing) + advice + otherwise)

    def sample(self, position: int) -> list[str]:
        """Return a column's first values, without blanks and stand-ins for them."""
        if position not in self._samples:
            cells = (row[position] for row in self._body.rows)
            filled = (trimmed(value) for value in cells if not is_missing(value))
            self._samples[position] = list(islice(filled, _SAMPLE))
        return self._samples[position]

    def forget_samples(self) -> None:
        self._samples.clear()

    def is_numeric(self, position: int) -> bool:
        cells = self.sample(position)
        if not cells:  # "nan" stands in for a number.
            return any(looks_numeric(trimmed(row[position])) for row in self._body.rows)
        return 2 * sum(map(looks_numeric, cells)) >= len(cells)

    def is_plain(self, position: int) -> bool:
        """Say whether a column has a number without a unit of its own, as 90 is beside 1:30."""
        return any(durations.seconds(text) is None for text in self.sample(position))

    def is_dated(self, position: int) -> bool:
        cells = self.sample(position)
        return 2 * sum(bool(dates.readings(text)) for text in cells) >= len(cells) > 0

    def is_aside(self, position: int) -> bool:
        """Say whether a column is a total, the index that pandas saves, or settled."""
        title = self.keys[position]
        index = position == 0 and title in ("", "unnamed0", "index")
        return index or position in self.settled or titles.TOTAL.fullmatch(title) is not None

    def other_numbers(self) -> list[int]:
        """Return the unread columns that hold numbers, but for totals and a saved index."""
        return [
            position
            for position in sorted(self.unread)
            if not self.is_aside(position) and self.is_numeric(position)
        ]

    def titled(self, role: str | None, title: str) -> list[int]:
        """Find a title that the user typed: as it is, or else but for case and spacing."""
        typed = key(title)
        matches = [position for position, each in enumerate(self.titles) if each == title]
        matches = matches or [
            position for position, each in enumerate(self.keys) if typed == each != ""
        ]
        if matches and role is not None:
            self._hints.used.add((role, title))
        return matches

    def _take_misspelt(self, role: str, needed: bool) -> bool:
        """If a title is nearly that of a role, note the fault and read on as if it were."""
        may_be_text = needed or role in vocabulary.ROLES["textual"]
        candidates = {
            self.titles[position]: position
            for position in self.free()[:1000]
            if (may_be_text or self.is_numeric(position))
            and not self.mismatch(role, position)
            and not (role in vocabulary.ROLES["naming"] and position and self.is_numeric(position))
            and not ("shape" in self.positions and titles.FITTED.fullmatch(self.keys[position]))
        }
        if not (typed := nearest(role, candidates, 0.7 if needed else 0.8)):
            return False
        position = candidates[typed]
        flags = [self.flag(role, position)]
        if not needed:
            flags.append(self.flag(None, position))
        message = f"there is no column {typed!r}. Did you mean {role}? Then add "
        self._faults.add(self._row, message + ", or else ".join(flags), flag=flags[0])
        self.take(role, position)
        return True

    def _is_corner(self) -> bool:
        """Say whether the first column has names but no title, as in a table of rows by columns."""
        if 0 not in self.free() or self.keys[0] not in ("", "unnamed0") or not self.sample(0):
            return False
        # Beside a column that could have the names, numbers are only a saved index.
        is_alone = not any(map(self._could_name, set(self.free()) - {0}))
        return not self.is_numeric(0) or (is_alone and self._differs(0))

    def _differs(self, position: int) -> bool:
        cells = self.sample(position)
        return len(set(cells)) == len(cells) == min(len(self._body.rows), _SAMPLE)

    def _could_name(self, position: int) -> bool:
        """Text could name the rows if it differs or comes first, and numbers only as an id."""
        if not self.sample(position) or self.is_dated(position):
            return False
        if self.is_numeric(position):
            return position == 0 and titles.names_rows(self.keys[0]) and self._differs(0)
        return position == 0 or self._differs(position)

    def _number_rows(self, subject: str) -> None:
        for number, row in enumerate(self._body.rows, 1):
            row.append(str(number))
        for listed in (self._body.titles, self.titles, self.keys):
            listed.append(subject)
        self.take(subject, len(self.titles) - 1)
        self.is_numbered = True

    def _looks_like_data(self) -> bool:
        shown = [title for title in self._body.titles[:12] if title]
        values = [title for title in shown if is_value(title) and title not in self._expected]
        return 2 * len(values) >= len(shown) and not self.positions

    def headerless(self) -> str:
        return f"it has no titles ({self._found()}). {_ADD_TITLES}"

    def _found(self) -> str:
        typed = self._body.titles[:-1] if self.is_numbered else self._body.titles
        return "found: " + ", ".join(repr(title[:40]) for title in typed[:12] if title)

    def _lacking(self, missing: list[str]) -> str:
        which = "column {} is" if len(missing) == 1 else "columns {} are"
        message = f"the {which.format(', '.join(missing))} missing ({self._found()}). "
        if self._looks_like_data():
            message += f"{_ADD_TITLES}. "
        free = {self.titles[position]: position for position in self.free()[:1000]}
        alike = nearest(missing[0], free, 0.7)
        if alike and (seems := self.mismatch(missing[0], free[alike])):
            message += f"{alike!r} is not it, since that seems to be {seems}. "
        ways = [*(f"--column {role}=TITLE" for role in missing), *self._faults.flags]
        has = "it has another title" if len(ways) == 1 else "they have other titles"
        return message + f"If {has}, add {' '.join(ways)}"
