"""Every subject on one line: when they last came, how often, and to whom."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from brachia.records.store import COUNTS, Store
from brachia.records.subjects import Subject

Column = Literal["code", "name", "side", "last_visit", "sessions", "therapist"]

# Sessions, without those that are set aside, or whose every set is.
HELD = f"""sessions WHERE {COUNTS} AND id NOT IN (
    SELECT session_id FROM session_trials JOIN trials ON trials.id = trial_id
    GROUP BY session_id HAVING NOT max(trials.{COUNTS})
)"""
# It reads no results, so that thousands of trials cost only milliseconds.
VISITS = f"""
    SELECT subject_id, max(substr(moment, 1, 10)) FROM (
        SELECT subject_id, started AS moment FROM trials WHERE {COUNTS}
        UNION ALL SELECT subject_id, started FROM {HELD}
        UNION ALL SELECT subject_id, made FROM calibrations WHERE {COUNTS}
    ) GROUP BY subject_id
"""
# SQLite takes `therapist` from the row that has the maximum.
SESSIONS = f"SELECT subject_id, count(*), therapist, max(started) FROM {HELD} GROUP BY subject_id"


@dataclass(frozen=True)
class Entry:
    subject: Subject
    last_visit: str  # the ISO date of the latest trial, session or calibration; or empty
    sessions: int
    therapist: str  # the one named in their details, or else whoever ran their last session

    @property
    def code(self) -> str:
        return self.subject.code

    @property
    def name(self) -> str:
        return self.subject.name

    @property
    def side(self) -> str:
        return self.subject.side

    def matches(self, search: str) -> bool:
        """Each word is in the code or the name, or begins a word of the other details."""
        subject = self.subject
        names = _plain(f"{subject.code}\n{subject.name}")
        details = subject.born, subject.side, self.therapist, subject.notes, subject.summary
        rest = _plain("\n".join([*details, subject.status]))
        return all(
            word in names or re.search(rf"(?<!\w){re.escape(word)}", rest)
            for word in _plain(search).replace(",", " ").split()
        )


def caseload(store: Store) -> list[Entry]:
    """Archived subjects too."""
    subjects = store.subjects(archived=True)
    with store.transaction() as db:
        visits = dict(db.execute(VISITS).fetchall())
        sessions = {number: (count, who) for number, count, who, _ in db.execute(SESSIONS)}
    entries = []
    for subject in subjects:
        count, who = sessions.get(subject.id, (0, ""))
        entries.append(Entry(subject, visits.get(subject.id, ""), count, subject.therapist or who))
    return entries


def in_order(entries: Iterable[Entry], column: Column, descending: bool = False) -> list[Entry]:
    """Ties go by code, and empty cells come last either way."""
    by_code = sorted(entries, key=lambda each: _natural(each.code))
    by_column = sorted(
        by_code, key=lambda each: _natural(str(getattr(each, column))), reverse=descending
    )
    return sorted(by_column, key=lambda each: getattr(each, column) == "")


def _natural(text: str) -> list[str | int]:
    """Digits compare as numbers, so P2 comes before P10."""
    parts = re.split(r"(\d{1,18})", _plain(text))
    return [int(part) if at % 2 else part for at, part in enumerate(parts)]


def _plain(text: str) -> str:
    """Without case or accents."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(each for each in letters if not unicodedata.combining(each))
