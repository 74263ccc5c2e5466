"""Each numbered equation of a notebook, and the function that implements it.

A notebook lists these in a table, with rows such as ``| (A), (B) | [`name`](FILE.py#name) |``.
"""

import ast
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

TAG = re.compile(r"\\tag\{(.+?)\}")
NUMBER = re.compile(r"\((\w+′?)\)")
ROW = re.compile(r"^\| (\([^|]*\)) \| \[`", re.M)
SOURCE_LINK = re.compile(r"\]\(([\w./]+\.py)#([\w.]+)\)")


@cache
def definitions(file: Path) -> dict[str, int]:
    """Return the line of each function, class and method in a file."""
    found = {}

    def visit(body: list[ast.stmt], prefix: str) -> None:
        for node in body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                found[prefix + node.name] = node.lineno
            if isinstance(node, ast.ClassDef):
                visit(node.body, f"{node.name}.")

    if file.is_file():
        visit(ast.parse(file.read_text(encoding="utf-8")).body, "")
    return found


def faults(markdown: str, folder: Path) -> Iterator[str]:
    """Yield each equation without code, and each link to code that is not there."""
    tags = TAG.findall(markdown)
    listed = [number for cell in ROW.findall(markdown) for number in NUMBER.findall(cell)]
    for number in dict.fromkeys(tags + listed):
        if tags.count(number) != 1 or listed.count(number) != 1:
            yield f"Eq. ({number}) must stand once on the page, and once in its table of code"
    for file, name in SOURCE_LINK.findall(markdown):
        if name not in definitions((folder / file).resolve()):
            yield f"{file} defines no {name}"
