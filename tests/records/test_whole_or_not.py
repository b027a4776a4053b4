"""A restore, an erase and a migration leave the old state or the new, whatever stops them."""

import errno
import os
import shutil
import sqlite3
import stat
import subprocess
import sys
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

import pytest

from brachia.errors import StorageError
from brachia.records.disk.folder import DATABASE
from brachia.records.erase import erase
from brachia.records.store import Store
from brachia.records.transfer.backup import back_up
from brachia.records.transfer.restore import restore
from tests.records.folders import begin, contents, enrol, record
from tests.records.keep_format import FORMATS

OPERATIONS = ("replace", "unlink", "mkdir", "rmdir", "fsync")
WRITES = ("COMMIT", "VACUUM", "DELETE", "UPDATE", "ALTER TABLE trials", "PRAGMA user_version =")


@contextmanager
def before_each_step(act, statements=False):
    """`act` runs before each change of a file, and of a database too if `statements`."""
    acting, connect = [], sqlite3.connect

    def step():
        if not acting:
            acting.append(True)
            try:
                act()
            finally:
                acting.clear()

    def watched(operation):
        return lambda *given, **named: step() or operation(*given, **named)

    def traced(*given, **named):
        connection = connect(*given, **named)
        connection.execute("PRAGMA cache_size = 1")  # so that unfinished work reaches the file
        connection.set_trace_callback(lambda sql: sql.strip().startswith(WRITES) and step())
        return connection

    with pytest.MonkeyPatch.context() as patch:
        for name in OPERATIONS:
            patch.setattr(os, name, watched(getattr(os, name)))
        if statements:
            patch.setattr(sqlite3, "connect", traced)
        yield


def state(folder):
    """All that a user can find once Brachia has started again, replaced data included."""
    store = Store(folder)
    assert not (folder / "restoring").exists()
    kept = [path.parent for path in sorted(folder.glob(f"replaced/*/{DATABASE}"))]
    rows = [(each.subjects(archived=True), each.trials()) for each in (store, *map(Store, kept))]
    recordings = sorted(path.read_bytes() for path in folder.rglob("*.mcap"))
    return rows, contents(folder / "trials"), recordings


def copy(folder, to):
    return shutil.copytree(folder, to, ignore=shutil.ignore_patterns("*.lock"))


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    place = tmp_path_factory.mktemp("whole")
    store = Store(place / "data")
    for code in ("P1", "P2"):
        record(store, enrol(store, code), samples=5)
    back_up(store, place / "all.zip")
    restore(store.folder, place / "all.zip")
    record(store, store.subject("P2"), samples=5)
    return place


@pytest.fixture(params=["restore", "erase", "migrate"])
def job(request, prepared):
    """A folder, and work on a copy of it."""
    return {
        "restore": (prepared / "data", lambda folder: restore(folder, prepared / "all.zip")),
        "erase": (prepared / "data", lambda folder: erase(Store(folder), "P2")),
        "migrate": (FORMATS / "1" / "data", Store),
    }[request.param]


def test_a_kill_at_any_step_leaves_the_old_or_the_new(job, tmp_path):
    (original, work), killed = job, []
    folder = copy(original, tmp_path / "work")
    with before_each_step(lambda: killed.append(copy(folder, tmp_path / str(len(killed)))), True):
        work(folder)
    old, new = state(copy(original, tmp_path / "old")), state(folder)
    states = [state(each) for each in killed]
    assert len(states) > 10
    assert (states[0], states[-1]) == (old, new)  # alike for a migration, as opening redoes it
    assert states == [old] * (changed := states.index(new)) + [new] * (len(states) - changed)


@pytest.mark.parametrize("job", ["restore", "erase"], indirect=True)
def test_a_failure_at_any_step_is_told_and_leaves_the_old_or_the_new(job, tmp_path):
    original, work = job
    work(done := copy(original, tmp_path / "new"))
    old, new = state(copy(original, tmp_path / "old")), state(done)
    for failing in count():
        folder, steps, expected = copy(original, tmp_path / str(failing)), count(), old

        def fail(failing=failing, steps=steps):
            if next(steps) == failing:
                raise OSError(errno.EIO, "Input/output error")

        with before_each_step(fail), suppress(StorageError):
            work(folder)
            expected = new
        assert state(folder) == expected, failing
        if next(steps) <= failing:
            break
    assert failing > 10


def test_work_in_another_process_excludes_a_restore_and_an_erase(prepared, tmp_path):
    folder = copy(prepared / "data", tmp_path / "data")
    worker = (
        "import sys, pathlib; from brachia.records.disk.locks import working_in\n"
        "with working_in(pathlib.Path(sys.argv[1])): print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", worker, folder], **pipes) as other:
        other.stdout.readline()
        record(store := Store(folder), store.subject("P1"))
        with pytest.raises(StorageError, match="other work is using"):
            restore(folder, prepared / "all.zip")
        with pytest.raises(StorageError, match="other work is using"):
            erase(store, "P1")
        other.kill()

    def meanwhile(done, total):
        if done == total:
            with pytest.raises(StorageError, match="A restore or an erase"):
                begin(second := Store(folder), second.subject("P1"))

    restore(folder, prepared / "all.zip", progress=meanwhile)
    assert len(store.trials()) == 2


def test_a_restore_moves_nothing_under_an_open_transaction(prepared, tmp_path, monkeypatch):
    store = Store(copy(prepared / "data", tmp_path / "data"))
    monkeypatch.setattr("brachia.records.disk.swap.PATIENCE", 0.01)
    with store.transaction(), pytest.raises(StorageError, match="other work is using"):
        restore(store.folder, prepared / "all.zip")
    assert len(store.trials()) == 3


@pytest.mark.parametrize("refusal", [errno.EINVAL, errno.ENOTSUP, errno.EACCES])
def test_a_share_that_cannot_sync_a_folder_is_used_as_any_other(tmp_path, monkeypatch, refusal):
    def files_only(descriptor, fsync=os.fsync):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            raise OSError(refusal, os.strerror(refusal))
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", files_only)
    trial = record(store := Store(), enrol(store, "P1"))
    back_up(store, tmp_path / "all.zip")
    restore(store.folder, tmp_path / "all.zip")
    assert len(store.recording(trial).streams["ramp"]) == 200
    assert erase(store, "P1").complete
    assert not list(Path(store.folder).rglob("*.mcap"))
