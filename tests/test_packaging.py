import tomllib
from pathlib import Path

import yaml
from packaging.requirements import Requirement

import prodmaint.papers
from tools import version

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_lock_pins_every_dependency_within_its_range():
    lines = (ROOT / "requirements.lock").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.lstrip().startswith("#")]
    assert "://" not in "".join(lines)
    extras = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
    for system, machine in ("linux", "x86_64"), ("darwin", "x86_64"), ("win32", "AMD64"):
        where = {"sys_platform": system, "platform_machine": machine}
        for wanted in applying(map(Requirement, PROJECT["dependencies"] + extras), where):
            own = [pin for pin in applying(pins, where) if pin.name == wanted.name]
            versions = [str(pin.specifier).removeprefix("==") for pin in own]
            assert versions and all(version in wanted.specifier for version in versions), wanted


def applying(requirements, where):
    return [each for each in requirements if not each.marker or each.marker.evaluate(where)]


def test_the_conda_environment_installs_the_same():
    python, _, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert python.removeprefix("python=") == PROJECT["requires-python"].removeprefix(">=")
    assert pip == {"pip": ["-r requirements.lock", "-e ."]}


def test_the_citation_file_names_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert {"cff-version", "message", "title", "authors"} <= citation.keys()
    assert (citation["version"], citation["license"]) == (prodmaint.__version__, PROJECT["license"])
    assert citation == version.citation(), "`make version` writes its version, date and DOI."
    assert citation["title"] in prodmaint.papers.cite("zhou2012.table6.proposed")
