"""A Sphinx extension that lists the instance library, and puts its files beside the pages."""

import json
import zipfile
from collections.abc import Iterable
from pathlib import Path

from sphinx.application import Sphinx

from prodmaint import instances
from prodmaint._show.columns import two_decimals
from prodmaint._show.words import markdown as escaped
from tools.ledger_pages import LedgerDirective, table_lines


class Instances(LedgerDirective):
    """The records of one model's instances."""

    required_arguments = 1

    def markdown(self) -> list[str]:
        own = instances.catalogue(self.arguments[0])
        finders = {each.found_by for each in own}
        columns = {
            "Instance": [
                f'<a download href="../data/instances/{each.name}.zip">{each.name}</a>'
                for each in own
            ],
            "Best known": [two_decimals(each.best) for each in own],
            "Best policy": [two_decimals(each.best_policy) for each in own],
            "Bound": list(map(_bound, own)),
            "Paper's method": [two_decimals(each.published) or "no plan" for each in own],
            "Found by": [escaped(each.found_by) * (len(finders) > 1) for each in own],
        }
        shown = {title: cells for title, cells in columns.items() if any(cells)}
        header, _, *rows = table_lines(shown, zip(*shown.values(), strict=True))
        rule = "|".join("---" if title in ("Instance", "Found by") else "--:" for title in shown)
        tally = f"Proved best: {sum(each.proved for each in own) or 'none'} of {len(own)} plans."
        credit = f" All were found by {escaped(min(finders))}." * (len(finders) == 1)
        return [header, f"|{rule}|", *rows, tally + credit]


def _bound(instance: instances.Instance) -> str:
    if instance.proved:
        return "proved"
    if instance.bound is not None and instance.bound == instance.best_policy:
        return "policy proved"
    return two_decimals(instance.bound)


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
    for each in instances.catalogue():
        _archive(folder / f"{each.name}.zip", [each], listed)


def setup(app: Sphinx) -> dict[str, object]:
    app.add_directive("instances", Instances)
    app.connect("build-finished", _write)
    return {"parallel_read_safe": True}
