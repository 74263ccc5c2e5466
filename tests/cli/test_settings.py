"""Settings files, and the folders that repeat a run."""

import json
import os
import shutil
from pathlib import Path

import pandas as pd
import pytest

from prodmaint import ProdmaintError
from prodmaint.cli import _saved

RELEASE = Path(__file__).parents[1] / "release"
LINES = json.loads((RELEASE / "0.6.0/commands.json").read_text())
PART = "[command.interval]\nshape = 2\nscale = 100\npm-cost = 10\nfailure-cost = 40\n"
PARTS = "component,shape,scale,pm_cost,failure_cost\npump,2,100,10,40\n"


def numbers(done):
    """Return the JSON without the sentences that name files."""
    assert done.returncode == 0, done.stderr
    return {k: v for k, v in json.loads(done.stdout).items() if k not in ("reading", "warnings")}


def files(folder):
    found = filter(Path.is_file, Path(folder).rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


class TestAFile:
    def test_of_format_1_gives_what_the_typed_flags_gave(self, run):
        done = run(f"opportunistic --settings '{RELEASE}/settings-1/plant.toml'")
        then = json.loads((RELEASE / "0.6.0/opportunistic-dated/result.json").read_text())
        assert numbers(done)["objective"] == pytest.approx(then["objective"])
        assert "2026-05-01" in done.stdout

    def test_serves_a_command_without_a_calendar_too(self, run):
        done = run(f"interval --settings '{RELEASE}/settings-1/plant.toml'")
        typed = "--shape 2 --scale 100 --pm-cost 10 --failure-cost 40 --time-unit hours"
        assert done.stdout == run(f"interval {typed} --repair minimal").stdout != ""

    @pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
    def test_from_notepad_loses_to_the_command_line(self, run, encoding):
        Path("s.toml").write_text(f"# Kühler\n{PART}", encoding, newline="\r\n")
        typed = run("interval --shape 2 --scale 100 --pm-cost 3 --failure-cost 40 --json")
        assert numbers(run("interval --settings s.toml --pm-cost 3 --json")) == numbers(typed)

    def test_gives_up_its_lifetime_for_a_typed_fit_and_the_reverse(self, run):
        Path("s.toml").write_text('[command.lot-sizing]\nlifetime = "gamma"\nshape = 5\nscale = 9')
        Path("t.toml").write_text('[command.lot-sizing]\nfit = "gone.csv"')
        line = "lot-sizing a.csv b.csv --capacity 9 --pm-cost 1 --repair-cost 9 --pm-capacity 0"
        line += " --repair-capacity 0 --json"
        tables = {"a": "item,setup_cost,holding_cost\nA,10,1", "b": "period,A\n1,2"}
        for flags in "s.toml --fit c.csv", "t.toml --shape 2 --scale 3":
            done = run(f"{line} --settings {flags}", **tables, c="shape,scale\n2,3")
            assert numbers(done)["objective"] == pytest.approx(10 + 1 + 9 * (1 / 3) ** 2)

    @pytest.mark.parametrize(
        ("text", "message"),
        [
            (f"{PART}repiar = 1", "repiar is no flag or table of interval. Did you mean repair?"),
            (f"{PART}settings = 'a'", "settings is no flag"),
            (f"{PART}pm_cost = 1", "pm_cost is set twice"),
            (f"{PART}every = '5'", "every is '5', but must be a number"),
            (f"{PART}every = true", "every is True, but must be a number"),
            (f"{PART}every = -5", "every is -5"),
            (f"{PART}force = 1", "force is 1, but must be true or false"),
            (f"{PART}repair = ['minimal']", "but must be one of 'renewal', 'minimal'"),
            (f"{PART}column = {{a = 'b'}}", "but must be text in quotes"),
            (f'{PART}costs = "data\\new.csv"', "needs single quotes"),
            (f'{PART}costs = "C:\\Users"', "needs single quotes"),
            (f"{PART}repair = minimal", "not TOML. Invalid value (at line 6"),
            (f"time-unti = 'days'\n{PART}", "Did you mean time-unit?"),
            ("pm-cost = 3", "goes under [command.interval]"),
            ("[command.intervall]", "[command.intervall] is not one of fit, interval"),
            ("[command.fit]", "it has no [command.interval]"),
            ("", "it has no [command.interval]"),
            ("command = 'interval'", "must head tables"),
            (f"format = 2\n{PART}", "its format is 2"),
        ],
    )
    def test_with_a_fault_is_named(self, run, text, message):
        Path("s.toml").write_text(text, "cp1252")
        done = run("interval --settings s.toml")
        assert done.returncode == 2 and done.stderr.startswith("Error: s.toml: ")
        assert message in done.stderr


@pytest.mark.slow
class TestASavedFolder:
    def repeats(self, run, line):
        """Save a run that is made in the folder ``plant``, and repeat it once that is gone."""
        first = numbers(run(f"{line} --json --out answer"))
        os.chdir("..")
        Path("plant/answer").rename("moved here")
        shutil.rmtree("plant")
        again = run(f"{line.split()[0]} --settings 'moved here/settings.toml' --json")
        assert numbers(again) == first

    @pytest.mark.parametrize(
        "name", ["fit", "lot-sizing", "flowshop-dated", "single-machine-dated", "window-dated"]
    )
    def test_repeats_the_run(self, run, name):
        for folder in "tables", "fit":
            shutil.copytree(RELEASE / "0.6.0" / folder, Path("plant", folder))
        os.chdir("plant")
        self.repeats(run, LINES[name])

    def test_repeats_a_run_on_sheets_and_a_pipe_with_hints(self, run):
        Path("plant").mkdir()
        os.chdir("plant")
        jobs = pd.DataFrame({"job": list("ABC"), "Zeit (min)": [3000, 2400, 60], "by": list("xxy")})
        with pd.ExcelWriter("our plant.xlsx") as book:
            jobs.to_excel(book, sheet_name="Week 1", index=False)
            jobs.head(1).to_excel(book, sheet_name="Week 0", index=False)
            parts = pd.read_csv(RELEASE / "0.6.0/tables/parts.csv")
            parts.to_excel(book, sheet_name="Parts", index=False)
        pipe, end = os.pipe()
        os.write(end, b"after_job,maintain\nA,belt\n")
        os.close(end)
        self.repeats(
            run,
            "opportunistic 'our plant.xlsx:Parts' 'our plant.xlsx:Week 1' --downtime-cost 10 "
            f"--pm-duration 2 --column duration=Zeit --where by=x --time-unit hours "
            f"--plan /dev/fd/{pipe}",
        )
        os.close(pipe)
        assert files("moved here/inputs").keys() == {"our plant.xlsx", "plan", ".run.json"}

    def test_replaces_only_its_own_files_and_no_input(self, run):
        Path("inputs").mkdir()
        mine = {"settings.toml": b"# Mine", "inputs/a.csv": b"mine"}
        for name, content in mine.items():
            Path(name).write_bytes(content)
        for table in PARTS, PARTS.replace("40", "50"):
            done = run("interval a.csv --out . --force", a=table)
            assert "This run's settings are in settings-2.toml" in done.stderr
            assert Path("inputs/a-2.csv").read_text() == table
        saved = Path("settings-2.toml").read_text()
        assert saved == 'format = 1\n\n[command.interval]\ncomponents = "inputs/a-2.csv"\n'

        assert run("interval --settings settings-2.toml --every 9 --out . --force").returncode == 0
        assert Path("settings-2.toml").read_text() == saved
        assert _saved.load(Path()).settings == {"components": "inputs/a-2.csv", "every": 9}
        assert files(".").items() >= mine.items()

    def test_is_not_begun_if_a_part_cannot_be_saved(self, run):
        Path("answer").mkdir()
        Path("answer/inputs").write_text("mine")
        done = run("interval a.csv --out answer --force", a=PARTS)
        assert done.returncode == 2 and "inputs: not a folder" in done.stderr
        assert files("answer") == {"inputs": b"mine"}

    def test_that_was_written_can_be_edited_planned_and_loaded(self, run):
        folder, jobs = Path("next"), pd.DataFrame({"job": ["A"], "M": [4.0]})
        _saved.write(folder, "flowshop", {"jobs": jobs, "objective": "makespan"}, force=False)
        (folder / "inputs/jobs.csv").write_text("job,M\nA,4\nrush,3\n")
        before = files(folder)
        done = run("flowshop --settings next/settings.toml --out next --json")
        assert numbers(done)["objective"] == 7 and "Warning" not in done.stderr
        assert files(folder).items() >= before.items()
        assert [job.name for job in _saved.load(folder).problem.jobs] == ["A", "rush"]
        (folder / "inputs/jobs.csv").write_text("job,M\nA,4\n")
        with pytest.raises(ProdmaintError, match="has been changed since the plan was made"):
            _saved.load(folder)

    def test_of_format_1_opens(self):
        saved = _saved.load(RELEASE / "settings-1/saved")
        assert (saved.command, saved.settings["objective"]) == ("flowshop", "makespan")
        assert [job.name for job in saved.problem.jobs] == ["A", "B"]
