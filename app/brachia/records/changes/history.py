"""The log of changes to a patient's record: who, when, what and why.

Log a change in the transaction that makes it, so that both are kept or neither is:

    with store.transaction() as db:
        db.execute("UPDATE subjects SET height = ? WHERE id = ?", [height, subject.id])
        log_change(db, store.who, subject.id, "Height changed from 1750 to 1570 mm", why)

`store.who` is the name chosen in the window, or given to a command, or else the system's user.
Lines go when their patient is erased. One that concerns a second patient gives them as `other`,
and calls them `OTHER` in its text, so that it holds no code and goes when either is erased.
"""

import getpass
import json
import sqlite3
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from brachia.records.database import insert, timestamp
from brachia.records.subjects import Subject

if TYPE_CHECKING:
    from brachia.records.store import Store

OTHER = "another patient"


@dataclass(frozen=True)
class Change:
    id: int
    made: str  # ISO 8601, with the UTC offset
    who: str
    what: str
    why: str
    undoable: bool

    HEADINGS: ClassVar = ("When", "Who", "What", "Why")

    def cells(self) -> list[str]:
        return [self.made[:16].replace("T", " "), self.who, self.what, " ".join(self.why.split())]


def log_change(
    db: sqlite3.Connection, who: str, subject_id: int, what: str, why: str = "",
    other: int | None = None, undo: dict[str, Any] | None = None,
) -> int:  # fmt: skip
    """The line's id. `undo` is for `corrections`, and holds numbers that suit only this folder."""
    values = {"subject_id": subject_id, "other_id": other, "made": timestamp(), "who": who}
    values |= {"what": what, "why": why.strip(), "undo": json.dumps(undo) if undo else None}
    return insert(db, "changes", values)


def history(store: "Store", subject: Subject) -> list[Change]:
    """Newest first."""
    with store.transaction() as db:
        rows = db.execute(
            "SELECT changes.*, code FROM changes LEFT JOIN subjects ON subjects.id = other_id "
            "WHERE subject_id = ? ORDER BY changes.id DESC",
            [subject.id],
        )
        return [_change(row) for row in rows]


def system_user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):  # an account with no name, as in a container
        return "Unknown"


def _change(row: sqlite3.Row) -> Change:
    what = row["what"].replace(OTHER, row["code"] or OTHER)
    return Change(row["id"], row["made"], row["who"], what, row["why"], bool(row["undo"]))
