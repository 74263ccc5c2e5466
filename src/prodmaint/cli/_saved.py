"""What a folder keeps so that its run can be repeated: the settings, and copies of the tables."""

import hashlib
import json
import os
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from prodmaint import ProdmaintError
from prodmaint._base import stored
from prodmaint._base.models import PACKAGES
from prodmaint.cli import _invoke, _settings
from prodmaint.cli._call import Call
from prodmaint.cli._flags import Output

SETTINGS, INPUTS = "settings.toml", "inputs"
# Says which files the last run used, and which are ours to replace, with a digest of each.
RECORD = f"{INPUTS}/.run.json"


class Saved(NamedTuple):
    command: str
    settings: dict[str, Any]
    """The flags and tables that were given, by the names of the command's arguments."""
    problem: Any
    """None for a command that is no model's."""


def load(folder: Path) -> Saved:
    """Return the run whose answer is in a folder."""
    from prodmaint._reader import TableWarning

    if (record := _record(folder)) is None:
        raise ProdmaintError(f"{folder}: no run has been saved there with its settings and tables.")
    command, problem = record["command"], None
    for name, digest in record["used"].items():
        if _digest_of(folder / name) not in (digest, None):
            raise ProdmaintError(
                f"{folder / name} has been changed since the plan was made. Undo that, or plan "
                "again into this folder."
            )
    settings = _repeatable(_settings.read(folder / record["settings"], command))
    if command in PACKAGES:
        with warnings.catch_warnings(action="ignore", category=TableWarning):
            (problem,) = _invoke.reached(Call(command, settings, stop_at="problem"))
    return Saved(command, settings, problem)


def write(folder: Path, command: str, settings: Mapping[str, Any], force: bool) -> list[Path]:
    """Write a run that is yet to be made. A table is a DataFrame, or the path of a file to copy."""
    values, files = _repeatable(settings), {}
    for role, name, content, sheet in list(_tables(Call(command, values))):
        path = f"{INPUTS}/{role}{Path(name).suffix}"
        files[path], values[role] = content, path + sheet
    return stored.write_files(folder, {SETTINGS: _toml(command, values), **files}, force)


def files_for(call: Call, folder: Path) -> dict[str, bytes]:
    """Return the files that a folder needs, by name, in order to repeat a run that has ended."""
    from prodmaint._reader import faults

    space = _Space(folder, [*call.contents, *filter(None, [call.file])])
    values, found = _repeatable(call.given), _repeatable(call.given)
    for role, name, content, sheet in _tables(call):
        values[role] = space.place(f"{INPUTS}/{name}", content) + sheet
        found[role] = str(folder / values[role])

    def repeats(file: Path) -> bool:
        with suppress(ProdmaintError):
            return _repeatable(_settings.read(file, call.command)) == found
        return False

    name = space.place(SETTINGS, _toml(call.command, values), repeats)
    if name != SETTINGS:
        faults.warn(f"{folder / SETTINGS} is left as it is. This run's settings are in {name}.")
    record = {"format": _settings.FORMAT, "command": call.command, "settings": name}
    record |= {"used": space.used, "ours": space.ours}
    return {**space.files, RECORD: json.dumps(record, indent=1).encode()}


class _Space:
    """Finds names in a folder. A file gives way only if it is as we saved it, and is no input."""

    def __init__(self, folder: Path, inputs: list[str | Path]) -> None:
        self._folder, self._inputs = folder, set(map(os.path.realpath, inputs))
        earlier = (_record(folder) or {}).get("ours", {})
        self.ours = {name: was for name, was in earlier.items() if _digest_of(folder / name) == was}
        self.used: dict[str, str | None] = {}
        self.files: dict[str, bytes] = {}

    def place(
        self, wanted: str, content: bytes, serves: Callable[[Path], bool] | None = None
    ) -> str:
        """Return where the content will be. A file that has it, or serves as well, is kept."""
        digest, (stem, suffix) = hashlib.sha256(content).hexdigest(), os.path.splitext(wanted)  # noqa: PTH122
        for number in count(1):
            name = wanted if number == 1 else f"{stem}-{number}{suffix}"
            path = self._folder / name
            if self.used.get(name) == digest:
                break
            if name.casefold() in map(str.casefold, self.used):
                continue
            gives_way = name in self.ours and os.path.realpath(path) not in self._inputs
            if gives_way or not os.path.lexists(path):
                self.files[name], self.used[name], self.ours[name] = content, digest, digest
                break
            if (there := _digest_of(path)) == digest or (there and serves and serves(path)):
                self.used[name] = there
                break
        return name


def _tables(call: Call) -> Iterator[tuple[str, str, bytes, str]]:
    """Yield each table's argument, a name for its file, the content, and ":Sheet" or nothing."""
    from prodmaint._reader.grid import content_of, split
    from prodmaint._show.sheets import csv_file

    for role, flag in _settings.flags_of(call.command).items():
        if not flag.is_table or (source := call.given.get(role)) is None:
            continue
        if isinstance(source, str | Path):
            path = str(source) if str(source) in call.contents else split(str(source))[0]
            name = re.sub(r"[^\w .()+-]", "_", Path(path).name)[-60:].lstrip(".")
            name = name if "." in name else role  # A pipe has only a number.
            content = call.contents.get(path) or content_of(path)
            yield role, name, content, str(source).removeprefix(path)
        else:
            yield role, f"{role}.csv", csv_file(source), ""


def _repeatable(given: Mapping[str, Any]) -> dict[str, Any]:
    return {k: v for k, v in given.items() if v is not None and k not in Output.__annotations__}


def _toml(command: str, values: Mapping[str, Any]) -> bytes:
    flags = _settings.flags_of(command)
    checked = _settings.arguments(values, command)
    keys = {flag.keys[0]: checked[name] for name, flag in flags.items() if name in checked}
    text = tomli_w.dumps({"format": _settings.FORMAT, "command": {command: keys}})
    return text.encode(errors="replace")


def _record(folder: Path) -> dict[str, Any] | None:
    with suppress(ProdmaintError):
        record = stored.load(folder / RECORD, "record", _settings.FORMAT)
        kinds = {"settings": str, "used": dict, "ours": dict}
        if all(isinstance(record.get(key), kind) for key, kind in kinds.items()):
            return record if record.get("command") in _settings.COMMANDS else None
    return None


def _digest_of(path: Path) -> str | None:
    with suppress(OSError):
        return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None
    return None
