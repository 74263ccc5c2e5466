"""A hook of Hatchling that writes the commit into each wheel and sdist."""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CommitHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = TemporaryDirectory()
        if version == "editable":  # Such an install asks git whenever it runs.
            return
        sys.path.insert(0, str(Path(self.root, "src")))
        from prodmaint._base import provenance

        if revision := provenance.revision():
            stamp = Path(self._folder.name, provenance.STAMP.name)
            stamp.write_text(json.dumps(revision._asdict()) + "\n", encoding="utf-8")
            target = provenance.STAMP.relative_to(Path(self.root).resolve())
            build_data["force_include"][str(stamp)] = target.as_posix()

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()
