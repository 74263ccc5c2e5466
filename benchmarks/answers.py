"""Run each command's example with two copies of the package, and find where the answers differ.

What is compared is what a reader gets: text and CSV files by their bytes, JSON by its values, a
workbook by its cells, a figure by its pixels, and a report by its elements, attributes and text.
"""

import base64
import hashlib
import io
import json
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl
from PIL import Image

CALENDAR = "--start '2026-03-26 06:00' --shifts 'Mon-Fri 06:00-22:00' --time-zone Europe/Berlin"
# A report names the version and the commit that made it, which are no part of the answer.
_VERSION = re.compile(r'(?<=Made with prodmaint )[^"]+')
_EMBEDDED_PNG = "data:image/png;base64,"
# `<img>` and `<img/>` are one element.
_WITHOUT_END = {"br", "col", "hr", "img", "input", "link", "meta", "wbr"}


def _values(value: Any, path: str = "") -> Iterator[tuple[Any, ...]]:
    if isinstance(value, dict) and value:
        for key in sorted(value):
            yield from _values(value[key], f"{path}.{key}")
    elif isinstance(value, list) and value:
        for position, entry in enumerate(value):
            yield from _values(entry, f"{path}[{position}]")
    elif isinstance(value, bool):  # Python holds True equal to 1.
        yield path, bool, value
    else:
        yield path, value


def _cells(content: bytes) -> Iterator[tuple[Any, ...]]:
    for sheet in openpyxl.load_workbook(io.BytesIO(content)):
        yield ("sheet", sheet.title)
        for row in sheet:
            for cell in row:
                yield sheet.title, cell.coordinate, cell.value, cell.data_type, cell.number_format


def _pixels(content: bytes) -> tuple[tuple[int, int], str]:
    image = Image.open(io.BytesIO(content)).convert("RGBA")
    return image.size, hashlib.sha256(image.tobytes()).hexdigest()


class _Report(HTMLParser):
    """A page as its tags and texts, in order."""

    def __init__(self, content: bytes) -> None:
        super().__init__()
        self.parts: list[Any] = []
        self.feed(content.decode())
        self.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes: dict[str, Any] = {name: value or "" for name, value in attrs}
        if attributes.get("src", "").startswith(_EMBEDDED_PNG):
            encoded = attributes["src"].removeprefix(_EMBEDDED_PNG)
            attributes["src"] = _pixels(base64.b64decode(encoded))
        self.parts.append((tag, attributes))

    def handle_endtag(self, tag: str) -> None:
        if tag not in _WITHOUT_END:
            self.parts.append((f"/{tag}",))

    def handle_data(self, data: str) -> None:
        if data.strip():
            self.parts.append(_VERSION.sub("", data))

    def handle_decl(self, decl: str) -> None:
        self.parts.append((decl.lower(),))


def parts(name: str, content: bytes) -> list[Any]:
    """Return what a file of this name says, piece by piece."""
    match Path(name).suffix:
        case ".json":
            return list(_values(json.loads(content)))
        case ".xlsx":
            return list(_cells(content))
        case ".png":
            return [_pixels(content)]
        case ".html":
            return _Report(content).parts
    return content.splitlines(keepends=True)


def differences(then: dict[str, bytes], now: dict[str, bytes]) -> Iterator[str]:
    """Yield the first difference in each of two answers' files."""
    for name in sorted(then.keys() | now.keys()):
        if name not in then or name not in now:
            yield f"{name} is {'new' if name in now else 'gone'}"
            continue
        for old, new in zip_longest(parts(name, then[name]), parts(name, now[name])):
            if old != new:
                yield f"{name} differs\n    then: {old!r:.600}\n    now:  {new!r:.600}"
                break


class Copy(NamedTuple):
    """A copy of the package, and the folder in which its commands run."""

    source: Path
    folder: Path

    def answer(self, line: str, saved: str) -> dict[str, bytes]:
        """Run a command. Return its exit code, what it prints, and the files of ``saved``."""
        self.folder.mkdir(parents=True, exist_ok=True)
        done = subprocess.run(
            [sys.executable, "-c", "from prodmaint.cli import main; main()", *shlex.split(line)],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.source), "OPENBLAS_NUM_THREADS": "1"},
            capture_output=True,
        )
        printed = "stdout.json" if "--json" in line and done.returncode == 0 else "stdout"
        answer = {"exit code": b"%d" % done.returncode, printed: done.stdout, "stderr": done.stderr}
        files = filter(Path.is_file, self.folder.glob(f"{saved}/*"))
        return answer | {path.name: path.read_bytes() for path in files}


def planning_flags(worse_flags: str) -> dict[str, str]:
    """Return the further ways to run a planning command, by the folder that each is saved in."""
    flags = {"calendar": CALENDAR, "simulate": "--simulate", "plan": "--plan plain/plan.csv"}
    given = flags["plan"]
    if worse_flags:
        given = "--plan worse/plan.csv"
        flags |= {"worse": worse_flags, "worse-plan": given}
    return flags | {"together": f"{given} --simulate {CALENDAR}"}


def compare(then: Copy, now: Copy, command: str, further: dict[str, str]) -> bool:
    """Print a line for each way to run a command's example. Say whether all answers are the same.

    A command that fails counts as a difference, since two equal errors show nothing.
    """
    faults = []

    def run(line: str, saved: str) -> dict[str, bytes]:
        with ThreadPoolExecutor() as pool:
            old, new = pool.map(lambda copy: copy.answer(line, saved), (then, now))
        found = list(differences(old, new))
        if new["exit code"] != b"0":
            found.append(f"it fails: {new['stderr'].decode().strip()}")
        print(f"{f'{command}: {saved}':32}{'NO' if found else 'yes':>12}{len(new):10}", flush=True)
        for fault in found:
            print(f"  {fault}", flush=True)
        faults.extend(found)
        return new

    written = run(f"example {command} tables", "tables")
    if written["exit code"] != b"0":
        return False
    line = written["stdout"].decode().removeprefix("prodmaint ")
    for name, flags in ({"plain": "", "json": "--json"} | further).items():
        run(f"{line} {flags} --out {name}", name)
    return not faults
