"""The words that the readers know, section by section. ``vocabulary.toml`` explains each list."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path

_SECTIONS = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))
TITLES = _SECTIONS["titles"]
ROLES = _SECTIONS["roles"]
CELLS = _SECTIONS["cells"]
EVENTS = _SECTIONS["events"]
DATES = _SECTIONS["dates"]
PERIODS = _SECTIONS["periods"]
UNITS = _SECTIONS["units"]


def any_of(patterns: Iterable[str]) -> re.Pattern[str]:
    return re.compile("|".join(patterns))


def meanings(lists: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """Map each word to the name of the list that it is in."""
    return {word: meaning for meaning, words in lists.items() for word in words}
