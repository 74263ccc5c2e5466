"""Note in a study's ``study.json`` which code and which kind of machine made its tables."""

import json
import platform
from pathlib import Path

from prodmaint._base.provenance import provenance

SETTINGS_FILE = "study.json"


def with_maker(settings: str, paper: str | None = None) -> str:
    """Return the file's text with this run as the maker of all its lines, or of one paper's."""
    maker = provenance() | {"processor": processor()}
    del maker["digest"]  # It covers the findings, which follow from these tables.
    record = json.loads(settings)
    record["made"] = {"all": maker} if paper is None else record.get("made", {}) | {paper: maker}
    return json.dumps(record) + "\n"


def same_settings(saved: bytes, settings: str) -> bool:
    """Say whether a saved file has these settings, whoever made it."""
    try:
        return bool({**json.loads(saved), "made": None} == {**json.loads(settings), "made": None})
    except (ValueError, TypeError):
        return False


def processor() -> str:
    """Return the processor's model, which on Linux only this file tells."""
    cpuinfo = Path("/proc/cpuinfo")
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else []:
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
