"""Each guard of `make test` is shown a fault, through its own make target, and must go red."""

import gc
import json
import math
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from prodmaint import papers
from tools import notebooks, pairs, sweep

pytestmark = pytest.mark.slow

SOURCE = """# %% tags=["parameters"]
size = 2  # a number from 0 to 5

# %%
from prodmaint.notebook import Number, Page

page = Page(globals(), size=Number(2, 0, 5))

# %%
import pathlib

print(size * 21 / int(pathlib.Path({divisor!r}).read_text()))
"""


@pytest.fixture(scope="module")
def sound_pair(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pair")
    (folder / "divisor").write_text("1")
    (folder / "demo.py").write_text(SOURCE.format(divisor=str(folder / "divisor")))
    notebooks.refresh(folder / "demo.py")
    return folder


@pytest.fixture
def pair(sound_pair, tmp_path):
    """A sound pair, whose result depends on a file outside it as a real one's does on src/."""
    (sound_pair / "divisor").write_text("1")
    for name in ("demo.py", "demo.ipynb"):
        shutil.copy(sound_pair / name, tmp_path)
    return tmp_path


def test_make_test_runs_every_guard(make):
    everything = make("-n", "test").stdout
    for target in ("lint", "types", "pairs", "verify", "pytest", "nbval", "sweep-part", "book"):
        assert set(make("-n", target).stdout.splitlines()) <= set(everything.splitlines())
    assert "--all -W -n" in everything


def test_a_run_leaves_no_folder_to_the_garbage_collector(pair, recwarn):
    notebooks.execute(pair / "demo.py", pair / "run.ipynb", {})
    gc.collect()
    assert [each for each in recwarn if "TemporaryDirectory" in str(each.message)] == []


def test_a_sound_pair_passes(make, pair):
    done = make("pairs", "nbval", f"NB={pair}", "JOBS=0")
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(("divisor", "symptom"), [("0", "ZeroDivisionError"), ("2", "21.0")])
def test_a_notebook_that_raises_or_has_a_stale_output_fails(
    make, sound_pair, pair, divisor, symptom
):
    (sound_pair / "divisor").write_text(divisor)
    done = make("nbval", f"NB={pair}", "JOBS=0")
    assert done.returncode != 0 and symptom in done.stdout


def test_a_run_that_raises_fails_and_keeps_the_committed_outputs(make, sound_pair, pair):
    (sound_pair / "divisor").write_text("0")
    done = make("notebooks", f"NB={pair}")
    assert done.returncode != 0 and "ZeroDivisionError" in done.stdout
    assert (pair / "demo.ipynb").read_bytes() == (sound_pair / "demo.ipynb").read_bytes()


def test_a_kernel_that_dies_ends_the_run(pair):
    source = pair / "demo.py"
    source.write_text(source.read_text() + "\n# %%\n__import__('os')._exit(1)\n")
    with pytest.raises(pairs.NotebookError, match="its kernel died"):
        notebooks.execute(source, pair / "run.ipynb", {})


def test_a_pair_out_of_step_fails(make, pair):
    source = pair / "demo.py"
    source.write_text(source.read_text().replace("21", "22"))
    done = make("pairs", f"NB={pair}")
    assert done.returncode != 0 and "out of step" in done.stdout


def test_a_misspelt_parameter_fails(make, pair):
    done = make("run", f"NB={pair}/demo", f"ARGS=-p sise 3 --out {pair}/runs")
    assert done.returncode != 0 and "no parameter 'sise'. It takes: size." in done.stdout
    assert not (pair / "runs").exists()


def test_a_value_out_of_range_stops_at_once_with_one_line(make, pair):
    done = make("-s", "run", f"NB={pair}/demo", f"ARGS=-p size 6 --out {pair}/runs")
    line, _from_make = done.stdout.splitlines()
    assert line == f"Error: {pair}/demo.py: size is 6, but must be a number from 0 to 5."


def test_a_run_does_not_overwrite_the_pair(make, sound_pair, pair):
    done = make("run", f"NB={pair}/demo", f"ARGS=--out {pair.parent}")
    assert done.returncode != 0 and "would overwrite" in done.stdout
    assert (pair / "demo.ipynb").read_bytes() == (sound_pair / "demo.ipynb").read_bytes()


def test_the_sweep_finds_a_crash_at_an_end_of_a_range(make, pair):
    source = pair / "demo.py"
    source.write_text(source.read_text().replace("size * 21", "21 / size"))
    done = make("sweep", f"NB={pair}", f"ARGS=--out {pair}/runs")
    assert done.returncode != 0 and "2 of 3 runs ended well" in done.stdout
    assert "{'size': 0}" in next(line for line in done.stdout.splitlines() if "FAILED" in line)


@pytest.mark.parametrize("words", ["The best interval is inf hours.", "It saves nan %."])
def test_the_sweep_finds_a_sentence_without_a_number(words):
    said = nbformat.v4.new_output("display_data", data={"text/markdown": words})
    cells = [nbformat.v4.new_code_cell(outputs=[said]), nbformat.v4.new_markdown_cell(r"$\infty$")]
    assert len(list(sweep.symptoms(nbformat.v4.new_notebook(cells=cells)))) == 1


def test_the_sweep_tries_every_range_at_its_ends_and_never_beyond():
    for source in pairs.sources([Path("notebooks")]):
        runs = list(sweep.runs(source, mixed=5, seed=0))
        for name, allowed in pairs.page(source).ranges.items():
            values = [run.parameters.get(name, allowed.usual) for run in runs] + [allowed.usual]
            assert all(value in allowed for value in values), (source, name)
            flat = [each for v in values for each in (v if isinstance(v, list) else [v])]
            ends = getattr(allowed, "options", None) or [
                getattr(allowed, end, None) for end in ("low", "high")
            ]
            assert set(ends) - {math.inf} <= set(flat), (source, name)


@pytest.mark.parametrize(
    ("old", "new", "symptom"),
    [
        ("from 0 to 5", "from 0 to 9", "must end with its range"),
        ("size = 2 ", "size = 3 ", "size is not 2"),
        ("size = 2 ", "size = 7 ", "size is 7"),
        ("size = 2 ", "other = 1\nsize = 2 ", "gives other no range"),
    ],
)
def test_a_range_that_does_not_fit_its_parameter_is_caught(pair, old, new, symptom):
    source = pair / "demo.py"
    source.write_text(source.read_text().replace(old, new))
    assert any(symptom in fault for fault in pairs.faults(source))


@pytest.mark.parametrize(
    ("markdown", "symptom"),
    [
        ("It costs {glue:text}`cost`.", "raw text"),
        ("```{note}\nCareful.\n```", "raw text"),
        ("See [the model](model).", "must name an .ipynb"),
        ("See [the model](model.ipynb).", "that exists"),
        (r"$$ x = 1 \tag{A} $$", "once in its table of code"),
        ("| (A) | [`f`](demo.py#f) |", "defines no f"),
        ("As [Nobody (1900)](#References) shows.", "in no BibTeX file"),
        ("As [Zhou et al. (2012)](#References) show.", "not those cited"),
    ],
)
def test_prose_that_jupyter_cannot_show_is_caught(pair, markdown, symptom):
    notebook = nbformat.read(pair / "demo.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell(markdown))
    nbformat.write(notebook, pair / "demo.ipynb")
    assert any(symptom in fault for fault in pairs.faults(pair / "demo.py"))


def test_a_moved_claim_fails(make, tmp_path):
    recorded = json.loads(papers.get("zhou2012").ledger_path.read_text())
    recorded["claims"][2]["computed"] += 1e-4
    (tmp_path / "ledger.json").write_text(json.dumps(recorded))
    done = make("verify", "PAPER=zhou2012", f"ARGS=--against {tmp_path}/ledger.json")
    assert done.returncode != 0 and f"{recorded['claims'][2]['id']}: computed was" in done.stdout


def test_a_changed_model_moves_the_packaged_ledger(tmp_path):
    package = shutil.copytree(papers.get("zhou2012").ledger_path.parents[2], tmp_path / "prodmaint")
    model = package / "opportunistic" / "_problem.py"
    model.write_text(model.read_text().replace("return self.downtime_cost *", "return 9.9 *"))
    command = [sys.executable, "-c", "from prodmaint.cli import main; main()", "verify", "zhou2012"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and "verdict was 'reproduced', and is now 'differs'" in done.stderr


def output(kind, **fields):
    return nbformat.v4.new_output(kind, **fields)


@pytest.mark.parametrize(
    ("change", "symptom"),
    [
        ({"execution_count": None}, "not run"),
        ({"source": "# NBVAL_IGNORE_OUTPUT"}, "turns checking off"),
        ({"metadata": {"tags": ["nbval-skip"]}}, "turns checking off"),
        ({"outputs": [output("stream", name="stderr", text="careful")]}, "a warning"),
        ({"outputs": [output("display_data", data={"text/html": "<td>...</td>"})]}, "truncated"),
        ({"outputs": [output("display_data", data={"image/png": ""})]}, "alt text"),
    ],
)
def test_what_nbval_would_let_pass_is_caught(pair, change, symptom):
    notebook = nbformat.read(pair / "demo.ipynb", 4)
    notebook.cells[2].update(change)
    nbformat.write(notebook, pair / "demo.ipynb")
    assert any(symptom in fault for fault in pairs.faults(pair / "demo.py"))


@pytest.mark.parametrize("half", ["demo.py", "demo.ipynb"])
def test_half_a_pair_is_caught(pair, half):
    (pair / half).unlink()
    (source,) = pairs.sources([pair])
    assert "missing" in next(pairs.faults(source))


@pytest.mark.parametrize("text", ["plant #2/jobs.csv", "2026-01-05", "no", "1:30", "nan", "a: b"])
def test_a_parameter_that_is_text_stays_as_it_was_typed(text):
    assert notebooks._parameter(text) == text


def test_numbers_lists_and_null_are_read():
    texts = ["3", "1e-3", "[1, 2.5]", "null"]
    assert list(map(notebooks._parameter, texts)) == [3, 0.001, [1, 2.5], None]
