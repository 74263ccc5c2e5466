"""Find every message in the source that names a flag."""

import ast
import re
from pathlib import Path

import prodmaint

PACKAGE = Path(prodmaint.__file__).parent
WRITERS = {"flag", "only_first", "_as_lives", "PERIOD_FLAG", "ways", "way", "example", "picks"}


def sites():
    """Yield the file and line of each, and its longest stretch of fixed words."""
    for path in sorted([*PACKAGE.glob("_reader/*.py"), *PACKAGE.glob("io/**/*.py")]):
        tree = ast.parse(path.read_text("utf-8"))
        inner = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        for node in ast.walk(tree):
            if id(node) in inner or not isinstance(node, ast.JoinedStr | ast.Constant):
                continue
            parts = getattr(node, "values", [node])
            inner |= set(map(id, parts))
            texts = [p.value for p in parts if isinstance(p, ast.Constant)]
            texts = [text for text in texts if isinstance(text, str)]
            names = {getattr(n, "id", getattr(n, "attr", "")) for n in ast.walk(node)}
            if names & WRITERS or any(re.search(r"\s--[a-z]", text) for text in texts):
                yield f"{path.relative_to(PACKAGE)}:{node.lineno}", max(texts, key=len, default="")
