"""Never the wrong person: labels, codes, and whose recording a file is."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from brachia.errors import InputError
from brachia.records.disk.folder import DATABASE
from brachia.records.erase import erase
from brachia.records.integrity import recording_problem
from brachia.records.recording import RecordingError
from brachia.records.store import Store
from brachia.records.transfer.backup import back_up
from brachia.records.transfer.restore import restore
from tests.records.folders import begin, enrol, record
from tests.records.keep_format import FORMATS


def released(folder, *codes):
    """A folder of the first release, with more subjects."""
    shutil.copytree(FORMATS / "1" / "data", folder)
    rest = "side, height, mass, clavicle, upper_arm, forearm, palm, name, born, notes, archived"
    with closing(sqlite3.connect(folder / DATABASE)) as db, db:
        add = f"INSERT INTO subjects (code, {rest}) SELECT ?, {rest} FROM subjects WHERE id = 1"
        db.executemany(add, [[code] for code in codes])
    return Store(folder)


def test_a_label_is_for_life_and_is_never_given_again(tmp_path):
    store = Store()
    given = [enrol(store, code).label for code in ("王", "李", "P-1", "P1")]
    assert given == ["subject", "subjectx2", "P1", "P1x2"]
    erase(store, "王")
    store.save_subject(replace(store.subject("P-1"), code="Q", label="", uid=""))
    assert [store.subject(code).label for code in ("李", "Q", "P1")] == given[1:]
    back_up(store, tmp_path / "all.zip")
    assert enrol(store, "张").label == "subjectx3"
    for _ in range(2):
        restore(store.folder, tmp_path / "all.zip")
    assert enrol(store, "刘").label == "subjectx4"


@pytest.mark.parametrize(
    ("code", "alike"), [("Ö1", "ö1"), ("Ö1", "O\u03081"), ("Straße", "STRASSE"), ("P9", "\uff509")]
)
def test_codes_that_differ_only_in_case_or_spelling_are_one(code, alike):
    subject = enrol(store := Store(), code)
    assert store.subject(alike) == subject
    with pytest.raises(InputError, match="is taken"):
        enrol(store, alike)


def test_a_released_folder_keeps_its_labels_and_its_twin_codes(tmp_path):
    first, second = (released(tmp_path / name, "P-1", "P1", "Ö1", "ö1") for name in "ab")
    subjects = sorted(first.subjects(archived=True), key=lambda each: each.id)
    assert [each.label for each in subjects] == ["T0", "T1", "P1x2", "P1", "O1", "o1x2"]
    uids = [
        [each.uid for each in (*s.subjects(archived=True), *s.trials())] for s in (first, second)
    ]
    assert uids[0] == uids[1]
    assert len(set(uids[0])) == 9
    first.save_subject(replace(first.subject("ö1"), notes="Edited"))
    with pytest.raises(InputError, match="Type one of them exactly"):
        first.subject("O\u03081")
    erase(first, "Ö1")
    assert first.subject("ö1").notes == "Edited"


def test_a_released_recording_is_told_from_another_trials(tmp_path):
    store = released(tmp_path / "old")
    first, path = store.trial(1), store.recording_path(1)
    assert recording_problem(path, replace(first, subject="Q", started="2001")) == ""
    for other in (
        *(store.trial(2), store.trial(3)),
        *(replace(first, seconds=2.0), replace(first, calibration_digest="another")),
    ):
        assert "is not the recording" in recording_problem(path, other)
    path = store.recording_path(3)
    path.write_bytes(path.read_bytes()[:-200])
    assert "cut short" in recording_problem(path, store.trial(3))


def test_any_changed_byte_and_any_other_file_is_noticed():
    subject = enrol(store := Store(), "P1")
    first, second = (record(store, subject, samples=20) for _ in range(2))
    path = store.recording_path(first.id)
    whole = path.read_bytes()
    assert recording_problem(path, replace(first, subject="Q", subject_id=9, started="")) == ""
    assert "is not the recording" in recording_problem(path, second)
    for at in range(0, len(whole), 13):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :])
        assert recording_problem(path, first)
        with pytest.raises(RecordingError):
            store.recording(first)


def test_a_subject_from_before_a_restore_is_not_taken_for_their_successor(tmp_path):
    record(other := Store(tmp_path / "other"), enrol(other, "Q1"))
    back_up(other, tmp_path / "other.zip")
    subject = enrol(store := Store(), "P1")
    calibration = store.latest_calibration(subject).calibration
    restore(store.folder, tmp_path / "other.zip")
    for write in (
        lambda: begin(store, subject),
        lambda: store.save_subject(subject),
        lambda: store.save_calibration(subject, calibration),
    ):
        with pytest.raises(InputError, match="no longer in the record"):
            write()
    assert (store.subjects(), store.trials()) == (other.subjects(), other.trials())
