"""Files and folders that appear whole or not at all."""

import errno
import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import BinaryIO

from brachia.errors import InputError, StorageError
from brachia.motion.text import FilePath
from brachia.records.disk.scratch import scratch_in

Progress = Callable[[int, int], None]  # done and total; it may raise, to cancel
DISK_FAULTS = (errno.EIO, errno.ENOSPC, errno.EDQUOT)


def unwatched(done: int, total: int) -> None:
    """The progress of work that nobody is watching."""


def private(path: str, flags: int) -> int:
    """An opener for files that only their owner may read."""
    return os.open(path, flags, 0o600)


def sync_folder(folder: Path) -> None:
    """Make a new name survive a power cut. Windows has no such call, and some shares refuse it."""
    if os.name != "posix":
        return
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        if error.errno in DISK_FAULTS:
            raise


def write_note(path: Path, content: object) -> None:
    """Private JSON in the data folder, which is whole and on the disk as soon as it is there."""
    draft = path.with_suffix(".part")
    try:
        with open(draft, "w", encoding="utf-8", opener=private) as file:
            json.dump(content, file)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
        sync_folder(path.parent)
    except OSError:
        draft.unlink(missing_ok=True)
        path.unlink(missing_ok=True)
        raise


def unused_name(wanted: Path) -> Path:
    numbered = (wanted.with_name(f"{wanted.name}-{number}") for number in count(2))
    if not os.path.lexists(wanted):
        return wanted
    return next(path for path in numbered if not os.path.lexists(path))


def check_unused(path: Path, replace: bool) -> None:
    """For a command that writes over a file only with --replace."""
    with writing(path):
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file.")
        if path.exists() and not replace:
            raise InputError(f"{path} exists already. Choose another name, or add --replace.")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StorageError(
            f"Cannot write {path}: {error.strerror}. Choose another place."
        ) from error


@contextmanager
def whole_file(path: FilePath, secret: bool = False) -> Iterator[BinaryIO]:
    """What was at `path` stays until the new file is complete and on the disk."""
    path = Path(path)
    with writing(path), scratch_in(path.parent) as scratch:
        with open(scratch / "file", "xb", opener=private if secret else None) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        (scratch / "file").replace(path)
