"""Write a new paper's files, list it, and run it."""

import importlib
import re
import subprocess
import sys
from pathlib import Path

import jinja2

from prodmaint import ProdmaintError, papers
from prodmaint._base.models import MODELS
from tools import notebooks, record_ledger
from tools.links import PACKAGE, ROOT
from tools.new_paper.changes import Changes
from tools.new_paper.request import Request

TEMPLATES = Path(__file__).with_name("templates")
# The made-up value of the simple policy is this far from the true one, so that its claim differs.
_MISPRINT = 1.1


def write(request: Request, changes: Changes) -> None:
    templates = _templates(request)
    changes.claim(sorted({_outermost_new(template, request) for template in templates}))
    values = _values(request)
    for template in templates:
        _render(template, request, values)
    _list_in_contents(request, changes)
    if request.new_model:
        _list_as_a_model(request, changes)
    _tidy(changes.created)

    importlib.invalidate_caches()
    papers.catalogue.cache_clear()
    paper = papers.get(request.id)
    paper_toml = next(template for template in templates if template.stem == "paper.toml")
    _render(paper_toml, request, values | _made_up_table(paper))
    record_ledger.record(paper)
    notebooks.refresh(ROOT / "notebooks" / request.id / "overview.py")


def _templates(request: Request) -> list[Path]:
    """Return the templates of the request's files, as paths within ``TEMPLATES``."""
    folders = ["paper"]
    if request.model:
        folders.append("studied")
    if request.new_model:
        folders.append("model")
    found = (path for folder in folders for path in (TEMPLATES / folder).rglob("*.jinja"))
    return [path.relative_to(TEMPLATES) for path in found]


def _target(template: Path, request: Request) -> Path:
    path = Path(*template.parts[1:]).as_posix().removesuffix(".jinja")
    return ROOT / path.replace("ID", request.id).replace("MODEL", request.model or "")


def _outermost_new(template: Path, request: Request) -> Path:
    """Return the folder of a template's file that bears the new name, or else the file."""
    named = (folder for folder in template.parents if folder.name in ("ID", "MODEL"))
    return _target(next(named, template), request)


def _example(request: Request) -> str:
    """Return the folder of ``examples`` that suits the request."""
    if request.model is None:
        return "no-model"
    if request.new_model:
        return "new-model"
    return request.model if (TEMPLATES / "examples" / request.model).is_dir() else "borrowed"


def _values(request: Request) -> dict[str, object]:
    """Return what the templates fill in. The printed table has to wait until the paper can run."""
    values = vars(request) | {
        "label": f"{request.author} ({request.year})",
        "chapter": max(paper.chapter for paper in papers.catalogue()) + 1,
        "borrowed": _example(request) == "borrowed",
        "maximises": request.model == "flowshop",
        "printed_method": "0",
        "printed_simple_policy": "0",
    }
    if request.model:
        from prodmaint.papers._studied import studied  # It loads every model.

        values["stream"] = max(paper.subject.stream for paper in studied().values()) + 1
    if request.model in MODELS:
        values["first_paper"] = MODELS[request.model].paper
    return values


def _made_up_table(paper: papers.Paper) -> dict[str, str]:
    """Make up a Table 1 in which one value is ours, and the other is not."""
    computed = {claim.id: claim.computed for claim in paper.recompute()}
    return {
        "printed_method": f"{computed[f'{paper.id}.table1.method']:.2f}",
        "printed_simple_policy": f"{_MISPRINT * computed[f'{paper.id}.table1.simple_policy']:.2f}",
    }


def _render(template: Path, request: Request, values: dict[str, object]) -> None:
    examples = TEMPLATES / "examples"
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([TEMPLATES, examples, examples / _example(request)]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    target = _target(template, request)
    target.parent.mkdir(parents=True, exist_ok=True)
    text = environment.get_template(template.as_posix()).render(values)
    target.write_text(text, encoding="utf-8")


def _list_in_contents(request: Request, changes: Changes) -> None:
    """Put the chapter after that of the last paper, and its sections."""
    path = ROOT / "_toc.yml"
    text = path.read_text(encoding="utf-8")
    chapter = re.compile(r"^( *)- file: notebooks/\w+/overview\n(?:\1 .*\n)*", re.M)
    if not (chapters := list(chapter.finditer(text))):
        raise ProdmaintError(
            "_toc.yml lists no paper's overview, after which the new one could go."
        )
    indent, end = chapters[-1][1], chapters[-1].end()
    changes.edit(path, f"{text[:end]}{indent}- file: notebooks/{request.id}/overview\n{text[end:]}")


def _list_as_a_model(request: Request, changes: Changes) -> None:
    path = PACKAGE / "_base" / "models.py"
    text = path.read_text(encoding="utf-8")
    if not (listing := re.search(r"^MODELS\b.*\{\n(?: .*\n)*", text, re.M)):
        raise ProdmaintError(
            f"{path.relative_to(ROOT)} has no MODELS to which a line can be added."
        )
    line = f'    "{request.model}": Model("{request.model}", "{request.id}"),\n'
    changes.edit(path, text[: listing.end()] + line + text[listing.end() :])


def _tidy(paths: list[Path]) -> None:
    """Sort the imports and break the lines, which depend on the new names, and lint."""
    for arguments in ["check", "--select", "I", "--fix"], ["format"], ["check"]:
        command = [sys.executable, "-m", "ruff", *arguments, "--no-cache", *paths]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        if done.returncode:
            raise ProdmaintError(f"ruff failed on the new files:\n{done.stdout}{done.stderr}")
