"""No cell runs with a parameter out of range, in whatever order the cells reach the kernel."""

import json
import os
import subprocess
import sys

import pytest

KERNEL = """
import json, sys
from IPython.core.interactiveshell import InteractiveShell

for cell in json.loads(sys.argv[1]):
    InteractiveShell.instance().run_cell(cell)
"""
CHECK = """
from prodmaint.notebook import Number, Page
page = Page(globals(), size=Number(2, 0, 5), runs=Number(1, 1, 9))
"""
GOOD, LATER = "size = 2\nruns = 1", "print('ran with', size, runs)"
BAD_SIZE = "Error: size is 6, but must be a number from 0 to 5."
SET_SIZE = "Not run: first set size to a number from 0 to 5."
SET_RUNS = "Not run: first set runs to a number from 1 to 9."
CASES = {
    "the check is skipped after a good run": (
        [GOOD, CHECK, LATER, "size = 6\nruns = 1", LATER, LATER, GOOD, LATER],
        ["ran with 2 1", SET_SIZE, SET_SIZE, "ran with 2 1"],
    ),
    "only the first of two is mended": (
        ["size = 6\nruns = 0", CHECK, "size = 3", LATER, "runs = 4", LATER],
        [BAD_SIZE, SET_RUNS, "ran with 3 4"],
    ),
    "a mended value is spoilt again": (
        ["size = 6\nruns = 1", CHECK, GOOD, LATER, "size += 4", LATER, "size, runs = 1, 0", LATER],
        [BAD_SIZE, "ran with 2 1", SET_SIZE, SET_RUNS],
    ),
    "a later cell sets another parameter": (
        ["size = 6\nruns = 1", CHECK, f"runs = 2\n{LATER}", f"%time {LATER}"],
        [BAD_SIZE, SET_SIZE, SET_SIZE],
    ),
    "the range is widened": (
        ["size = 6\nruns = 1", CHECK, CHECK, CHECK.replace("0, 5", "0, 7"), LATER],
        [BAD_SIZE, BAD_SIZE, "ran with 6 1"],
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_no_cell_runs_with_a_value_out_of_range(case, tmp_path):
    cells, shown = CASES[case]
    done = subprocess.run(
        [sys.executable, "-c", KERNEL, json.dumps(cells)],
        env=os.environ | {"IPYTHONDIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.stdout.splitlines() == shown
