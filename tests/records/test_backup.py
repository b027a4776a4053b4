import io
import json
import shutil
import sqlite3
import threading
import zipfile
from contextlib import closing, suppress
from datetime import date, timedelta
from pathlib import Path
from types import SimpleNamespace

import pyrage
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from brachia.cli import main
from brachia.errors import BrachiaError, InputError, StorageError
from brachia.records.disk.folder import DATABASE, data_folder
from brachia.records.store import Store
from brachia.records.transfer.backup import MANIFEST, back_up, backup_status
from brachia.records.transfer.encryption import Key
from brachia.records.transfer.merge import merge
from brachia.records.transfer.package import pack
from brachia.records.transfer.restore import inspect_backup, restore
from brachia.sessions import doctor
from tests.records.folders import begin, contents, enrol, no_file_over, record


class Cancelled(Exception):
    pass


def cancel(done, total):
    if done == total:
        raise Cancelled


def everything(folder):
    with closing(sqlite3.connect(Path(folder, DATABASE))) as db:
        return list(db.iterdump()), contents(Path(folder, "trials"))


@pytest.fixture
def store():
    store = Store()
    for code in ("P1", "P2"):
        record(store, enrol(store, code, name="Ada"))
    store.save_setting("dark", True)
    return store


@pytest.fixture
def archive(store, tmp_path):
    back_up(store, tmp_path / "all.zip")
    return tmp_path / "all.zip"


def rewrite(archive, change):
    with zipfile.ZipFile(archive) as old:
        files = {name: old.read(name) for name in old.namelist()}
    manifest = json.loads(files.pop(MANIFEST))
    change(files, manifest)
    with zipfile.ZipFile(archive, "w") as new:
        for name, data in {MANIFEST: json.dumps(manifest), **files}.items():
            new.writestr(name, data)


def adding(name):
    def change(files, manifest):
        files[name] = b"x"
        manifest["files"].append(getattr(name, "filename", name))

    return change


def running(sql):
    def change(files, manifest):
        with closing(sqlite3.connect(":memory:")) as db:
            db.deserialize(files[DATABASE])
            db.executescript(sql)
            files[DATABASE] = db.serialize()

    return change


LINK = zipfile.ZipInfo("trials/000009.mcap")
LINK.external_attr = 0o120777 << 16
TRIGGER = "CREATE TRIGGER t AFTER INSERT ON trials BEGIN DELETE FROM subjects; END"


def test_a_restore_brings_everything_back_and_keeps_what_it_replaces(store, tmp_path, capsys):
    then, file = everything(store.folder), str(tmp_path / "disk" / "all.zip")
    assert main(["backup", file]) == 0
    record(store, enrol(store, "P3"))
    now = everything(store.folder)
    assert main(["restore", file]) == 0
    (kept,) = (store.folder / "replaced").iterdir()
    assert (everything(store.folder), everything(kept)) == (then, now)
    assert str(kept) in capsys.readouterr().err
    assert record(store, store.subject("P1")).id == 3


def test_a_restore_mends_a_ruined_database(store, archive):
    (store.folder / DATABASE).write_bytes(b"ruined" * 1000)
    with pytest.raises(StorageError, match="Restore it from a backup"):
        Store()
    assert restore(store.folder, archive).backup == inspect_backup(archive)
    assert len(Store().trials()) == 2


def test_a_backup_amid_recording_is_consistent(store, tmp_path):
    subject, enough = store.subject("P1"), threading.Event()
    unfinished = begin(store, subject)

    def keep_recording():
        while not enough.is_set():
            record(store, subject)

    (thread := threading.Thread(target=keep_recording)).start()
    try:
        for number in range(4):
            back_up(store, tmp_path / f"{number}.zip")
    finally:
        enough.set()
        thread.join()
    for number in range(4):
        restore(folder := data_folder(tmp_path / str(number)), tmp_path / f"{number}.zip")
        copy = Store(folder)
        assert copy.trial(unfinished.id).status == "interrupted"
        whole = [trial for trial in copy.trials() if trial.status == "complete"]
        assert {len(copy.recording(trial).streams["ramp"]) for trial in whole} == {200}


def test_a_backup_says_which_recordings_were_missing(store, tmp_path):
    store.recording_path(2).unlink()
    assert back_up(store, tmp_path / "all.zip").missing == (2,)


def test_a_backup_replaces_a_file_only_if_asked_and_never_the_data(store, archive):
    for path, replace in [
        (archive, False),
        (archive.parent, True),
        (store.folder / DATABASE, True),
    ]:
        with pytest.raises(InputError):
            back_up(store, path, replace)
    assert back_up(store, archive, replace=True).trials == 2


def test_an_empty_folder_does_not_replace_a_backup(archive, tmp_path):
    with pytest.raises(InputError, match="no subjects"):
        back_up(Store(tmp_path / "mistyped"), archive, replace=True)
    assert inspect_backup(archive).trials == 2


def test_cancelling_or_a_full_disk_leaves_all_as_it_was(store, archive, tmp_path):
    enrol(store, "P3")
    before = contents(tmp_path), set(tmp_path.rglob("*"))
    for work in (
        lambda **more: back_up(store, archive, replace=True, **more),
        lambda **more: restore(store.folder, archive, **more),
    ):
        with pytest.raises(Cancelled):
            work(progress=cancel)
        with no_file_over(20_000), pytest.raises(StorageError):
            work()
    assert (contents(tmp_path), set(tmp_path.rglob("*"))) == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (adding("../outside"), "which no backup does"),
        (adding("trials/../../outside.mcap"), "which no backup does"),
        (adding(LINK), "which no backup does"),
        (lambda files, manifest: files.pop("trials/000001.mcap"), "files that it lists"),
        (lambda files, manifest: manifest.clear(), "damaged list"),
        (lambda files, manifest: manifest.update(format=2), "newer Brachia"),
        (lambda files, manifest: files.update({DATABASE: b"x" * 9000}), "damaged database"),
        (lambda files, manifest: files.update({DATABASE: b""}), "not Brachia's"),
        (running("PRAGMA user_version = 999"), "newer Brachia"),
        (running("DROP TABLE reaches"), "not Brachia's"),
        (running(TRIGGER), "not Brachia's"),
    ],
)
def test_a_doubtful_archive_changes_nothing(store, archive, tmp_path, change, message):
    rewrite(archive, change)
    before = contents(tmp_path)
    with pytest.raises(BrachiaError, match=message):
        restore(store.folder, archive)
    assert contents(tmp_path) == before


def test_other_files_are_not_taken_for_backups(store, tmp_path):
    with zipfile.ZipFile(tmp_path / "photos.zip", "w") as other:
        other.writestr("cat.jpg", "x")
    for path in (tmp_path / "photos.zip", store.recording_path(1), tmp_path / "none", tmp_path):
        with pytest.raises(InputError):
            restore(store.folder, path)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 2**16), st.booleans(), st.binary(min_size=1, max_size=8))
def test_damage_anywhere_is_refused_or_harmless(store, archive, at, in_index, noise):
    data, before = bytearray(archive.read_bytes()), everything(store.folder)
    at = len(data) - 1 - at % (300 if in_index else len(data))
    data[at : at + len(noise)] = noise
    archive.with_name("damaged.zip").write_bytes(data)
    with suppress(BrachiaError):
        restore(store.folder, archive.with_name("damaged.zip"))
    assert everything(store.folder) == before


def test_a_restore_needs_room_and_an_idle_folder(store, archive, monkeypatch):
    trial = begin(store, store.subject("P1"))
    with pytest.raises(StorageError, match="being recorded"):
        restore(store.folder, archive)
    store.end_trial(trial.id, "stopped", "", 0, 0)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=1000))
    with pytest.raises(StorageError, match="Free some space"):
        restore(store.folder, archive)


def test_a_swap_that_fails_halfway_is_undone(store, archive, monkeypatch):
    record(store, store.subject("P1"))
    before, move = contents(store.folder), Path.replace

    def failing(source, target):
        if source == store.folder / "restoring" / DATABASE:
            raise PermissionError(13, "Permission denied")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    with pytest.raises(StorageError, match="Nothing was changed"):
        restore(store.folder, archive)
    assert contents(store.folder) == before


def flip(path, at=0.5):
    data = bytearray(path.read_bytes())
    data[int(at * len(data))] ^= 1
    path.write_bytes(data)


def test_damage_never_replaces_a_backup_and_is_mended_from_one(store, archive, capsys):
    good, beside = archive.read_bytes(), archive.with_name("all-damaged-1.zip")
    record(store, enrol(store, "P3"))
    whole = everything(store.folder)
    flip(store.recording_path(1))
    for _ in range(2):
        assert main(["backup", str(archive), "--replace"]) == 1
    assert "recording of trial 1 is damaged" in capsys.readouterr().err
    assert (inspect_backup(beside).trials, inspect_backup(beside).damaged) == (3, (1,))

    store.recording_path(2).write_bytes(store.recording_path(1).read_bytes())
    store.recording_path(3).unlink()  # whose only good copy is now `beside`
    assert main(["backup", str(archive), "--replace"]) == 1
    assert sorted(path.stem for path in archive.parent.glob("*.zip")) == [
        *("all", "all-damaged-1", "all-damaged-1-2-3")
    ]
    assert archive.read_bytes() == good
    found = [each.text[:8] for each in doctor._recordings(None) if each.verdict == "problem"]
    assert found[:3] == ["Trial 1:", "Trial 2:", "Trial 3:"]

    assert [main(["mend", str(each)]) for each in (beside, archive)] == [1, 0]
    assert everything(store.folder) == whole
    assert {each.verdict for each in doctor._recordings(None)} == {"ok"}


def test_a_backup_falls_due_after_a_week(store, tmp_path):
    assert backup_status(Store(tmp_path / "empty")) == ("No backup yet.", False)
    assert backup_status(store) == ("No backup yet.", True)
    back_up(store, tmp_path / "all.zip")
    restore(store.folder, tmp_path / "all.zip")
    today = date.today()
    assert backup_status(store) == (f"Last backup: {today}, today.", False)
    due = [backup_status(store, today + timedelta(days))[1] for days in (-1, 6, 7)]
    assert due == [True, False, True]


def test_a_backup_as_the_first_release_wrote_it_restores(tmp_path):
    kept = Path(__file__).parent / "formats" / "1" / "data"
    files = [DATABASE, *(f"trials/{path.name}" for path in (kept / "trials").glob("*.mcap"))]
    manifest = {"format": 1, "version": "0.1.0", "made": "2026-01-05T10:00:00+00:00"}
    manifest |= {"subjects": 1, "trials": len(files) - 1, "missing": [], "files": files}
    with zipfile.ZipFile(tmp_path / "old.zip", "w") as old:
        old.writestr("brachia-backup.json", json.dumps(manifest))
        for name in files:
            old.write(kept / name, name)
    assert main(["restore", str(tmp_path / "old.zip")]) == 0
    assert len(Store().trials(aside=True)) == len(files) - 1 > 0
    assert back_up(Store(), tmp_path / "new.zip").problems == {}
    for subject in Store().subjects(archived=True):  # and its patients can be handed over
        pack(Store(), subject, tmp_path / "one.zip", replace=True)
        merge(other := Store(tmp_path / "other"), tmp_path / "one.zip")
    assert {each.uid for each in other.trials()} == {each.uid for each in Store().trials()}


def test_the_commands_encrypt_with_a_passphrase_from_stdin(store, tmp_path, monkeypatch, capsys):
    def run(*arguments, typed):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(typed.encode())))
        return main(list(arguments))

    then, file = everything(store.folder), str(tmp_path / "all.zip")
    assert run("backup", file, "--encrypt", typed="short\n") == 1
    assert run("backup", file, "--encrypt", typed="K\u00f6ln has four words\r\n") == 0
    enrol(store, "P3")
    before = contents(tmp_path)
    assert run("restore", file, typed="") == run("restore", file, typed="Koln has four words") == 1
    assert "does not open" in capsys.readouterr().err
    assert contents(tmp_path) == before
    assert run("restore", file, typed="Ko\u0308ln has four words\n") == 0
    assert everything(store.folder) == then


@pytest.fixture
def key():
    """With no passphrase, which is slow by design."""
    return Key(str(pyrage.x25519.Identity.generate()), b"locked")


def test_nothing_plain_reaches_the_disk_of_an_encrypted_backup(store, key, tmp_path):
    def look(done, total):
        seen.extend(contents(tmp_path / "stick").values())

    seen, file = [], tmp_path / "stick" / "all.zip"
    back_up(store, file, progress=look, key=key)
    look(1, 1)
    assert not any(mark in each for each in seen for mark in (b"SQLite", b"MCAP", b"subjects"))
    assert list(file.parent.iterdir()) == [file]
    with zipfile.ZipFile(file) as packed:
        identity = pyrage.x25519.Identity.from_str(key.secret)
        plain = pyrage.decrypt(packed.read("trials/000001.mcap.age"), [identity])
    assert plain == store.recording_path(1).read_bytes()


def test_a_changed_or_shortened_encrypted_backup_changes_nothing(store, key, tmp_path):
    back_up(store, tmp_path / "all.zip", key=key)
    with zipfile.ZipFile(tmp_path / "all.zip") as packed:
        files = {name: packed.read(name) for name in packed.namelist()}
    before = everything(store.folder)
    for name in files.keys() - {"key.age"}:
        whole = files[name]
        for changed in (whole[:-17], whole[:60], whole[:-30] + bytes(5) + whole[-25:]):
            with zipfile.ZipFile(tmp_path / "changed.zip", "w") as packed:  # so its CRCs are right
                for each, data in (files | {name: changed}).items():
                    packed.writestr(each, data)
            with pytest.raises(InputError, match=f"damaged in {name}"):
                restore(store.folder, tmp_path / "changed.zip", key=key)
    assert everything(store.folder) == before
    assert not (store.folder / "restoring").exists()


def test_a_failure_of_the_last_encrypted_write_is_not_lost(key):
    def write(data):
        if len(written) + len(data) > 300:
            raise OSError(28, "No space left on device")
        written.extend(data)

    written = bytearray()
    with pytest.raises(OSError, match="No space"):
        key.encrypt(io.BytesIO(bytes(500)).read, write)
