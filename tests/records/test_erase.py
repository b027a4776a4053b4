import io
from dataclasses import replace

import pytest

from brachia.cli import main
from brachia.errors import StorageError
from brachia.records.backup import back_up
from brachia.records.erase import erase
from brachia.records.protocol import StudyProtocol
from brachia.records.restore import restore
from brachia.records.store import Store
from brachia.records.studies import Studies, Study
from tests.records.folders import begin, contents, enrol, record

TELLTALE = "Zebedee"


def rows(store):
    with store.transaction() as db:
        tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {
            name: [tuple(row) for row in db.execute(f"SELECT * FROM {name}")]
            for (name,) in tables
            if name != "sqlite_sequence"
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
    back_up(store, tmp_path / "all.zip")
    store.save_subject(replace(store.subject("P1"), name="Grace"))
    kept = restore(store.folder, tmp_path / "all.zip").replaced
    (warning,) = erase(store, "P1").warnings
    assert str(kept) in warning
    assert len(Store(kept).trials()) == 1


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
