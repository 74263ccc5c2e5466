"""The library's two JSON files, which have a line for each instance."""

import json
from pathlib import Path
from typing import Any

from prodmaint._base import stored
from prodmaint.instances import _catalogue


def folder() -> Path:
    return _catalogue.DATA


def load(kind: str) -> dict[str, dict[str, Any]]:
    """Return the frozen ``instances``, or their ``records``, by name."""
    return stored.load(folder() / f"{kind}.json", f"list of {kind}", _catalogue.FORMAT)[kind]


def save(kind: str, entries: dict[str, dict[str, Any]]) -> None:
    lines = (
        f"{json.dumps(name)}: {json.dumps(own, allow_nan=False)}" for name, own in entries.items()
    )
    text = f'{{"format": {_catalogue.FORMAT}, "{kind}": {{\n' + ",\n".join(lines) + "\n}}\n"
    stored.write_files(folder(), {f"{kind}.json": text.encode()}, force=True)
    _catalogue._by_name.cache_clear()
