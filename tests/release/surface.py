"""Describe what a program may rely on. Run under a release, this writes that release's pin."""

import dataclasses
import enum
import importlib
import inspect
import json
import pkgutil
import re
import typing

import typer

import prodmaint
from prodmaint import cli, papers

EMPTY = inspect.Parameter.empty


def parameters(thing):
    """Return each parameter's name, kind and default."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, None if p.default is EMPTY else shown(p.default)] for p in found]


def shown(default):
    """A function's address differs from run to run, so a pin with it would never hold."""
    return re.sub(r" at 0x\w+", "", repr(default))


def members(kind):
    if issubclass(kind, enum.Enum):
        return {each.name: [] for each in kind}
    ours = [base for base in kind.__mro__ if base.__module__.startswith("prodmaint")]
    names = {name for base in ours for name in vars(base)}
    names |= {f.name for f in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else set()
    return {n: parameters(getattr(kind, n, None)) for n in sorted(names) if n[0] != "_"}


def names():
    """Return the parameters of every public module, function, class and member, by its path."""
    found = {}
    paths = [each.name for each in pkgutil.walk_packages(prodmaint.__path__, "prodmaint.")]
    for path in ["prodmaint", *(path for path in paths if "._" not in path)]:
        module, found[path] = importlib.import_module(path), []
        for name in getattr(module, "__all__", []):
            thing = getattr(module, name)
            plain = inspect.isclass(thing) and issubclass(thing, enum.Enum)
            found[f"{path}.{name}"] = [] if plain else parameters(thing)
            if inspect.isclass(thing):
                found |= {f"{path}.{name}.{m}": own for m, own in members(thing).items()}
    return found


def options(hint):
    if typing.get_origin(hint) is typing.Literal:
        return list(typing.get_args(hint))
    return [option for each in typing.get_args(hint) for option in options(each)]


def flags():
    """Return the default and the choices of each command's arguments, by position, and flags."""
    found = {}
    for name, command in typer.main.get_command(cli._app).commands.items():
        hints = typing.get_type_hints(inspect.unwrap(command.callback))
        for position, each in enumerate(command.params):
            words = [w for w in (*each.opts, *each.secondary_opts) if re.match("--", w)]
            default = "required" if each.required else repr(each.default)
            choices = sorted(options(hints[each.name]))
            found |= {f"{name} {word}": [default, choices] for word in words or [position]}
    return found


def claim_ids():
    return [claim.id for paper in papers.catalogue() for claim in paper.recorded()]


def result_ids():
    return [result.id for paper in papers.catalogue() for result in paper.results()]


def finding_ids():
    return list(papers.findings.recorded())


if __name__ == "__main__":
    for kind, entries in {"names": names(), "flags": flags()}.items():
        for key, value in entries.items():
            print(json.dumps([kind, key, value]))
    print(json.dumps(["claims", "ids", claim_ids()]))
    print(json.dumps(["claims", "results", result_ids()]))
    print(json.dumps(["claims", "findings", finding_ids()]))
