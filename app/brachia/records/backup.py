"""All the data in one ZIP file, taken while Brachia may be in use."""

import json
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from brachia import __version__
from brachia.errors import InputError, StorageError
from brachia.motion.text import FilePath
from brachia.records.database import timestamp
from brachia.records.folder import DATABASE, TRIALS, database_path
from brachia.records.store import Store
from brachia.records.writing import Progress, check_unused, scratch_in, unwatched, whole_file
from brachia.words import counted

FORMAT = 1  # of the archive; the database inside has a version of its own
MANIFEST = "brachia-backup.json"
BLOCK = 2**20  # bytes; progress counts in these


@dataclass(frozen=True)
class Backup:
    made: str  # ISO 8601, with the UTC offset
    subjects: int
    trials: int
    missing: tuple[int, ...]  # trials whose recording was already gone from the data folder

    def describe(self) -> str:
        text = f"{counted(self.subjects, 'subject')} and {counted(self.trials, 'trial')}"
        lost = ", ".join(map(str, self.missing))
        return f"{text} (the recordings of these trials were missing: {lost})" if lost else text


def back_up(
    store: Store, path: FilePath, replace: bool = False, progress: Progress = unwatched
) -> Backup:
    """The database at one moment, and its trials' recordings. Only its owner can read the file.

    A trial that is running is kept as far as it has got, and is restored as interrupted.
    """
    path = Path(path).absolute()
    _check_destination(store, path, replace)
    with whole_file(path, secret=True) as file, scratch_in(path.parent) as scratch:
        made = timestamp()
        subjects, lengths = _snapshot(store, scratch / DATABASE)
        files, missing = {DATABASE: scratch / DATABASE}, []
        for number, seconds in lengths.items():
            if (recording := store.recording_path(number)).exists():
                files[f"{TRIALS}/{recording.name}"] = recording
            elif seconds:
                missing.append(number)
        backup = Backup(made, subjects, len(lengths), tuple(missing))
        manifest = {"format": FORMAT, "version": __version__, **vars(backup), "files": list(files)}
        with ZipFile(file, "w", ZIP_DEFLATED) as archive:
            archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
            _pack(archive, files, progress)
    return backup


def _check_destination(store: Store, path: Path, replace: bool) -> None:
    real, folder = path.resolve(), store.folder.resolve()
    if real == database_path(folder) or real.is_relative_to(folder / TRIALS):
        raise InputError(f"{path} is among the data itself. Keep the backup on another disk.")
    check_unused(path, replace)
    if path.exists() and not store.subjects(archived=True):
        raise InputError(
            f"{store.folder} holds no subjects, so {path} was not replaced. Check that this is the "
            "right data folder, or choose another name."
        )


def _snapshot(store: Store, path: Path) -> tuple[int, dict[int, float]]:
    """The number of subjects, and each trial's length."""
    try:
        with closing(sqlite3.connect(path)) as copy:
            with closing(sqlite3.connect(database_path(store.folder), timeout=10)) as source:
                source.execute("BEGIN")  # `backup` alone would wait for a writer without end
                source.execute("SELECT count(*) FROM subjects")
                source.backup(copy)
            if copy.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
                raise StorageError(
                    f"The database in {store.folder} is damaged, so no backup of it could be "
                    "restored. Keep a copy of the folder, and restore an earlier backup."
                )
            (subjects,) = copy.execute("SELECT count(*) FROM subjects").fetchone()
            return subjects, dict(copy.execute("SELECT id, seconds FROM trials"))
    except sqlite3.Error as error:
        raise StorageError(
            f"Cannot copy the database to {path.parents[1]}: {error}. Check both disks."
        ) from error


def _pack(archive: ZipFile, files: dict[str, Path], progress: Progress) -> None:
    done, total = 0, sum(-(-path.stat().st_size // BLOCK) for path in files.values())
    for name, path in files.items():
        entry = ZipInfo.from_file(path, name, strict_timestamps=False)
        entry.compress_type = ZIP_DEFLATED if name == DATABASE else ZIP_STORED  # MCAP is packed
        try:
            source = path.open("rb")
        except OSError as error:
            raise StorageError(f"Cannot read {path}: {error.strerror}. Allow reading.") from error
        with source, archive.open(entry, "w", force_zip64=True) as packed:
            while block := source.read(BLOCK):
                packed.write(block)
                done += 1
                progress(min(done, total), total)  # a running trial's file grows meanwhile
