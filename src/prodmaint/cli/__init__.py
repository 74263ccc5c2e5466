"""The ``prodmaint`` command. Each command imports its model only when it runs."""

import sys

import typer

from prodmaint import ProdmaintError, __version__
from prodmaint.cli._cite import cite
from prodmaint.cli._verify import verify

__all__ = ["main"]

_app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
_app.command()(verify)
_app.command()(cite)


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
    try:
        _app(prog_name="prodmaint")
    except ProdmaintError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
