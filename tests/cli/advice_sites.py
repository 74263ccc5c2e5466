"""Find every message in the source that names a flag, or guesses what was meant."""

import ast
import re
from pathlib import Path

import prodmaint

PACKAGE = Path(prodmaint.__file__).parent
PARTS = "_reader", "_show", "cli", "io"
ADVICE = re.compile(r"\s--[a-z]|^--[a-z-]+ [a-z]+ |[Dd]id you mean")
WRITERS = {"flag", "only_first", "_as_lives", "PERIOD_FLAG", "ways", "way", "example", "picks"}


def sites():
    """Yield the file and line of each, and its longest stretch of fixed words."""
    for path in sorted(path for part in PARTS for path in (PACKAGE / part).rglob("*.py")):
        tree = ast.parse(path.read_text("utf-8"))
        inner = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        inner |= {id(node) for call in _declarations(tree) for node in ast.walk(call)}
        for node in ast.walk(tree):
            if id(node) in inner or not isinstance(node, ast.JoinedStr | ast.Constant):
                continue
            parts = getattr(node, "values", [node])
            inner |= set(map(id, parts))
            texts = [p.value for p in parts if isinstance(p, ast.Constant)]
            texts = [text for text in texts if isinstance(text, str)]
            names = {getattr(n, "id", getattr(n, "attr", "")) for n in ast.walk(node)}
            if names & WRITERS or any(map(ADVICE.search, texts)):
                yield f"{path.relative_to(PACKAGE)}:{node.lineno}", max(texts, key=len, default="")


def _declarations(tree):
    """Return the calls that declare a flag or an argument, whose text is for --help."""
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in calls if getattr(call.func, "attr", "") in ("Option", "Argument")]
