"""numba's cache of machine code, made so that a fault in it costs only the time to compile."""

import pickle
import warnings
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

_SEAL = b"crc32"


class ForgivingCache(FunctionCache):  # type: ignore[misc]
    """Raises ``RuntimeError`` if there is no folder for it, as numba's own does."""

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file.__class__ = _SealedFiles

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return super().load_overload(*arguments)
        except Exception:  # A damaged pickle can raise anything.
            warn_once("The cache of compiled code was damaged, so the code is compiled afresh.")
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        try:
            super().save_overload(*arguments)
        except Exception as error:
            warn_once(
                f"Compiled code cannot be saved ({getattr(error, 'strerror', 'a damaged cache')}), "
                "so the next run compiles it again. To save that time, set NUMBA_CACHE_DIR to a "
                "folder that you can write."
            )
            # Or the index would name a file that still holds the code of an older source.
            with suppress(OSError):
                Path(self._cache_file._index_path).unlink()
        except BaseException:  # On a signal, numba would leave its draft behind.
            stem = Path(self._cache_file._index_path).stem
            for draft in Path(self.cache_path).glob(f"{stem}.*.tmp.*"):
                draft.unlink(missing_ok=True)
            raise


class _SealedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Each file ends in a checksum, since damaged machine code would crash the process."""

    def _dump(self, content: Any) -> bytes:
        data: bytes = super()._dump(content)
        return data + _SEAL + zlib.crc32(data).to_bytes(4)

    def _load_data(self, name: str) -> Any:
        sealed = Path(self._data_path(name)).read_bytes()
        data, seal = sealed[: -len(_SEAL) - 4], sealed[-len(_SEAL) - 4 :]
        if seal.startswith(_SEAL) and seal[-4:] != zlib.crc32(data).to_bytes(4):
            raise pickle.UnpicklingError("wrong checksum")
        return pickle.loads(sealed)


@cache
def warn_once(message: str) -> None:
    warnings.warn(message, UserWarning, stacklevel=2)
