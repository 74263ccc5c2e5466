"""A Sphinx extension that folds a page's solutions, and takes them out of its download."""

import shutil
from pathlib import Path, PurePosixPath
from typing import Any

import nbformat
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx

from tools import exercises

# After the other extensions, so that both copies have what those add to a download.
LAST = 990
OPENING = '<div class="solution"><details><summary>Solution</summary>'
CLOSING = "</details></div>"
CHECK_PROMPTS = {"code_prompt_show": "Show the check", "code_prompt_hide": "Hide the check"}
DOWNLOADS = """<p class="d-print-none">To do the exercises, download
<a href="{student}" download="{name}.ipynb">the student’s copy</a>, which the download button gives
too. It has the starter code and a check for each coding exercise, and no solutions. For a teacher,
there is <a href="{teacher}" download="{name}-solutions.ipynb">the copy with solutions</a>.</p>"""


def _student_copy(page: str) -> str:
    return f"_sources/{page}.ipynb"


def _teacher_copy(page: str) -> str:
    return f"_solutions/{page}.ipynb"


def _fold(app: Sphinx, page: str, source: list[str]) -> None:
    if Path(app.env.doc2path(page)).suffix != ".ipynb" or exercises.LABEL not in source[0]:
        return
    notebook = nbformat.reads(source[0], 4)
    cells = notebook.cells
    for check in filter(exercises.is_check, cells):
        check.metadata["mystnb"] = CHECK_PROMPTS
    for solution in reversed(exercises.solutions(cells)):
        first = cells[solution.start]
        first.source = f"{OPENING}\n\n{first.source.removeprefix(exercises.LABEL).lstrip()}"
        cells.insert(solution.stop, new_markdown_cell(CLOSING))
    root = "../" * page.count("/")
    downloads = DOWNLOADS.format(
        student=root + _student_copy(page),
        teacher=root + _teacher_copy(page),
        name="-".join(PurePosixPath(page).parts[-2:]),
    )
    exercises.add_note(notebook, downloads)
    source[0] = nbformat.writes(notebook)


def _drop_binder(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: object
) -> None:
    """Binder would open the repository's notebook, which has the solutions."""
    if 'class="solution"' not in context.get("body", ""):
        return
    for group in list(context["header_buttons"]):
        if group.get("label") == "launch-buttons":
            group["buttons"] = [each for each in group["buttons"] if each["text"] != "Binder"]
            if not group["buttons"]:
                context["header_buttons"].remove(group)


def _write_copies(app: Sphinx, error: Exception | None) -> None:
    if error is not None:
        return
    for page in app.env.found_docs:
        download = Path(app.outdir, _student_copy(page))
        if not download.is_file():
            continue
        notebook = nbformat.read(download, 4)
        # A page that was not built anew has both of its copies already.
        if exercises.solutions(notebook.cells):
            with_solutions = Path(app.outdir, _teacher_copy(page))
            with_solutions.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(download, with_solutions)
            nbformat.write(exercises.for_students(notebook), download)


def setup(app: Sphinx) -> dict[str, object]:
    app.connect("source-read", _fold)
    app.connect("html-page-context", _drop_binder, priority=LAST)
    app.connect("build-finished", _write_copies, priority=LAST)
    return {"parallel_read_safe": True}
