"""Remove one subject from the data folder, for good."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from brachia.errors import StorageError
from brachia.records.folder import DATABASE, REPLACED, RESTORING, check_not_recording
from brachia.records.store import Store
from brachia.records.subjects import Subject

SUBJECT_SETTINGS = ("wearer", "draft", "typed")  # under keys such as wearer/12, by subject id


@dataclass(frozen=True)
class Erased:
    trials: int
    warnings: tuple[str, ...]  # where the subject may still be, fit to show a user


def erase(store: Store, code: str) -> Erased:
    """The caller holds `claim_folder`, and has had it confirmed: nothing can undo it.

    The subject also goes from the data that restores have replaced.
    """
    subject = store.known_subject(code)
    check_not_recording(store.folder)
    trials = _erase(store, subject)
    kept = sorted(path.parent for path in (store.folder / REPLACED).glob(f"*/{DATABASE}"))
    warnings = (_erase_from_replaced(folder, subject) for folder in kept)
    return Erased(trials, tuple(filter(None, warnings)))


def _erase(store: Store, subject: Subject) -> int:
    with store.transaction() as db:
        db.execute("BEGIN IMMEDIATE")
        trials = db.execute("SELECT id FROM trials WHERE subject_id = ?", [subject.id]).fetchall()
        db.execute("DELETE FROM subjects WHERE id = ?", [subject.id])  # the other tables cascade
        keys = [[f"{name}/{subject.id}"] for name in SUBJECT_SETTINGS]
        db.executemany("DELETE FROM settings WHERE key = ?", keys)
        # Before the commit, so that after any failure the subject is still there to erase again.
        _remove_files(store, [number for (number,) in trials])
    for (key,) in keys:
        store.forget_setting(key)
    try:
        with store.transaction() as db:
            db.execute("VACUUM")  # deleting zeroes the rows, but not stale copies in other pages
    except StorageError as error:
        raise StorageError(
            f"{subject.code} is erased, but traces may stay in the database file until the next "
            f"erase. {error}"
        ) from error
    return len(trials)


def _remove_files(store: Store, trials: list[int]) -> None:
    try:
        for path in map(store.recording_path, trials):
            path.unlink(missing_ok=True)
            path.with_suffix(".lock").unlink(missing_ok=True)
        if (unfinished := store.folder / RESTORING).exists():
            shutil.rmtree(unfinished)
    except OSError as error:
        raise StorageError(
            f"Cannot remove {error.filename}: {error.strerror}. Allow writing, and erase again."
        ) from error


def _erase_from_replaced(folder: Path, subject: Subject) -> str:
    """A backup from another workstation may have given the same code to somebody else."""
    try:
        store = Store(folder)
        if (earlier := store.subject(subject.code)) is None:
            return ""
        if any(
            getattr(earlier, key) != getattr(subject, key) for key in ("name", "born", "height")
        ):
            return (
                f"{folder} holds a {subject.code} with other details. If that is the same person, "
                "erase them there too, with --data."
            )
        _erase(store, earlier)
    except StorageError as error:
        return f"{folder} may still hold {subject.code}. Delete it if it is not needed. {error}"
    return ""
