"""Run a kernel under copies of the real numba in which the private parts that we use differ."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

pytestmark = pytest.mark.slow

KERNEL = """
import sys
import numba
from prodmaint._engine.jit import compiled

@compiled()
def double(number):
    return 2 * number

assert numba.__file__.startswith(sys.path[0])
print(double(21), "loaded" if double.stats.cache_hits else "compiled")
"""

# Each case maps a pattern in numba's source to its replacement. The cache and the events do not
# depend on each other, so a case may change one thing of each.
LEAVING_THE_CACHE_UNKNOWN = {
    "attribute of the function, kind of event": {
        r"self\._cache\b": "self._store",
        r"numba:compile\b": "numba:compilation",
    },
    "attribute of the cache, other kind of event": {
        r"\b_cache_file\b": "_files",
        "numba:run_pass": "numba:pass",
    },
    "method that we wrap, data of an event": {
        r"\b_dump\b": "_serialise",
        "dispatcher=self,\n": "function=self,\n",
    },
    "method that we call, class of listeners": {
        r"\b_data_path\b": "_path_of",
        r"\bListener\b": "Observer",
    },
    "path of the index, method of a listener": {
        r"\b_index_path\b": "_index_file",
        r"\bon_start\b": "on_begin",
    },
    "parameters of a method, and of a listener's": {
        r"_load_data\((self, name|data_name)\)": r"_load_data(\1, key)",
        r"\bon_start\((self, event|event)\)": r"on_start(\1, _registered)",
    },
}
LEAVING_THE_CACHE_KNOWN = {r"\b(FunctionCache|IndexDataCacheFile)\b": r"New\1"}


def install_numba(folder, changes):
    """Copy numba into a folder, with links in place of the files that stay as they are."""
    unused = set(changes)

    def copy(real, target):
        source = changed = Path(real).read_text(encoding="utf-8") if real.endswith(".py") else ""
        for pattern, replacement in changes.items():
            changed, count = re.subn(pattern, replacement, changed)
            if count:
                unused.discard(pattern)
        if changed == source:
            Path(target).symlink_to(real)
        else:
            Path(target).write_text(changed, encoding="utf-8")

    unneeded = shutil.ignore_patterns("tests", "cuda")
    shutil.copytree(numba.__path__[0], folder / "numba", ignore=unneeded, copy_function=copy)
    assert not unused
    (folder / "kernel.py").write_text(KERNEL)


def run_kernel(folder):
    command = [sys.executable, folder / "kernel.py"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def is_sealed(folder):
    (code,) = folder.glob("cache/**/*.nbc")
    return code.read_bytes()[:-4].endswith(b"crc32")


@pytest.mark.parametrize("case", LEAVING_THE_CACHE_UNKNOWN)
def test_a_changed_numba_runs_quietly_with_its_ordinary_cache(tmp_path, case):
    install_numba(tmp_path, LEAVING_THE_CACHE_UNKNOWN[case])
    assert run_kernel(tmp_path) == "42 compiled\n"
    assert run_kernel(tmp_path) == "42 loaded\n"
    assert not is_sealed(tmp_path)


def test_the_cache_stays_protected_if_only_its_classes_are_renamed(tmp_path):
    install_numba(tmp_path, LEAVING_THE_CACHE_KNOWN)
    assert run_kernel(tmp_path) == "42 compiled\n"
    assert run_kernel(tmp_path) == "42 loaded\n"
    assert is_sealed(tmp_path)
