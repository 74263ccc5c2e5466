"""The check that the `rerun` fixture applies to every run with changed parameters."""

import pytest
from nbformat import v4

from tools import typed_numbers

TYPED = "That leaves 12.47 units."


def shown(kind, content, **metadata):
    output = v4.new_output("display_data", data={kind: content}, metadata={kind: metadata})
    return v4.new_code_cell(outputs=[output])


def page(prose, capacity):
    table = shown("text/html", f"<table><tr><td>{capacity}</td></tr></table>")
    return v4.new_notebook(cells=[prose, table])


@pytest.mark.parametrize(
    "prose",
    [
        v4.new_markdown_cell(TYPED),
        shown("text/markdown", TYPED),
        shown("text/html", f'<p class="figure-caption">{TYPED}</p>'),
        shown("image/png", "", alt=TYPED),
    ],
    ids=["cell", "sentence", "caption", "alt text"],
)
def test_a_number_that_stays_while_its_table_moves_is_found(prose):
    book = page(prose, 12.466)
    assert typed_numbers.stale(book, page(prose, 0.466)) == [f"12.47 in: {TYPED}"]
    assert typed_numbers.stale(book, book) == []


@pytest.mark.parametrize(
    "rerun_says", ["That leaves 0.47 units.", f"> *Written for capacity = 15:* {TYPED}"]
)
def test_a_computed_number_and_a_remark_pass(rerun_says):
    book = page(shown("text/markdown", TYPED), 12.466)
    assert typed_numbers.stale(book, page(shown("text/markdown", rerun_says), 0.466)) == []
