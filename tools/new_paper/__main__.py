"""Write a new paper, and say what to edit next. Call it as `make paper`."""

import argparse
import signal
import sys

from prodmaint import ProdmaintError
from tools.links import ROOT
from tools.new_paper.changes import Changes
from tools.new_paper.request import Request, checked


def _next_steps(request: Request) -> list[str]:
    folder = f"src/prodmaint/papers/{request.id}"
    steps = [
        f"In {folder}, put the reference in citation.bib and the printed values in paper.toml."
    ]
    if request.new_model:
        steps.append(
            f"Write the model in src/prodmaint/{request.model}, and follow it in the other new "
            f"files. `prodmaint example {request.model} DIR` tries its command."
        )
    steps += [
        "Build the paper's example in _example.py, and its method in _method.py.",
        "List what it prints in _claims.py, and what it concludes in results.toml.",
        f"Run `make ledger PAPER={request.id}`, and read the verdicts with "
        f"`make verify PAPER={request.id}`.",
        f"Write notebooks/{request.id}/overview.py, citing the authors as citation.bib has them. "
        f"Run `make notebooks NB=notebooks/{request.id}`, and then `make book`.",
    ]
    if request.model:
        steps.append(
            f"To give it rows in our studies, run `make studies PAPER={request.id}`, and then "
            "`make notebooks NB=notebooks/guide` for the chapters that show them."
        )
    return steps


def _report(request: Request, changes: Changes) -> str:
    lines = [f"Wrote {path.relative_to(ROOT)}" for path in changes.created]
    lines += [f"Added a line to {path.relative_to(ROOT)}" for path in changes.edited]
    lines += ["", f"{request.id} works as it is, but everything in it is made up. Next:"]
    lines += [f"{number}. {step}" for number, step in enumerate(_next_steps(request), start=1)]
    return "\n".join([*lines, "book/paper-folder.md explains each file and key.", ""])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for flag in "--id", "--model", "--new-model":
        parser.add_argument(flag, default="")
    arguments = parser.parse_args()
    # Being ended, or losing the terminal, then undoes the changes as Ctrl-C does.
    for ending in signal.SIGTERM, signal.SIGHUP:
        signal.signal(ending, signal.default_int_handler)
    try:
        request = checked(arguments.id, arguments.model, arguments.new_model)
        from tools.new_paper.writing import write  # It is slow to import.

        with Changes() as changes:
            write(request, changes)
    except ProdmaintError as error:
        cause = str(error)
    except KeyboardInterrupt:
        cause = "Interrupted."
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
    else:
        sys.stdout.write(_report(request, changes))
        return 0
    print(f"Error: {cause}\nNothing was changed.", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
