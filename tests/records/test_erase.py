import io
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from brachia.cli import main
from brachia.errors import InputError, StorageError
from brachia.records.disk.folder import DATABASE
from brachia.records.erase import Erased, erase
from brachia.records.protocol import StudyProtocol
from brachia.records.store import Store
from brachia.records.studies import Studies, Study
from brachia.records.transfer.backup import back_up
from brachia.records.transfer.restore import restore
from tests.records.folders import begin, contents, enrol, record
from tests.records.keep_format import FORMATS

TELLTALE = "Zebedee"


def rows(store):
    with store.transaction() as db:
        tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {
            name: [tuple(row) for row in db.execute(f"SELECT * FROM {name}")]
            for (name,) in tables
            if name not in ("sqlite_sequence", "used_labels", "withdrawals")  # counts and digests
        }


def traces(folder):
    return [name for name, data in contents(folder).items() if TELLTALE.encode() in data]


def treat(store, code, text):
    """A subject with something in every table, and `text` wherever text can go."""
    subject, studies = enrol(store, code, name=text, notes=text * 2000), Studies(store)
    trial, study = record(store, subject, text), studies.named("Energy")
    studies.add_attempt(study, trial, study.protocol.schedule(studies.enrol(study, subject))[0])
    studies.set_aside(trial, text)
    store.save_setting(f"wearer/{subject.id}", {"condition": text})
    with store.transaction() as db:
        db.execute("PRAGMA secure_delete = OFF")  # as another program might leave old copies
        db.execute("UPDATE subjects SET notes = '' WHERE id = ?", [subject.id])
        query = "INSERT INTO sessions (subject_id, started, plan, notes) VALUES (?, '', '', ?)"
        db.execute(query, [subject.id, text])
        db.execute("INSERT INTO reaches VALUES (?, ?)", [trial.id, text])


@pytest.fixture
def store():
    store = Store()
    Studies(store).save(Study("Energy", StudyProtocol()))
    treat(store, "P1", "Ada")
    return store


def test_erasing_leaves_the_folder_as_if_the_subject_had_never_come(store):
    before = rows(store), contents(store.folder / "trials")
    treat(store, TELLTALE, TELLTALE)
    assert len(traces(store.folder)) == 2
    assert erase(store, TELLTALE.lower()).trials == 1
    assert (rows(store), contents(store.folder / "trials")) == before
    assert traces(store.folder) == []


def test_the_data_that_a_restore_replaced_is_erased_too(store, tmp_path):
    treat(store, "P2", TELLTALE)
    back_up(store, tmp_path / "all.zip")
    kept = restore(store.folder, tmp_path / "all.zip").replaced
    assert erase(store, "P2").warnings == ()
    assert traces(store.folder) == []
    assert len(Store(kept).trials()) == 1


def test_somebody_else_with_that_code_in_replaced_data_is_spared(store, tmp_path):
    record(other := Store(tmp_path / "other"), enrol(other, "P1", name="Grace"))
    back_up(other, tmp_path / "all.zip")
    kept = restore(store.folder, tmp_path / "all.zip").replaced
    (warning,) = erase(store, "P1").warnings
    assert str(kept) in warning
    assert (len(Store(kept).trials()), Store(kept).has_recording(1)) == (1, True)


@pytest.mark.parametrize("case", ["lost", "ruined", "recoded", "only there", "lost long ago"])
def test_no_change_of_the_record_hides_a_person_in_replaced_data(store, tmp_path, case):
    if case == "only there":
        back_up(store, tmp_path / "all.zip")
    subject = enrol(store, "P2", name=TELLTALE)
    record(store, subject, TELLTALE)
    if case != "only there":
        back_up(store, tmp_path / "all.zip")
    record(store, subject, TELLTALE)  # which no backup knows of
    others = record(store, store.subject("P1"))
    if case == "ruined":
        (store.folder / DATABASE).write_bytes(b"ruined" * 1000)
    elif case.startswith("lost"):
        (store.folder / DATABASE).unlink()
    if case == "lost long ago":
        Store()
    kept, code = restore(store.folder, tmp_path / "all.zip").replaced, "P2"
    if case == "recoded":
        code = store.save_subject(replace(subject, code="Q7", name="Z", height=1.7)).code
        with pytest.raises(InputError, match="now has the code Q7"):
            erase(store, "P2")
    assert main(["erase", code, "--yes"]) == 0
    assert traces(store.folder) == []
    assert sorted(contents(kept / "trials")) == ["000001.mcap", f"{others.id:06}.mcap"]


@pytest.mark.parametrize("lost", [False, True])
def test_a_person_is_found_in_replaced_data_of_the_first_release(tmp_path, lost):
    folder = shutil.copytree(FORMATS / "1" / "data", tmp_path / "old")
    kept = shutil.copytree(FORMATS / "1" / "data", folder / "replaced" / "2026")
    with closing(sqlite3.connect(folder / DATABASE)) as db, db:
        db.execute("UPDATE subjects SET code = 'Q7', height = 1.7 WHERE code = 'T1'")
    if lost:
        (kept / DATABASE).unlink()
    assert erase(Store(folder), "Q7") == Erased(2, ())
    assert list(contents(kept / "trials")) == ["000001.mcap"]
    assert lost or [each.code for each in Store(kept).subjects(archived=True)] == ["T0"]


def test_an_erase_that_cannot_reach_everything_says_so(store, tmp_path, monkeypatch, capsys):
    back_up(store, tmp_path / "all.zip")
    kept = restore(store.folder, tmp_path / "all.zip").replaced
    with (kept / DATABASE).open("r+b") as file:
        file.write(b"ruined")
    unlink = Path.unlink

    def unless_open(path, missing_ok=False):
        if path == store.recording_path(1):
            raise PermissionError(13, "It is open in another program")
        unlink(path, missing_ok)

    with monkeypatch.context() as windows:
        windows.setattr(Path, "unlink", unless_open)
        assert main(["erase", "P1", "--yes"]) == 1
    said = capsys.readouterr().err
    assert all(words in said for words in ("partly", "another program", f"{kept} may still"))
    assert not Store().has_recording(1)


@pytest.mark.parametrize(("typed", "erased"), [("", False), ("yes\n", False), ("p1\n", True)])
def test_the_command_wants_the_code_typed(store, monkeypatch, typed, erased):
    monkeypatch.setattr("sys.stdin", io.StringIO(typed))
    assert main(["erase", "P1"]) == (not erased)
    assert (store.subject("P1") is None) == erased


def test_nobody_is_erased_in_a_trial_or_by_a_wrong_code(store, capsys):
    assert main(["erase", "P%", "--yes"]) == 1
    assert "no subject 'P%'" in capsys.readouterr().err
    begin(store, store.subject("P1"))
    with pytest.raises(StorageError, match="being recorded"):
        erase(store, "P1")
    assert store.recording_path(1).exists()
