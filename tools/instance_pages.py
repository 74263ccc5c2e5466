"""A Sphinx extension that lists the instance library, and puts its files beside the pages."""

import json
import zipfile
from collections.abc import Iterable, Sequence
from importlib.metadata import distribution
from pathlib import Path

from jinja2 import StrictUndefined, Template
from sphinx.application import Sphinx

from prodmaint import instances
from prodmaint._base import provenance
from prodmaint._base.models import PACKAGES
from prodmaint._show.columns import two_decimals
from prodmaint._show.words import markdown as escaped
from prodmaint.papers import book_entry
from tools import links
from tools.ledger_pages import LedgerDirective, table_lines

# The key under which a page notes the commands whose instances it has listed.
_LISTED = "listed_instances"


class Instances(LedgerDirective):
    """The records of one model's instances."""

    required_arguments = 1

    def markdown(self) -> list[str]:
        command = self.arguments[0]
        self.env.temp_data.setdefault(_LISTED, set()).add(command)
        return _records(instances.catalogue(command))


class OtherInstances(LedgerDirective):
    """A section for each model that has instances, and none written for it higher on the page."""

    def markdown(self) -> list[str]:
        lines = []
        for command in PACKAGES:
            chosen = instances.catalogue(command)
            if chosen and command not in self.env.temp_data.get(_LISTED, ()):
                lines += [f"### `{command}`", "", *_records(chosen), ""]
        return lines


def _records(chosen: Sequence[instances.Instance]) -> list[str]:
    if not chosen:
        return ["This model has no instances."]
    columns = {
        "Instance": [
            f'<a download href="../data/instances/{instance.name}.zip">{instance.name}</a>'
            for instance in chosen
        ],
        "Best known": [two_decimals(instance.best) for instance in chosen],
        "Best policy": [two_decimals(instance.best_policy) for instance in chosen],
        "Bound": list(map(_bound, chosen)),
        "Statistical bound": [two_decimals(instance.statistical_bound) for instance in chosen],
        "Paper's method": [two_decimals(instance.published) or "no plan" for instance in chosen],
        "Allowance": [two_decimals(instance.allowance) or "no plan" for instance in chosen],
    }
    proved = sum(instance.proved for instance in chosen)
    tally = f"Proved best: {proved or 'none'} of {len(chosen)} plans."
    shown = {title: cells for title, cells in columns.items() if any(cells)}
    header, _, *rows = table_lines(shown, zip(*shown.values(), strict=True))
    rule = "|".join("---" if title == "Instance" else "--:" for title in shown)
    return [header, f"|{rule}|", *rows, "", tally, "", *_credits(chosen)]


def _credits(chosen: Sequence[instances.Instance]) -> list[str]:
    """List how the plans and the policies were found, each way with its instances."""
    by_origin: dict[str, list[str]] = {}
    for each in chosen:
        plan = _origin(f"Plans of {each.found_by}", each.method, each.seconds, each.seed)
        by_origin.setdefault(plan, []).append(each.name.removeprefix(f"{each.model}-"))
    for each in chosen:
        if each.best_policy is not None:
            policy = _origin("Policies", each.policy_method, each.policy_seconds, each.policy_seed)
            by_origin.setdefault(policy, []).append(each.name.removeprefix(f"{each.model}-"))
    lines = [f"- {escaped(origin)}: {', '.join(names)}." for origin, names in by_origin.items()]
    return ["```{dropdown} How they were found", *lines, "```"]


def _origin(subject: str, method: str | None, seconds: float | None, seed: int | None) -> str:
    details = [method] if method else []
    if seconds is not None:
        details.append(f"{seconds:g} s")
    if seed is not None:
        details.append(f"seed {seed}")
    return f"{subject} ({', '.join(details)})" if details else subject


def _bound(instance: instances.Instance) -> str:
    if instance.proved:
        return "proved"
    if instance.bound is not None and instance.bound == instance.best_policy:
        return "policy proved"
    return two_decimals(instance.bound)


def _readme() -> str:
    text = Path(__file__).with_name("instances_readme.md").read_text(encoding="utf-8")
    template = Template(text, undefined=StrictUndefined, keep_trailing_newline=True)
    address = links.book_address()
    return template.render(
        label=provenance.label(),
        digest=provenance.digest(),
        address=address,
        entry=book_entry(address),
    )


def _archive(path: Path, chosen: Iterable[instances.Instance], listed: dict[str, object]) -> None:
    """Write a folder for each instance, with its entry of the catalogue beside its tables."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for each in chosen:
            entry = json.dumps(listed[each.name], indent=1).encode()
            for name, content in (each.files() | {"instance.json": entry}).items():
                archive.writestr(f"{each.name}/{name}", content)


def _write(app: Sphinx, error: Exception | None) -> None:
    if error is not None:
        return
    (folder := Path(app.outdir, "data/instances")).mkdir(parents=True, exist_ok=True)
    folder.with_suffix(".json").write_text(text := instances.catalogue_json(), encoding="utf-8")
    listed = {entry["name"]: entry for entry in json.loads(text)["instances"]}
    _archive(folder.with_suffix(".zip"), instances.catalogue(), listed)
    with zipfile.ZipFile(folder.with_suffix(".zip"), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.md", _readme())
        archive.writestr("LICENSE", distribution("prodmaint").read_text("licenses/LICENSE"))
    for each in instances.catalogue():
        _archive(folder / f"{each.name}.zip", [each], listed)


def setup(app: Sphinx) -> dict[str, object]:
    app.add_directive("instances", Instances)
    app.add_directive("other-instances", OtherInstances)
    app.connect("build-finished", _write)
    return {"parallel_read_safe": True}
