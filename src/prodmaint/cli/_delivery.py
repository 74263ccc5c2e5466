"""How a command prints and saves its answer."""

import shutil
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from prodmaint import ProdmaintError
from prodmaint._base import stored
from prodmaint.cli import _saved, _settings
from prodmaint.cli._flags import Output
from prodmaint.cli._streams import show, tell

if TYPE_CHECKING:
    from prodmaint.io import Answer


class Delivery:
    """Where an answer will go. It is made first, to refuse a bad folder before a long search."""

    def __init__(self, output: Output, main: str = "plan") -> None:
        from prodmaint._show.answer import file_names

        self._as_json, self._out, self._force = output.as_json, output.out, output.force
        self._call = output.call
        self.worded = not output.as_json or output.out is not None
        """Whether more than the JSON is wanted."""
        self._check([*file_names(main, work_list=main == "plan"), _saved.RECORD])

    def repeatable(self, answer: "Answer") -> "Answer":
        """Return an answer that saves the settings and the tables along with itself."""
        return replace(answer, _beside=partial(_saved.files_for, self._call))

    def send(self, answer: "Answer") -> None:
        """Save first, since whatever reads our output may stop before its end."""
        from prodmaint._show.answer import files_of

        self._check(files_of(answer))
        answer = self.repeatable(answer)
        on_terminal = sys.stdout is not None and sys.stdout.isatty()
        width = min(shutil.get_terminal_size().columns, 100) if on_terminal else None
        shown = answer.json() if self._as_json else answer.text(width) + "\n"
        try:
            saved = [] if self._out is None else answer.save(self._out, force=self._force)
        except (ProdmaintError, KeyboardInterrupt):
            show(shown)  # A full disk or Ctrl-C must not cost the search its answer too.
            raise
        show(shown)
        if self._out is not None:
            names = (path.relative_to(self._out).as_posix() for path in saved)
            tell(f"Saved in {self._out}: {', '.join(n for n in names if n != _saved.RECORD)}.")

    def _check(self, names: list[str]) -> None:
        if self._out is None:
            return
        flags = _settings.flags_of(self._call.command)
        sources = [value for name, value in self._call.given.items() if flags[name].is_table]
        # A source may end in :Sheet.
        paths = [path for s in sources if isinstance(s, str) for path in (s, s.rpartition(":")[0])]
        if self._call.file is not None:
            paths.append(str(self._call.file))
        inputs = {Path(path).resolve() for path in paths}
        for path in (self._out / name for name in names):
            if path.resolve() in inputs:
                raise ProdmaintError(
                    f"{path} is an input, and is never replaced. Choose another --out."
                )
        stored.check_free(self._out, names, self._force)
