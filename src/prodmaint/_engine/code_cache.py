"""numba's cache of machine code, made so that a fault in it costs only the time to compile."""

import pickle
import warnings
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

from prodmaint._engine.numba_internals import expect

_SEAL = b"crc32"
# All that this file uses of a compiled function, with each method's parameters.
_USED = {
    "_cache.load_overload": ["sig", "target_context"],
    "_cache.save_overload": ["sig", "data"],
    "_cache.flush": [],
    "_cache._cache_file._dump": ["obj"],
    "_cache._cache_file._load_data": ["name"],
    "_cache._cache_file._data_path": ["name"],
    "_cache._cache_file._index_path": None,
}


def protect(dispatcher: Any) -> None:
    """Wrap the methods of a compiled function's cache: all of them, or none if this raises."""
    expect(dispatcher, _USED)
    code_cache, files = dispatcher._cache, dispatcher._cache._cache_file
    index = Path(files._index_path)
    vars(code_cache).update(
        load_overload=partial(_load, code_cache.load_overload, code_cache.flush),
        save_overload=partial(_save, code_cache.save_overload, index),
    )
    vars(files).update(
        _dump=partial(_sealed, files._dump),
        _load_data=partial(_load_if_intact, files._load_data, files._data_path),
    )


def _load(load: Callable[..., Any], flush: Callable[[], Any], sig: Any, target_context: Any) -> Any:
    try:
        return load(sig, target_context)
    except Exception:  # A damaged pickle can raise anything.
        warn_once("The cache of compiled code was damaged, so the code is compiled afresh.")
        with suppress(OSError):
            flush()
        return None


def _save(save: Callable[..., Any], index: Path, sig: Any, data: Any) -> None:
    try:
        save(sig, data)
    except Exception as error:
        warn_once(
            f"Compiled code cannot be saved ({getattr(error, 'strerror', 'a damaged cache')}), "
            "so the next run compiles it again. To save that time, set NUMBA_CACHE_DIR to a "
            "folder that you can write."
        )
        # Or the index would name a file that still holds the code of an older source.
        with suppress(OSError):
            index.unlink()
    except BaseException:  # On a signal, numba would leave its draft behind.
        for draft in index.parent.glob(f"{index.stem}.*.tmp.*"):
            draft.unlink(missing_ok=True)
        raise


def _sealed(dump: Callable[[Any], bytes], obj: Any) -> bytes:
    """End a file in a checksum, since damaged machine code would crash the process."""
    data = dump(obj)
    return data + _SEAL + zlib.crc32(data).to_bytes(4)


def _load_if_intact(load: Callable[[str], Any], path_of: Callable[[str], str], name: str) -> Any:
    sealed = Path(path_of(name)).read_bytes()
    data, seal = sealed[: -len(_SEAL) - 4], sealed[-len(_SEAL) - 4 :]
    if seal.startswith(_SEAL) and seal[-4:] != zlib.crc32(data).to_bytes(4):
        raise pickle.UnpicklingError("wrong checksum")
    return load(name)  # A pickle is read to its own end, so the seal does no harm.


@cache
def warn_once(message: str) -> None:
    warnings.warn(message, UserWarning, stacklevel=2)
