"""Keep a restore or an erase apart from all other use of a data folder, across processes.

Each lock is an empty SQLite file, since SQLite's locks can be shared, work alike on every system
and between threads, and end with their process.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from pathlib import Path

from brachia.errors import StorageError

WORK, FILES = "brachia.work.lock", "brachia.files.lock"
REPLACING = "A restore or an erase is changing the data in {}. Try again when it has ended."
IN_USE = "An import, an export or other work is using {}. Try again when it has ended."


class FolderBusyError(StorageError):
    """Another program or thread is at work, and nothing is amiss."""


def working_in(folder: Path) -> AbstractContextManager[None]:
    """For work of many steps, such as an import. No restore or erase runs beside it."""
    return _locked(folder / WORK, exclusive=False, patience=0.5)


def alone_in(folder: Path) -> AbstractContextManager[None]:
    """For the whole of a restore or an erase."""
    return _locked(folder / WORK, exclusive=True, patience=0.0)


def files_in_place(folder: Path, patience: float) -> AbstractContextManager[None]:
    """For one transaction. It waits `patience` seconds while a restore moves the files."""
    return _locked(folder / FILES, exclusive=False, patience=patience)


def moving_files(folder: Path, patience: float) -> AbstractContextManager[None]:
    """It waits `patience` seconds for every transaction to end."""
    return _locked(folder / FILES, exclusive=True, patience=patience)


@contextmanager
def _locked(path: Path, exclusive: bool, patience: float) -> Iterator[None]:
    with ExitStack() as held:
        try:
            if not path.exists():
                path.touch(mode=0o600)
            lock = held.enter_context(closing(sqlite3.connect(path, timeout=patience)))
            if exclusive:
                lock.execute("PRAGMA journal_mode = OFF")  # so that a full disk can be locked
            lock.execute("BEGIN EXCLUSIVE" if exclusive else "BEGIN")
            lock.execute("PRAGMA schema_version")  # reading takes the shared lock
        except (OSError, sqlite3.Error) as error:
            if getattr(error, "sqlite_errorname", "").startswith("SQLITE_BUSY"):
                busy = IN_USE if exclusive else REPLACING
                raise FolderBusyError(busy.format(path.parent)) from error
            # A folder that cannot be locked can still be read: no restore gets past this.
            if exclusive:
                raise StorageError(
                    f"Cannot lock {path}: {error}. Allow writing, or choose another folder with "
                    "--data."
                ) from error
        yield
