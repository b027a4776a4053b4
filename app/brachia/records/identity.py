"""What tells subjects and trials apart for life, whatever their codes and row numbers become."""

import hashlib
import json
import re
import sqlite3
import unicodedata
from pathlib import Path
from uuid import UUID, uuid4

from brachia.errors import StorageError
from brachia.records.labels import labels, possible_labels

NO_LETTERS = "subject"  # the label of a code with no Latin letter or digit
EARLIER_LABELS = "brachia.labels.json"
DERIVED = 5  # the UUID version of a uid that a migration gave


def new_uid() -> str:
    return uuid4().hex


def code_key(code: str) -> str:
    """Two codes are one if their keys are equal: case and Unicode spelling are ignored."""
    folded = unicodedata.normalize("NFKC", code.strip()).casefold()
    return unicodedata.normalize("NFKC", folded)


def digest_of(content: object) -> str:
    """Of plain data."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:32]


def give_label(db: sqlite3.Connection, wanted: str) -> str:
    """A label for a new subject, from their code, that nobody in this folder has ever had."""
    file = db.execute("PRAGMA database_list").fetchone()[2]
    earlier = earlier_labels(Path(file).parent) if file else set()
    free = (each for each in possible_labels(wanted, NO_LETTERS) if _listed_as(each) not in earlier)
    return next(label for label in free if _take(db, label))


def earlier_labels(folder: Path) -> set[str]:
    """Digests of those in the data that restores have replaced."""
    path = folder / EARLIER_LABELS
    try:
        return set(re.findall("[0-9a-f]{32}", path.read_text("ascii", "replace")))
    except FileNotFoundError:
        return set()
    except OSError as error:
        raise StorageError(f"Cannot read {path}: {error.strerror}. Allow reading.") from error


def identify_earlier_rows(db: sqlite3.Connection) -> None:
    """For a migration. Uids follow from the rows alone, so two copies of a folder get the same."""
    subjects = db.execute(
        "SELECT id, code, name, born, height, "
        "(SELECT made FROM calibrations WHERE subject_id = subjects.id ORDER BY id) "
        "FROM subjects WHERE uid IS NULL ORDER BY id"
    ).fetchall()
    exported_as = labels((row[1] for row in subjects), NO_LETTERS)
    for row in subjects:
        label = exported_as[row[1]]
        _take(db, label)
        values = [_derived_uid(tuple(row)), label, row[0]]
        db.execute("UPDATE subjects SET uid = ?, label = ? WHERE id = ?", values)

    trials = db.execute(
        "SELECT trials.id, subjects.uid, started, task, mode, bench, content FROM trials "
        "JOIN subjects ON subjects.id = trials.subject_id "
        "LEFT JOIN calibrations ON calibrations.id = calibration_id WHERE trials.uid IS NULL"
    ).fetchall()
    for *facts, calibration in trials:
        values = [_derived_uid(facts), _calibration_digest(calibration), facts[0]]
        db.execute("UPDATE trials SET uid = ?, calibration_digest = ? WHERE id = ?", values)


def _derived_uid(facts: object) -> str:
    return UUID(digest_of(facts), version=DERIVED).hex


def _take(db: sqlite3.Connection, label: str) -> bool:
    return (
        db.execute("INSERT OR IGNORE INTO used_labels VALUES (?)", [_listed_as(label)]).rowcount
        == 1
    )


def _listed_as(label: str) -> str:
    """Only a digest is listed, since it outlives the subject's erasure."""
    return digest_of(label.lower())


def _calibration_digest(content: str | None) -> str:
    try:
        return digest_of(json.loads(content)) if content else ""
    except ValueError:
        return ""  # a damaged calibration must not keep the whole folder from opening
