"""Trouble with the data folder gets a clear message, and harms nothing."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace

import pytest

from brachia.cli import main
from brachia.errors import StorageError
from brachia.records.disk.folder import claim_folder, database_path
from brachia.records.erase import erase
from brachia.records.store import Store
from brachia.records.transfer.backup import back_up
from brachia.records.transfer.restore import restore
from tests.records.folders import begin, contents, enrol, no_file_over, read_only_copy, record

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")


@pytest.fixture
def store():
    store = Store()
    record(store, enrol(store, "P1"))
    return store


@posix
def test_the_folder_and_all_in_it_are_private(store, tmp_path):
    with claim_folder(store.folder):
        back_up(store, tmp_path / "all.zip")
        restore(store.folder, tmp_path / "all.zip")
        paths = [tmp_path / "all.zip", store.folder, *store.folder.rglob("*")]
        assert [path for path in paths if path.stat().st_mode & 0o077] == []


@posix
@pytest.mark.parametrize(("other_file", "mode"), [(None, 0o700), ("letter.txt", 0o755)])
def test_an_open_folder_is_closed_unless_it_serves_for_more(store, other_file, mode):
    if other_file:
        (store.folder / other_file).touch()
    for path in (store.folder, store.folder / "trials", database_path(store.folder)):
        path.chmod(0o755)
    Store()
    assert store.folder.stat().st_mode & 0o777 == mode
    for path in (store.folder / "trials", database_path(store.folder)):
        assert not path.stat().st_mode & 0o077


def test_no_trial_begins_without_room_for_it(store, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=2**20))
    before = contents(store.folder)
    with pytest.raises(StorageError, match="Only 1 MB"):
        begin(store, store.subject("P1"))
    assert contents(store.folder) == before


def test_a_database_that_cannot_grow_keeps_what_it_had(store):
    limit = database_path(store.folder).stat().st_size
    with no_file_over(limit), pytest.raises(StorageError, match="disk"):
        enrol(store, "P2", notes="long " * 50_000)
    assert [subject.code for subject in Store().subjects()] == ["P1"]


def test_a_read_only_folder_can_be_read_and_backed_up_but_not_changed(store):
    with read_only_copy(store.folder) as (folder, elsewhere):
        before, copy = contents(folder), Store(folder)
        assert len(copy.recording(copy.trials()[0]).streams["ramp"]) == 200
        assert back_up(copy, elsewhere / "all.zip").trials == 1
        for change in (
            lambda: enrol(copy, "P2"),
            lambda: begin(copy, copy.subject("P1")),
            lambda: erase(copy, "P1"),
            lambda: restore(folder, elsewhere / "all.zip"),
            lambda: claim_folder(folder),
            lambda: Store(folder / "new"),
        ):
            with pytest.raises(StorageError, match=r"Allow writing|permissions|another folder"):
                change()
        assert contents(folder) == before


@pytest.fixture
def crashed(store):
    """The number of a trial that was left open, with 1.99 s in its file."""
    dying = Store()
    number = begin(dying, dying.subject("P1")).id
    store.recording_path(number).write_bytes(store.recording_path(1).read_bytes())
    with store.recording_path(number).open("r+b") as file:
        file.truncate(file.read().index(b"\x03\0\0\0end"))
    return number


def listed(store):
    return [(trial.status, trial.seconds) for trial in store.trials()]


def test_a_crashed_trial_in_a_read_only_folder_is_listed_and_backed_up(store, crashed, caplog):
    with read_only_copy(store.folder) as (folder, elsewhere):
        before, copy = contents(folder), Store(folder)
        assert listed(copy) == [("complete", 1.99), ("interrupted", 1.99)]
        assert copy.trial(crashed) == copy.trials()[1]
        assert back_up(copy, elsewhere / "all.zip").trials == 2
        assert contents(folder) == before
    assert "Allow writing" in caplog.text


def test_a_crashed_trial_on_a_full_disk_is_listed_and_closed_later(store, crashed):
    with no_file_over(0):
        assert listed(Store())[1] == ("interrupted", 1.99)
    Store()
    assert listed(store)[1] == ("interrupted", 1.99)


def test_a_trial_whose_end_cannot_be_saved_stays_in_the_list(store):
    trial = begin(store, store.subject("P1"))
    with no_file_over(0), pytest.raises(StorageError, match="disk"):
        store.end_trial(trial.id, "stopped", "The disk is full.", 3.0, 0)
    assert listed(store)[1] == ("stopped", 3.0)


def test_a_crashed_trial_that_cannot_be_read_is_not_called_empty(store, crashed):
    store.recording_path(crashed).write_bytes(b"ruined" * 1000)
    assert "damaged" in Store().trial(crashed).reason


def test_recordings_that_are_closed_to_the_user_are_named_at_once(store):
    with read_only_copy(store.folder) as (folder, _):
        (folder / "trials").chmod(0)
        with pytest.raises(StorageError, match="trials for data: Permission denied"):
            Store(folder)


def test_a_new_trial_never_takes_a_recording_that_the_database_has_lost(store):
    before = store.recording_path(1).read_bytes()
    database_path(store.folder).unlink()
    fresh = Store()
    assert record(fresh, enrol(fresh, "P2")).id == 2
    erase(fresh, "P2")
    assert store.recording_path(1).read_bytes() == before


def test_a_second_copy_may_read_but_not_drive_erase_or_restore(store, tmp_path, capsys):
    holder = (
        "from brachia.records.disk.folder import *; lock = claim_folder(data_folder()); "
        "print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", holder], **pipes) as first:
        first.stdout.readline()
        with pytest.raises(StorageError, match="Another copy"):
            claim_folder(store.folder)
        assert main(["trials"]) == main(["backup", str(tmp_path / "all.zip")]) == 0
        assert main(["erase", "P1", "--yes"]) == main(["restore", str(tmp_path / "all.zip")]) == 1
        assert capsys.readouterr().err.count("Another copy") == 2
        first.kill()
    claim_folder(store.folder).release()
    assert len(store.trials()) == 1


def test_a_newer_database_is_left_as_it_is(store, capsys):
    with closing(sqlite3.connect(database_path(store.folder))) as db:
        db.execute("PRAGMA user_version = 999")
    before = contents(store.folder)
    assert main(["trials"]) == 1
    assert "newer Brachia" in capsys.readouterr().err
    assert contents(store.folder) == before


def test_a_file_in_the_folders_place_is_named(tmp_path, capsys):
    (tmp_path / "letter").write_text("Dear")
    assert main(["trials", "--data", str(tmp_path / "letter")]) == 1
    assert "Choose another folder" in capsys.readouterr().err
