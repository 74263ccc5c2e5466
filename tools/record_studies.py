"""Compute one paper's lines of each of our studies, and put them into the recorded tables.

The settings are the record's, and every other line stays as it is.
"""

import argparse
import csv
import io
import sys
from importlib import import_module
from pathlib import Path

from prodmaint import ProdmaintError, papers, studies
from prodmaint._base import stored
from prodmaint.papers import _recorded
from prodmaint.papers._catalogue import record_folder
from prodmaint.papers._studied import studied
from tools import front_picture, record_ledger


def record(paper: str, study: str, checkpoints: Path | None = None) -> int:
    """Record a paper's lines of one study, and return their number."""
    if papers.get(paper).id not in studied():
        raise ProdmaintError(f"{paper} is not in our studies, since its folder has no _subject.py.")
    outcome = import_module(f"prodmaint.papers.{study}._study").study_of(
        [studied()[paper]], **_recorded.settings(study), checkpoints=checkpoints, progress=True
    )
    folder = record_folder(study)
    tables = {name: text for name, text in outcome.files().items() if name.endswith(".csv")}
    files = {name: merged(folder / name, text, paper).encode() for name, text in tables.items()}
    settings = (folder / studies.SETTINGS_FILE).read_text(encoding="utf-8")
    if lines := sum(len(text.splitlines()) - 1 for text in tables.values()):
        files[studies.SETTINGS_FILE] = studies.with_maker(settings, paper).encode()
    stored.write_files(folder, files, force=True)
    return lines


def merged(path: Path, fresh: str, paper: str) -> str:
    """Return a recorded table with the fresh lines in place of the paper's, or else at its end."""
    header, *lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    columns = next(csv.reader([header]))
    reader = csv.DictReader(io.StringIO(fresh))
    if unknown := [name for name in reader.fieldnames if name not in columns]:
        raise ProdmaintError(
            f"{path} has no column {', '.join(unknown)}. A new column changes every line, so "
            "record the whole study anew, with `prodmaint study`."
        )
    new_lines = io.StringIO()
    csv.DictWriter(new_lines, columns, lineterminator="\n").writerows(reader)

    # A line starts with the paper's id, or with the name of one of its populations.
    starts = f"{paper},", f"{paper}."
    place = next((n for n, line in enumerate(lines) if line.startswith(starts)), len(lines))
    later = [line for line in lines[place:] if not line.startswith(starts)]
    return "".join([header, *lines[:place], new_lines.getvalue(), *later])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paper")
    parser.add_argument("--checkpoints", type=Path, help="A folder, for a run that can be resumed.")
    arguments = parser.parse_args()
    for study in papers.our_studies():
        if study in papers.recorded_studies():
            checkpoints = arguments.checkpoints / study if arguments.checkpoints else None
            lines = record(arguments.paper, study, checkpoints)
            print(f"{study}: recorded {lines} lines of {arguments.paper}", flush=True)
    front_picture.redraw()
    print(f"findings: recorded {len(record_ledger.record_findings())}")


if __name__ == "__main__":
    try:
        main()
    except ProdmaintError as error:
        sys.exit(f"Error: {error}")
