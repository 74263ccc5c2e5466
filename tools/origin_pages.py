"""A Sphinx extension that writes where each table, figure and recorded study comes from."""

import inspect
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from docutils.nodes import make_id
from sphinx.application import Sphinx

from prodmaint import ProdmaintError, papers
from prodmaint._show.words import markdown as escaped
from prodmaint.papers._catalogue import record_folder
from prodmaint.papers._recorded import description
from tools.ledger_pages import LedgerDirective, table_lines
from tools.notebook_calls import Function
from tools.origins import Chapter, Origin
from tools.source_pages import STAND_IN

_AT_ONCE = {"results": "Computed at once", "inputs": "Inputs", "diagram": "Diagram"}
_FROM_A_STUDY = "{ref}`Recorded study <recorded-studies>`"
_NOT_RECORDED = "not recorded"
_COMMIT_DIGITS = 12


def chapter_lines(chapter: Chapter) -> list[str]:
    paper, origins = chapter.paper, chapter.origins()
    lines = [f"(origins-{paper.id})=", f"## {paper.label}", ""]
    lines += [
        f"The chapter: [{paper.topic}](/notebooks/{paper.id}/overview).",
        escaped(chapter.note),
    ]
    if not chapter.file.exists():
        lines.append("Only the tables and figures that the ledger knows are listed here.")
    lines.append("")
    places = [origin.place for origin in origins if origin.place]
    notebooks = dict.fromkeys(place.notebook for place in places)
    if commands := [f"make run NB=notebooks/{paper.id}/{name} ARGS=--html" for name in notebooks]:
        lines += ["To make its tables and figures again:", "", "```sh", *commands, "```", ""]
    if any(place.recorded for place in places):
        lines += ["The notebook reads the recorded study. To compute that again:", ""]
        lines += ["```sh", study_command(paper.id, description(paper.id)), "```", ""]
    if origins:
        header = ["Number", "What it shows, and where", "Function", "Source"]
        lines += table_lines(header, [_row(paper.id, origin) for origin in origins])
    return lines


def _row(paper_id: str, origin: Origin) -> list[str]:
    content = [escaped(f"{origin.shows} {origin.note}".strip())]
    function, source = "", "Not redone"
    if place := origin.place:
        address = f"/notebooks/{paper_id}/{place.notebook}.ipynb#{make_id(place.section)}"
        content.append(f"In *{escaped(place.notebook)}*: [{escaped(place.section)}]({address})")
        function = _source_link(place.function)
        if place.through:
            function += f"<br>through {_source_link(place.through)}"
        source = _FROM_A_STUDY if place.recorded else _AT_ONCE[origin.kind]
    if origin.result:
        content.append(f"In the ledger: {{claim}}`{origin.result}` {{verdict}}`{origin.result}`")
    return [str(origin.item).replace(" ", "&nbsp;"), "<br>".join(content), function, source]


def _source_link(function: Function) -> str:
    file = function.__module__.removeprefix("prodmaint.").replace(".", "/")
    if Path(inspect.getfile(function)).name == "__init__.py":
        file += "/__init__"
    return f"[`{function.__qualname__}`]({STAND_IN}{file}.py#{function.__qualname__})"


def study_command(study: str, record: Mapping[str, Any]) -> str:
    """Every study takes these two settings. A test holds any other to its default."""
    settings = f"--seed {record['seed']} --draws {record['draws']}"
    return f"prodmaint study {study} {settings} --out _build/{study}"


def study_rows(study: str, record: Mapping[str, Any]) -> list[list[str]]:
    """Return a row for the whole study, and one for each paper whose lines were recorded later."""
    made, seed = record.get("made", {}), str(record["seed"])
    rows = [[f"`{study}`", seed, *_making(made.get("all"))]]
    for part in made:
        if part != "all":
            rows.append([f"`{study}`, the lines of `{part}`", seed, *_making(made[part])])
    return rows


def _making(made: Mapping[str, Any] | None) -> list[str]:
    """Return the cells for the version, the commit and the machine."""
    if made is None:
        return [_NOT_RECORDED] * 3
    commit = f"`{made['commit'][:_COMMIT_DIGITS]}`" if made["commit"] else _NOT_RECORDED
    machine = ", ".join(filter(None, [made["processor"], made["platform"]]))
    versions = {"Python": made["python"], **made["packages"]}
    software = ", ".join(f"{name}\u00a0{version}" for name, version in versions.items())
    return [escaped(made["version"]), commit, f"{escaped(machine)}<br>{escaped(software)}"]


class Origins(LedgerDirective):
    """A section for each paper, with its tables and figures."""

    def markdown(self) -> list[str]:
        lines = []
        for paper in papers.catalogue():
            folder = Path(self.env.srcdir, "notebooks", paper.id)
            for path in *folder.glob("*.ipynb"), *folder.glob("*.toml"):
                self.env.note_dependency(str(path))
            try:
                lines += chapter_lines(Chapter(paper, folder))
            except ProdmaintError as error:
                raise self.error(str(error)) from None
        return lines


class RecordedStudies(LedgerDirective):
    """What made each recorded study, and the commands that make them again."""

    def markdown(self) -> list[str]:
        rows, commands = [], []
        for study in papers.recorded_studies():
            self.env.note_dependency(str(record_folder(study) / "study.json"))
            rows += study_rows(study, record := description(study))
            commands.append(study_command(study, record))
        table = table_lines(["Study", "Seed", "Version", "Commit", "Machine"], rows)
        return [*table, "To make each study again:", "", "```sh", *commands, "```"]


def setup(app: Sphinx) -> dict[str, object]:
    app.add_directive("origins", Origins)
    app.add_directive("recorded-studies", RecordedStudies)
    return {"parallel_read_safe": True}
