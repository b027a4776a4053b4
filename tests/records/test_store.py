import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from brachia.calibration import Calibration, JointRange
from brachia.errors import InputError, StorageError
from brachia.records.database import migrate
from brachia.records.store import Store
from tests.records.folders import SOMEONE, begin, enrol, record


def ask(path, query):
    with closing(sqlite3.connect(path)) as db:
        return [row[0] for row in db.execute(query)]


def test_a_subject_comes_back_as_it_was_saved():
    text = "Ó'Brien\"; DROP TABLE subjects; -- 王"
    saved = Store().save_subject(replace(SOMEONE, name=text, born="1958", notes=f"{text}\n=1"))
    assert Store().subject(" p1 ") == saved
    assert Store().subjects("ó'brien") == [saved]
    assert Store().subjects("%") == []


def test_an_update_keeps_the_subjects_trials():
    store = Store()
    subject = enrol(store, "P1")
    record(store, subject)
    store.save_subject(replace(subject, code="P2", archived=True))
    assert [trial.subject for trial in store.trials()] == ["P2"]
    assert store.subjects() == []
    assert len(store.subjects(archived=True)) == 1


@pytest.mark.parametrize(
    "change",
    [{"code": "p1"}, {"code": " "}, {"code": "a\nb"}, {"height": 172.0}, {"mass": float("nan")}],
)
def test_a_doubtful_subject_is_refused(change):
    store = Store()
    store.save_subject(SOMEONE)
    with pytest.raises(InputError):
        store.save_subject(replace(SOMEONE, **{"code": "P2"} | change))
    assert len(store.subjects()) == 1


def test_calibrations_are_kept_and_the_latest_is_of_the_treated_arm():
    store = Store()
    subject = enrol(store, "P1")
    stiff = Calibration("right", subject.segments).with_range(5, "active", JointRange(0.3, 1.4))
    store.save_calibration(subject, stiff)
    store.save_calibration(subject, Calibration("left", subject.segments))
    assert len(store.calibrations(subject)) == 3
    assert Store().latest_calibration(subject).calibration == stiff


def test_a_second_copy_leaves_a_running_trial_alone():
    store = Store()
    trial = begin(store, enrol(store, "P1"))
    assert Store().trials() == []
    assert store.end_trial(trial.id, "complete", "", 1.0, 0).status == "complete"


def test_migrations_run_once_and_in_order(tmp_path):
    path, steps = tmp_path / "db", ("CREATE TABLE a (x)", "INSERT INTO a VALUES (1)")
    for count in (1, 2, 2):
        migrate(path, steps[:count])
    assert ask(path, "SELECT x FROM a") == [1]
    assert ask(path, "PRAGMA user_version") == [2]


def test_a_failing_migration_rolls_back_every_step(tmp_path):
    path, first = tmp_path / "db", "CREATE TABLE a (x); INSERT INTO a VALUES (1)"
    migrate(path, (first,))
    with pytest.raises(StorageError, match="no such table"):
        migrate(path, (first, "CREATE TABLE b (y)", "DELETE FROM a; DROP TABLE nothing_here"))
    assert ask(path, "SELECT name FROM sqlite_master") == ["a"]
    assert ask(path, "SELECT x FROM a") == ask(path, "PRAGMA user_version") == [1]
