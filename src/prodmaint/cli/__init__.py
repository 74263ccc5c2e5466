"""The ``prodmaint`` command. Each command imports its model only when it runs."""

import io
import sys
import warnings

import typer

from prodmaint import InvalidInputError, ProdmaintError, __version__
from prodmaint.cli import _signals
from prodmaint.cli._advance import advance
from prodmaint.cli._cite import cite
from prodmaint.cli._example import example
from prodmaint.cli._instances import instances, score
from prodmaint.cli._invoke import with_settings
from prodmaint.cli._parameters import answer_to as answer_to
from prodmaint.cli._settings import COMMANDS
from prodmaint.cli._streams import tell
from prodmaint.cli._study import study
from prodmaint.cli._verify import verify

__all__ = ["main"]

# Plain help, since loading Rich would take longer than all the rest of --help.
_app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in verify, cite, study, instances, score, example, advance:
    _app.command()(_command)
for _name in COMMANDS:
    _app.command(_name)(with_settings(_name))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"prodmaint {__version__}")
        raise typer.Exit


@_app.callback()
def _options(
    version: bool = typer.Option(
        False, "--version", callback=_print_version, is_eager=True, help="Print the version."
    ),
) -> None:
    """Plan production and preventive maintenance together."""


def main() -> None:
    """Run the command line. Bad input exits with 2 and a message, not a traceback."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # A console may lack a letter of a user's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings(), _signals.handled():
            warnings.showwarning = _show_warning
            _app(prog_name="prodmaint")
    except ProdmaintError as error:
        tell(f"Error: {_in_flags(error)}")
        sys.exit(2)


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    tell(f"Warning: {message}")


def _in_flags(error: ProdmaintError) -> str:
    """Name a setting as the user typed it: --pm-cost, where the library says pm_cost."""
    if not isinstance(error, InvalidInputError) or error.owner:
        return str(error)
    flag = "--" + error.field.replace("_", "-")
    if error.value is None:
        return f"{flag} must {error.requirement}."
    typed = any(word.partition("=")[0] == flag for word in sys.argv)
    return str(InvalidInputError(flag, error.value, error.requirement) if typed else error)
