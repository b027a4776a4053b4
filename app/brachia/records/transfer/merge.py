"""Merge a patient package into the data folder: all of it, or nothing."""

import sqlite3
from dataclasses import dataclass
from typing import Any

from brachia.errors import InputError
from brachia.motion.text import FilePath
from brachia.records.changes.history import log_change
from brachia.records.database import insert
from brachia.records.disk.writing import Progress, unwatched
from brachia.records.identity import code_key, give_label
from brachia.records.merged_files import move_in, remove_unmerged
from brachia.records.store import Store
from brachia.records.subjects import Subject, text_problems
from brachia.records.transfer.archive import PACKAGE, refusal, unpacking
from brachia.records.transfer.damage import damaged_recordings, describe_damage, mend
from brachia.records.transfer.encryption import Key
from brachia.records.transfer.merge_rows import Outcome, RowMerge
from brachia.records.transfer.package import UNREADABLE, Package, person, record_fault
from brachia.records.transfer.patient_rows import SUBJECT, Row
from brachia.records.transfer.versions import Versions, stamped_rows, subject_known_as
from brachia.words import counted


@dataclass(frozen=True)
class Merged:
    subject: Subject
    news: str  # what was added or changed; empty if nothing
    notes: tuple[str, ...]  # what a person should look at
    damaged: tuple[int, ...]  # the package's trials that have no whole recording here

    def summary(self) -> str:
        code = self.subject.code
        said = f"Merged into {code}: {self.news}." if self.news else f"Nothing was new for {code}."
        damage = [describe_damage(self.damaged)] if self.damaged else []
        status = [f"{code} is {self.subject.status} here."] if self.subject.status else []
        return " ".join([said, *status, *damage])


def whose(store: Store, package: Package) -> tuple[Subject | None, Subject | None]:
    """Who the package's patient is here. Failing that, who has their code, and so may be."""
    with store.transaction() as db:
        known = subject_known_as(db, set(package.uids))
    everyone = store.subjects(archived=True)
    if known:
        return next(each for each in everyone if each.id == known), None
    return None, next((s for s in everyone if code_key(s.code) == code_key(package.code)), None)


def merge(
    store: Store, path: FilePath, progress: Progress = unwatched, key: Key | None = None,
    into: Subject | None = None, code: str | None = None,
) -> Merged:  # fmt: skip
    """A patient who was merged or packed here before is recognised, whatever their code now is.

    Any other is added, under `code` if that is given; or joins `into`, who is the same person.
    """
    with unpacking(store.folder, path, PACKAGE, key) as (archive, staged):
        listed = archive.summary(Package).damaged
        archive.unpack(staged, progress)
        packed = Store(staged)
        rows, versions = _checked(packed, path, listed, progress)
        try:
            with store.transaction() as db:
                db.execute("BEGIN IMMEDIATE")
                subject_id = _subject_for(db, rows[SUBJECT], versions, into, code)
                outcome = RowMerge(
                    db, subject_id, rows, versions, lambda n: not store.recording_path(n).exists()
                ).run()
                _log(db, store.who, subject_id, rows[SUBJECT].stored["code"], outcome)
                _move_recordings(store, packed, rows, outcome)
        finally:
            remove_unmerged(store.folder)
        # The merge stands. What follows only puts whole recordings in the place of damaged ones.
        there = {here: n for (table, n), here in outcome.numbers.items() if table == "trials"}
        damaged = damaged_recordings(store, [store.trial(number) for number in there])
        mended = [
            n for n in damaged if mend(store, store.trial(n), packed.recording_path(there[n]))
        ]
    news = [outcome.describe(), mended and f"{counted(len(mended), 'recording')} mended"]
    return Merged(
        next(each for each in store.subjects(archived=True) if each.id == subject_id),
        ", ".join(each for each in news if each),
        tuple(outcome.notes),
        tuple(number for number in damaged if number not in mended),
    )


def _checked(
    packed: Store, path: FilePath, listed: tuple[int, ...], progress: Progress
) -> tuple[dict[str, Row], Versions]:
    """Nothing gets in that the window could not read. `listed` is the damage that was packed."""
    try:
        subjects = packed.subjects(archived=True)
    except UNREADABLE as error:
        raise refusal(path, PACKAGE, "holds a damaged database") from error
    if len(subjects) != 1:
        raise refusal(path, PACKAGE, f"holds {counted(len(subjects), 'patient')}")
    if fault := record_fault(packed, subjects[0]):
        raise refusal(path, PACKAGE, f"is damaged: {fault.removesuffix('.')}")
    if unlisted := damaged_recordings(packed, None, progress).keys() - set(listed):
        raise refusal(path, PACKAGE, f"lacks a whole recording of its trial {min(unlisted)}")
    with packed.transaction() as db:
        return stamped_rows(db, subjects[0].id)


def _subject_for(
    db: sqlite3.Connection, theirs: Row, versions: Versions, into: Subject | None, code: str | None
) -> int:
    codes = dict(db.execute("SELECT id, code FROM subjects").fetchall())
    known = subject_known_as(db, versions.uids)
    if into and into.id not in codes:
        raise InputError(f"{into.code} is no longer in the record. Nothing was changed.")
    if known and into and into.id != known:
        raise InputError(
            f"The package's patient is {codes[known]} here, and not {into.code}. Nothing was "
            f"changed. Merge it into {codes[known]}."
        )
    if number := known or (into and into.id):
        return number
    values: dict[str, Any] = theirs.portable | {"id": None}
    if code is not None:
        values.update(code=code.strip(), label=code)
    if problem := text_problems(values["code"], "").get("code"):
        raise InputError(problem)
    for taken in codes.values():
        if code_key(taken) == code_key(values["code"]):
            raise InputError(f"The code {taken} is taken. Nothing was changed. Choose another.")
    return insert(db, SUBJECT, values | {"label": give_label(db, values["label"])})


def clash_question(package: Package, here: Subject) -> str:
    return (
        f"The package holds {person(package)}. The code is in use here, by {person(here)}. "
        "Are they the same person?"
    )


def _log(db: sqlite3.Connection, who: str, subject_id: int, code: str, outcome: Outcome) -> None:
    if news := outcome.describe():
        log_change(db, who, subject_id, f"Merged from a package of {code}: {news}")
    said = "SELECT 1 FROM changes WHERE subject_id = ? AND what = ?"
    for note in outcome.notes:
        if not db.execute(said, [subject_id, note]).fetchone():
            log_change(db, who, subject_id, note, "Merge")


def _move_recordings(store: Store, packed: Store, rows: dict[str, Row], outcome: Outcome) -> None:
    trials = [rows[key].stored for key in outcome.added if rows[key].table.name == "trials"]
    moves = {
        source: store.recording_path(outcome.numbers["trials", trial["id"]])
        for trial in trials
        if (source := packed.recording_path(trial["id"])).exists()
    }
    move_in(store.folder, moves)
