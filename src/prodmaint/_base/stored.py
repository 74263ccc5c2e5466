"""Read and write the files that users keep."""

import json
import os
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from prodmaint._base.errors import ProdmaintError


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
        parent = next(path for path in (folder, *folder.absolute().parents) if path.exists())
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
    """Write files so that each appears whole, and none appears before all are on the disk."""
    check_free(folder, list(files), force)
    drafts = {name: folder / f".{uuid.uuid4().hex}.tmp" for name in files}
    path = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            for name, content in files.items():
                with drafts[name].open("xb") as file:
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
            for name, draft in drafts.items():
                draft.replace(path := folder / name)
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise ProdmaintError(f"{path}: {error.strerror}.") from None
    return [folder / name for name in files]
