"""Find one person in a data folder, and in all the data that restores have replaced."""

import filecmp
import json
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from uuid import UUID

from brachia.errors import InputError, StorageError
from brachia.records.database import migrate, transaction
from brachia.records.disk.folder import REPLACED, TRIALS, database_path
from brachia.records.erasure import PRESENT, Erasure
from brachia.records.identity import DERIVED, code_key
from brachia.records.integrity import file_digest
from brachia.records.recording import read_setup
from brachia.words import counted


@dataclass(eq=False)
class Person:
    """A subject, as one folder's database has them."""

    place: str  # that folder, from the data folder
    id: int
    uid: str
    code: str
    name: str
    born: str
    height: float
    calibrations: set[tuple[str, str]] = field(default_factory=set)  # when made, and the content
    recordings: dict[str, Path] = field(default_factory=dict)  # by their trials' uids


@dataclass(frozen=True)
class Traces:
    code: str  # as it is stored
    erasure: Erasure
    doubts: list[str]  # what may be theirs, and is left
    beyond_reach: list[str]  # what seems to be theirs, and cannot be removed


def find_traces(folder: Path, code: str, uid: str | None) -> Traces | None:
    """`uid` is that of the present subject with this code, if there is one."""
    kept = sorted((path for path in (folder / REPLACED).glob("*") if path.is_dir()), reverse=True)
    places = [PRESENT, *(path.relative_to(folder).as_posix() for path in kept)]
    people, unreadable = _people(folder, PRESENT), {}
    for place in places[1:]:
        try:
            people += _people(folder, place)
        except StorageError as error:
            unreadable[place] = error
    if (person := _wanted(people, code, uid)) is None:
        return None

    others = {each.uid for each in people if each.place == PRESENT and each is not person}
    candidates = [each for each in people if each.uid not in others]
    copies = [each for each in candidates if _is_same(person, each)]
    doubts = [
        f"{folder / each.place} holds a {each.code} with other details. If that is the same "
        "person, erase them there too, with --data."
        for each in candidates
        if each not in copies and _is_like(person, each)
    ]
    erasure, files = _listed(person, copies, people)
    for place in places:
        theirs, unknown = _unlisted(folder, place, copies, people)
        files += theirs
        if unknown:
            doubts.append(
                f"No database says who made {counted(unknown, 'recording')} in "
                f"{folder / place / TRIALS}. Delete any that is not needed."
            )
    erasure.files = {path.relative_to(folder).as_posix(): file_digest(path) for path in files}
    beyond_reach = [
        f"{folder / place} may still hold {person.code}. Delete its database. {error}"
        for place, error in unreadable.items()
        if _may_name(database_path(folder / place), copies)
    ]
    return Traces(person.code, erasure, doubts, beyond_reach)


def _people(folder: Path, place: str) -> list[Person]:
    """No stored result is read, so a damaged one is no hindrance."""
    database = database_path(folder / place)
    if not (database.exists() and database.stat().st_size):
        return []
    migrate(database)
    with transaction(database) as db:
        rows = db.execute("SELECT id, uid, code, name, born, height FROM subjects")
        people = {row["id"]: Person(place, *row) for row in rows}
        for person, row in _owned(db, people, "made, content FROM calibrations"):
            person.calibrations.add((row["made"], row["content"]))
        trials = folder / place / TRIALS
        for person, row in _owned(db, people, "id, uid FROM trials"):
            person.recordings[row["uid"]] = trials / f"{row['id']:06}.mcap"
    return list(people.values())


def _owned(
    db: sqlite3.Connection, people: dict[int, Person], columns: str
) -> Iterator[tuple[Person, sqlite3.Row]]:
    rows = db.execute(f"SELECT subject_id, {columns}")
    return ((people[row[0]], row) for row in rows if row[0] in people)


def _wanted(people: list[Person], code: str, uid: str | None) -> Person | None:
    """The present subject, or else the last to have had the code."""
    if uid:
        return next(each for each in people if each.uid == uid)
    alike = [each for each in people if code_key(each.code) == code_key(code)]
    if not alike:
        return None
    person = next((each for each in alike if each.code == code.strip()), alike[0])
    for each in people:
        if each.place == PRESENT and _is_same(person, each):
            raise InputError(f"{person.code} now has the code {each.code}. Erase them by that.")
    return person


def _is_same(one: Person, other: Person) -> bool:
    if one.uid == other.uid:
        return True
    same_details = (one.name, one.born, one.height) == (other.name, other.born, other.height)
    if same_details and code_key(one.code) == code_key(other.code):
        return True
    # An older release's rows get their uids from their details, which may have been edited.
    if one.id != other.id or any(UUID(each.uid).version != DERIVED for each in (one, other)):
        return False
    shared = {path.name: path for path in one.recordings.values()}
    return bool(
        (same_details and one.name)
        or one.calibrations & other.calibrations
        or any(_is_copy(path, shared.get(path.name)) for path in other.recordings.values())
    )


def _is_like(one: Person, other: Person) -> bool:
    namesakes = bool(one.name) and (one.name, one.born) == (other.name, other.born)
    return namesakes or code_key(one.code) == code_key(other.code)


def _listed(
    person: Person, copies: list[Person], people: list[Person]
) -> tuple[Erasure, list[Path]]:
    """Their rows and recordings, with any that was under somebody else before a correction."""
    erasure = Erasure(trials=list(person.recordings))
    files: list[Path] = []
    for each in people:
        if each in copies:
            erasure.subjects.setdefault(each.place, []).append(each.uid)
            files += each.recordings.values()
        elif moved := each.recordings.keys() & person.recordings.keys():
            erasure.subjects.setdefault(each.place, [])
            files += [each.recordings[uid] for uid in moved]
    return erasure, files


def _unlisted(
    folder: Path, place: str, copies: list[Person], people: list[Person]
) -> tuple[list[Path], int]:
    """Of the recordings whose database is lost: theirs, and how many are of nobody known."""
    listed = {path for each in people if each.place == place for path in each.recordings.values()}
    paths = sorted(set((folder / place / TRIALS).glob("*.mcap")) - listed)
    verdicts = {path: _is_theirs(path, copies, people) for path in paths}
    return [path for path in paths if verdicts[path]], list(verdicts.values()).count(None)


def _is_theirs(path: Path, copies: list[Person], people: list[Person]) -> bool | None:
    """None if nothing tells. The present database has the last word on whose a trial is."""
    setup = read_setup(path)
    for each in people:
        namesake = next((p for p in each.recordings.values() if p.name == path.name), None)
        if setup.get("trial_uid", "") in each.recordings or _is_copy(path, namesake):
            return each in copies
    if "subject_uid" in setup:
        return any(each.uid == setup["subject_uid"] for each in copies)
    if not _was_measured(calibration := setup.get("calibration", {})):
        return None
    owners = [each for each in people if _has_calibration(each, calibration)]
    theirs = {each in copies for each in owners}
    return theirs.pop() if len(theirs) == 1 else None


def _was_measured(calibration: dict[str, Any]) -> bool:
    """Everybody of one height starts with the same calibration."""
    ranges = (each["source"] != "assumed" for each in calibration.get("active", ()))
    return bool(calibration.get("swivel") or any(calibration.get("passive", ())) or any(ranges))


def _has_calibration(person: Person, calibration: object) -> bool:
    for _, content in person.calibrations:
        try:
            if json.loads(content) == calibration:
                return True
        except ValueError:
            continue  # a damaged one tells nothing
    return False


def _is_copy(path: Path, other: Path | None) -> bool:
    try:
        return bool(other and path.stat().st_size and filecmp.cmp(path, other, shallow=False))
    except OSError:
        return False


def _may_name(database: Path, copies: list[Person]) -> bool:
    try:
        content = database.read_bytes()
    except OSError:
        return True
    words = (word for each in copies for word in (each.code, each.name, each.uid) if word)
    return any(word.encode() in content for word in words)
