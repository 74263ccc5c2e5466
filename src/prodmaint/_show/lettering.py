"""How wide a text is, and how to break it into lines that fit.

Widths are in pixels, and those of DejaVu Sans, the figures' font. A browser's own is narrower.
"""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any


def width(text: str, size: float) -> float:
    return size * _ems(text)


def wrapped(text: str, room: float, size: float) -> list[str]:
    """Break a text after spaces and dashes, and within a word only if it is longer than a line."""
    words = re.findall(r"[^ _/-]*[ _/-]?", text)
    pieces = (each for word in words for each in ([word] if width(word, size) <= room else word))
    return filled(pieces, room, size)


def filled(pieces: Iterable[str], room: float, size: float) -> list[str]:
    """Put as many pieces on each line as fit."""
    lines, used = [""], 0.0
    for piece in pieces:
        if lines[-1] and used + width(piece.rstrip(), size) > room:
            lines, used = [*lines, ""], 0.0
        lines[-1] += piece
        used += width(piece, size)
    return [line.rstrip() for line in lines]


@lru_cache(maxsize=2**16)
def _ems(text: str) -> float:
    return sum(map(_letter, text))


@cache
def _letter(letter: str) -> float:
    """A letter that the font lacks, as Chinese ones are, is a square."""
    font = _font()
    if not font.get_char_index(ord(letter)):
        return 1.05
    return float(font.load_char(ord(letter)).linearHoriAdvance / 65536 / 100)


@cache
def _font() -> Any:
    from matplotlib import font_manager, ft2font

    font = ft2font.FT2Font(font_manager.findfont("DejaVu Sans"))
    font.set_size(100, 72)
    return font
