"""Which of two data folders has the later value of a field. No clock is trusted with that.

Each hand-over stamps every field that has changed since the last. The stamps travel with the
patient, so a value is the later one if its folder has seen the other's.
"""

import sqlite3
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from brachia.errors import StorageError
from brachia.records.transfer.patient_rows import VERSIONS, Row, digest, patient_rows

PRESENT = ""  # stands for a field that says whether the row exists
Stamps = Annotated[list[str], Field(min_length=1)]  # all that were seen; the last is today's
Later = Literal["ours", "theirs", "both"]


class Versions(BaseModel):
    uids: set[str] = set()  # all that are known to be this patient
    ids: dict[str, int] = {}  # in this database, by a row's key
    stamps: dict[str, dict[str, Stamps]] = {}  # by a row's key, and its field

    def stamp(self, rows: dict[str, Row]) -> None:
        """Note the patient's rows as they now are."""
        for key in self.stamps.keys() - rows.keys():
            self._stamp(key, PRESENT, False)
        for key, row in rows.items():
            if row.table.numbered:
                self.ids[key] = row.stored["id"]
            for name, value in {PRESENT: True, **row.fields}.items():
                self._stamp(key, name, value)

    def later(self, theirs: "Versions", key: str, name: str) -> Later:
        """`both` if each has changed it without seeing the other's change."""
        own, other = self._of(key, name), theirs._of(key, name)
        if not other or other[-1] in own:
            return "ours"
        return "theirs" if not own or own[-1] in other else "both"

    def unseen_by(self, theirs: "Versions", key: str, name: str) -> bool:
        return self._of(key, name)[-1] not in theirs._of(key, name)

    def learn(self, theirs: "Versions", key: str) -> None:
        """After a row is merged. `stamp` then marks any value that was kept against theirs."""
        for name, other in theirs.stamps.get(key, {}).items():
            own = self._of(key, name)
            last = own[-1] if other[-1] in own else other[-1]
            earlier = [each for each in dict.fromkeys(own + other) if each != last]
            self.stamps.setdefault(key, {})[name] = [*earlier, last]

    def _of(self, key: str, name: str) -> list[str]:
        return self.stamps.get(key, {}).get(name, [])

    def _stamp(self, key: str, name: str, value: object) -> None:
        stamps, mark = self.stamps.setdefault(key, {}).setdefault(name, []), digest(value)
        if not (stamps and stamps[-1].endswith(mark)):
            stamps.append(f"{len(stamps)}:{mark}")


def stamped_rows(db: sqlite3.Connection, subject_id: int) -> tuple[dict[str, Row], Versions]:
    """The patient's rows, and their versions brought up to date. Nothing is written."""
    kept = db.execute(f"SELECT content FROM {VERSIONS} WHERE subject_id = ?", [subject_id])
    versions = next((_parsed(content) for (content,) in kept), Versions())
    (uid,) = db.execute("SELECT uid FROM subjects WHERE id = ?", [subject_id]).fetchone()
    versions.uids.add(uid)
    versions.stamp(rows := patient_rows(db, subject_id, versions.ids))
    return rows, versions


def save_versions(db: sqlite3.Connection, subject_id: int, versions: Versions) -> None:
    db.execute(f"REPLACE INTO {VERSIONS} VALUES (?, ?)", [subject_id, versions.model_dump_json()])


def subject_known_as(db: sqlite3.Connection, uids: set[str]) -> int | None:
    """The id of the subject who has one of these, or was merged with one who has."""
    rows = db.execute(
        "SELECT id, uid FROM subjects UNION ALL SELECT subject_id, value "
        f"FROM {VERSIONS}, json_each(content, '$.uids') WHERE json_valid(content)"
    )
    return next((number for number, uid in rows.fetchall() if uid in uids), None)


def _parsed(content: str) -> Versions:
    try:
        return Versions.model_validate_json(content)
    except ValueError as error:
        raise StorageError(
            "The list of what was handed over of this patient is damaged. Restore a backup."
        ) from error
