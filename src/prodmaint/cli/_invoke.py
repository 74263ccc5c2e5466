"""Call a command that takes a settings file: from the command line, or for what it computes."""

import inspect
from collections.abc import Callable
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any

import typer

from prodmaint import InvalidInputError, ProdmaintError
from prodmaint.cli import _settings
from prodmaint.cli._call import Call, Reached


def with_settings(name: str) -> Callable[..., None]:
    """Return a command with one flag more, whose file gives the defaults of all others."""
    command = _settings.command_named(name)
    parameters = dict(inspect.signature(command).parameters)
    takes_context = "context" in parameters

    def load(context: typer.Context, file: Path | None) -> Path | None:
        context.default_map = {} if file is None else _settings.read(file, name)
        return file

    def call(context: typer.Context, settings: Path | None, **flags: Any) -> None:
        sources = {flag: context.get_parameter_source(flag) for flag in flags}
        typed = {
            k: flags[k] for k, found in sources.items() if found and found.name == "COMMANDLINE"
        }
        given = _settings.merged(context.default_map or {}, typed)
        try:
            _invoke(Call(name, given, settings), **({"context": context} if takes_context else {}))
        except InvalidInputError as error:
            if error.owner or error.field not in given or error.field in typed:
                raise
            key = _settings.flags_of(name)[error.field].keys[0]
            fault = InvalidInputError(key, error.value, error.requirement)
            raise ProdmaintError(f"{settings}: {fault}") from None

    words = f"TOML with these flags and tables under [command.{name}]. Typed ones win."
    option = typer.Option(metavar="FILE", help=words, callback=load, is_eager=True)
    added = {"context": typer.Context, "settings": Annotated[Path | None, option]}
    for key, annotation in added.items():
        parameters.pop(key, None)
        parameters[key] = Parameter(
            key, Parameter.KEYWORD_ONLY, default=None, annotation=annotation
        )
    call.__doc__, call.__annotations__ = command.__doc__, command.__annotations__ | added
    call.__signature__ = inspect.Signature(list(parameters.values()))  # type: ignore[attr-defined]
    return call


def reached(call: Call) -> tuple[Any, ...]:
    """Run a model's command as far as ``call.stop_at``, and return what it has by then."""
    try:
        _invoke(call)
    except Reached as end:
        return end.args
    raise AssertionError(f"{call.command} did not stop at its {call.stop_at}.")


def _invoke(call: Call, **extras: Any) -> None:
    from prodmaint._reader.grid import recorded_in

    defaults = {name: flag.default for name, flag in _settings.flags_of(call.command).items()}
    with recorded_in(call.contents):
        _settings.command_named(call.command)(**{**defaults, **call.given}, call=call, **extras)
