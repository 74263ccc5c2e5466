"""Find the numbers in a notebook's prose that did not follow a change of its parameters."""

import re
from collections.abc import Iterator

from nbformat import NotebookNode

from tools import pairs

NUMBER = re.compile(r"(?<![\w.,])\d+(?:,\d{3})*(?:\.\d+)?")
CAPTION = re.compile(r'<p class="figure-caption[^>]*>(.*?)</p>', re.S)
# How `Page.remark` and `Page.figure` open what they wrote for the book's values.
CAVEAT = "Written for"
# A number of fewer digits is in some table by chance.
FEWEST_DIGITS = 4


def stale(book: NotebookNode, run: NotebookNode) -> list[str]:
    """Return each number that a run's prose keeps from the book, while only the book computes it.

    Such a number was typed, or worked out from other inputs than the parameters.
    """
    then, now = _computed(book), _computed(run)
    unchanged = set(_paragraphs(book))
    return [
        f"{number} in: {paragraph}"
        for paragraph in _paragraphs(run)
        if paragraph in unchanged
        for number in NUMBER.findall(paragraph)
        if len(re.sub(r"\D", "", number).strip("0")) >= FEWEST_DIGITS
        and _is_among(number, then)
        and not _is_among(number, now)
    ]


def _paragraphs(notebook: NotebookNode) -> Iterator[str]:
    """Yield the prose, captions and alt texts, up to any caveat."""
    texts = pairs.prose(notebook.cells).split("\n\n")
    for cell in notebook.cells:
        if cell.cell_type == "code":
            texts += pairs.alt_texts(cell)
    for shown in _tables_and_prints(notebook):
        texts += CAPTION.findall(shown)
    for text in texts:
        if not text.startswith(">"):
            yield " ".join(text.partition(CAVEAT)[0].split())


def _tables_and_prints(notebook: NotebookNode) -> Iterator[str]:
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            yield output.get("text") or data.get("text/html") or data.get("text/plain", "")


def _computed(notebook: NotebookNode) -> set[float]:
    texts = (CAPTION.sub("", shown) for shown in _tables_and_prints(notebook))
    return {float(number.replace(",", "")) for text in texts for number in NUMBER.findall(text)}


def _is_among(number: str, values: set[float]) -> bool:
    """Say whether some value rounds to a number as it is written."""
    half_unit = 0.5 / 10 ** len(number.partition(".")[2])
    written = float(number.replace(",", ""))
    return any(abs(value - written) <= half_unit * (1 + 1e-9) for value in values)
