"""Numba's cache on disk, which is rebuilt where it is damaged.

Numba runs whatever machine code it finds there, so each file ends in a checksum.
"""

import logging
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys

CHECKSUM = 4  # bytes

log = logging.getLogger(__name__)


def cached_kernel(function: Callable[..., Any]) -> Any:
    compiled = njit(nogil=True, error_model="numpy")(function)
    compiled._cache = _Cache(function)  # as `cache=True` would, with Numba's own
    return compiled


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _Files(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba's own would first load the whole compiler, which takes a second."""
        rtsys.initialize(context)
        try:
            return self._load_overload(signature, context)
        except OSError as error:
            log.info("Compiled code cannot be read, so it is made again: %s", error)
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        try:
            super().save_overload(signature, code)
        except OSError as error:
            log.warning("Compiled code was not kept, so the next start will be slow: %s", error)


class _Files(IndexDataCacheFile):
    """What counts as absent is compiled again, and overwritten."""

    def _dump(self, content: Any) -> bytes:
        pickled = super()._dump(content)
        return pickled + _checksum(pickled)

    def _load_index(self) -> Any:
        try:
            return super()._load_index()
        except Exception as error:  # noqa: BLE001 (a damaged pickle can raise anything)
            log.info("%s is damaged, and is rebuilt: %r", self._index_path, error)
            return {}

    def _load_data(self, name: str) -> Any:
        content = Path(self._data_path(name)).read_bytes()
        if len(content) > CHECKSUM and _checksum(content[:-CHECKSUM]) == content[-CHECKSUM:]:
            return pickle.loads(content[:-CHECKSUM])
        log.info("%s is damaged, and is rebuilt.", self._data_path(name))
        return None


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(CHECKSUM)
