"""Changes to the project's files, which are all undone if one step fails."""

import shutil
from pathlib import Path
from typing import Self

from prodmaint import ProdmaintError
from tools.links import ROOT


class Changes:
    def __init__(self) -> None:
        self.created: list[Path] = []
        """The new folders, and the new files in folders that were there."""
        self.edited: dict[Path, bytes] = {}
        """What each edited file held before."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure is None:
            return
        for path, content in self.edited.items():
            path.write_bytes(content)
        for path in self.created:
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)

    def claim(self, paths: list[Path]) -> None:
        """Take these files and folders as ours to write, provided that none of them exists."""
        for path in paths:
            if path.exists() or path.is_symlink():
                raise ProdmaintError(f"{path.relative_to(ROOT)} exists, and is never replaced.")
        self.created += paths

    def edit(self, path: Path, text: str) -> None:
        self.edited.setdefault(path, path.read_bytes())
        path.write_text(text, encoding="utf-8")
