"""Refuse work that would not fit in memory, before the system swaps or ends the program."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from brachia.errors import InputError

SMALL = 2**25  # bytes, for which the system is not asked
# A container's limit and its use, under each version of Linux's control groups.
CONTROL_GROUPS = (
    ("memory.max", "memory.stat", "anon"),
    ("memory/memory.limit_in_bytes", "memory/memory.stat", "total_rss"),
)


def free_memory() -> int:
    """The bytes that this process can still take."""
    import psutil

    free = [psutil.virtual_memory().available]
    if sys.platform == "linux":
        process = psutil.Process()
        used = process.memory_info()
        for kind, taken in ((psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, used.data)):
            if (limit := process.rlimit(kind)[0]) != psutil.RLIM_INFINITY:
                free.append(limit - taken)
        free += _free_in_container(Path("/sys/fs/cgroup"))
    return int(max(min(free), 0))


def check_memory(name: str, needed: float, mend: str) -> None:
    """`needed` is in bytes."""
    if needed > SMALL and needed > (free := free_memory()):
        raise InputError(
            f"{name} is too large for this computer's memory: it needs about {_size(needed)}, and "
            f"the limit is the {_size(free)} that is free. {mend}"
        )


@contextmanager
def within_memory(name: str, mend: str) -> Iterator[None]:
    """For what an estimate misses."""
    try:
        yield
    except MemoryError as error:
        error.__traceback__ = None  # its frames hold what filled the memory
        raise InputError(
            f"{name} is too large for this computer's memory: the limit is the "
            f"{_size(free_memory())} that is free. {mend}"
        ) from None


def _free_in_container(root: Path) -> Iterator[int]:
    for limit_file, use_file, key in CONTROL_GROUPS:
        try:
            limit, words = (root / limit_file).read_text(), (root / use_file).read_text().split()
        except OSError:
            continue  # not this version
        if limit.strip().isdigit() and key in words:
            yield int(limit) - int(words[words.index(key) + 1])


def _size(count: float) -> str:
    return f"{count / 1e9:.1f} GB" if count >= 1e9 else f"{count / 1e6:.0f} MB"
