"""Read and write the files that users keep."""

import json
import os
import sys
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from prodmaint._base.errors import ProdmaintError

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

_DRAFT = ".prodmaint-{}.tmp"
# How long a save waits for its turn.
_ATTEMPTS, _PAUSE_SECONDS = 200, 0.05


def load(path: Path, kind: str, version: int) -> dict[str, Any]:
    """Return a JSON document of ours, having checked that this release reads its format."""
    try:
        # From bytes, json detects a byte-order mark and the UTF-16 that PowerShell's > writes.
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise ProdmaintError(f"{path}: {error.strerror}.") from None
    except json.JSONDecodeError as error:
        raise ProdmaintError(f"{path}, line {error.lineno}: not JSON ({error.msg}).") from None
    except (ValueError, RecursionError):
        raise ProdmaintError(f"{path}: not JSON in UTF-8 or UTF-16.") from None
    if not isinstance(document, dict) or "format" not in document:
        raise ProdmaintError(f'{path}: not a {kind}, since it has no "format".')
    if (found := document["format"]) != version:
        raise ProdmaintError(f"{path}: its format is {found!r}; this version reads {version}.")
    return document


def check_free(folder: Path, names: list[str], force: bool) -> None:
    """Make sure that files can go into a folder, and replace none unless forced to."""
    try:
        for home in dict.fromkeys([folder, *((folder / name).parent for name in names)]):
            parent = next(path for path in (home, *home.absolute().parents) if path.exists())
            if not parent.is_dir():
                raise ProdmaintError(f"{parent}: not a folder.")
            if not os.access(parent, os.W_OK):
                raise ProdmaintError(f"{parent}: Permission denied.")
        taken = [folder / name for name in names if os.path.lexists(folder / name)]
        for path in taken:
            if path.is_dir():
                raise ProdmaintError(f"{path}: a folder is in the way.")
    except OSError as error:
        raise ProdmaintError(f"{folder}: {error.strerror}.") from None
    if taken and not force:
        listed = ", ".join(map(str, taken))
        raise ProdmaintError(f"These files exist already: {listed}. Add --force to replace them.")


def write_files(folder: Path, files: Mapping[str, bytes], force: bool) -> list[Path]:
    """Write files so that each appears whole, and none appears before all are on the disk.

    Saves into one folder take turns, so that their files do not mix.
    """
    check_free(folder, list(files), force)
    drafts = {name: folder / _DRAFT.format(uuid.uuid4().hex) for name in files}
    path = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _locked(folder):
            check_free(folder, list(files), force)  # Another save may have come first.
            try:
                for name, content in files.items():
                    with drafts[name].open("xb") as file:
                        file.write(content)
                        file.flush()
                        os.fsync(file.fileno())
                for name in files:
                    (path := (folder / name).parent).mkdir(exist_ok=True)
                for name, draft in drafts.items():
                    draft.replace(path := folder / name)
            finally:
                for draft in folder.glob(_DRAFT.format("*")):  # Those of a killed save too.
                    draft.unlink(missing_ok=True)
    except OSError as error:
        raise ProdmaintError(f"{path}: {error.strerror}.") from None
    return [folder / name for name in files]


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Keep other threads and processes out. The system lifts the lock however its holder ends."""
    if sys.platform == "win32":  # It cannot lock a folder, but deletes this file with its handles.
        handle = os.open(folder / ".prodmaint.lock", os.O_CREAT | os.O_RDWR | os.O_TEMPORARY)
        lock = partial(msvcrt.locking, handle, msvcrt.LK_NBLCK, 1)
    else:
        handle = os.open(folder, os.O_RDONLY)
        lock = partial(fcntl.flock, handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    try:
        for _ in range(_ATTEMPTS):
            try:
                lock()
            except (BlockingIOError, PermissionError):
                time.sleep(_PAUSE_SECONDS)
                continue
            except OSError:
                pass  # Some network drives have no locks, and must still take a save.
            yield
            return
        raise ProdmaintError(f"{folder}: another save into it is under way, so nothing was saved.")
    finally:
        os.close(handle)
