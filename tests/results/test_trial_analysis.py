import shutil
from dataclasses import replace
from math import dist

import pytest

from brachia.errors import StorageError
from brachia.exercises.targets import target_set
from brachia.export import export
from brachia.records.recording import Stream
from brachia.records.store import Store
from brachia.results import trial_analysis
from brachia.results.comparison import compare
from brachia.results.trial_analysis import analyse, analysed
from brachia.sessions.demo import DEMO
from tests.records.folders import read_only_copy
from tests.workstations import played, reaching, ready_workstation


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    with ready_workstation(folder=tmp_path_factory.mktemp("analysis")) as workstation:
        played(workstation, reaching(workstation))
    return workstation.store


@pytest.fixture
def store(original, data_folder):
    return Store(shutil.copytree(original.folder, data_folder))


def forget_results(store):
    with store.transaction() as db:
        db.execute("UPDATE trials SET results = NULL")


def test_a_recording_analysed_in_many_blocks_gives_the_same_energy(store, monkeypatch):
    monkeypatch.setattr(trial_analysis, "BLOCK", 700)
    work = analyse(store.recording(store.trial(1))).work
    assert work.exchanged == pytest.approx(store.trial(1).energy, rel=1e-9)


def test_cuffs_with_a_rate_and_a_clock_of_their_own_give_the_same_energy(store):
    recording = store.recording(store.trial(1))
    cuffs = recording.streams["cuffs"]
    time, sequence, clock = cuffs.time[::2], cuffs.sequence[::2], cuffs.device_time[::2] + 50
    slower = Stream(time, sequence, clock, cuffs.fields, cuffs.values[::2])
    work = analyse(replace(recording, streams=recording.streams | {"cuffs": slower})).work
    assert work.exchanged == pytest.approx(store.trial(1).energy, rel=0.02)


def test_support_is_not_credited_with_a_shorter_course(store):
    first = store.trial(1)
    targets = target_set("Horizontal line", DEMO.segments.reach, "right")
    assert first.results.course == (4, round(2000 * dist(*targets.ends)))
    shorter = replace(first, mode="swivel support", results=replace(first.results, course=(2, 300)))
    rows = [(row.saving, row.without_support, row.mode) for row in compare([shorter, first])]
    assert rows == [(None, [first.energy], ""), (None, [], "swivel support")]
    [row] = compare([first, replace(first, mode="swivel support"), shorter])
    assert row.saving == 0


def test_figures_outlive_a_lost_recording(store):
    trial = store.trial(1)
    store.recording_path(1).unlink()
    with pytest.raises(StorageError, match="Restore it"):
        analysed(store, trial, again=True)
    assert store.trial(1).energy == trial.energy > 0


def test_a_recording_that_comes_back_is_analysed(store, original, tmp_path):
    forget_results(store)
    away = store.recording_path(1).rename(tmp_path / "away")
    assert "Cannot read" in analysed(store, store.trial(1)).results.problem
    away.rename(store.recording_path(1))
    assert analysed(store, store.trial(1)).energy == original.trial(1).energy


def test_a_read_only_folder_is_analysed(store, original):
    forget_results(store)
    energy = original.trial(1).energy
    with read_only_copy(store.folder) as (folder, _):
        copy = Store(folder)
        assert analysed(copy, copy.trial(1)).energy == energy


def test_part_of_a_damaged_trial_gives_no_figures(store):
    whole = store.recording_path(1).read_bytes()
    store.recording_path(1).write_bytes(whole[: len(whole) * 3 // 4])
    forget_results(store)
    trial = analysed(store, store.trial(1))
    assert (trial.results.work, trial.results.reaches, compare([trial])) == (None, (), [])
    assert "cut short" in trial.results.problem


@pytest.mark.parametrize(("table", "column"), [("trials", "results"), ("reaches", "content")])
@pytest.mark.parametrize("byte", [b"\xff", b"}", b"digit"])
def test_a_damaged_stored_result_is_worked_out_again(store, table, column, byte):
    before = store.trial(1)
    with store.transaction() as db:
        text = db.execute(f"SELECT {column} FROM {table}").fetchone()[0].encode()
        at = text.index(b".") + 1  # in the first figure
        other = b"%d" % ((int(text[at : at + 1]) + 1) % 10) if byte == b"digit" else byte
        damaged = text[:at] + other + text[at + 1 :]
        db.execute(f"UPDATE {table} SET {column} = CAST(? AS TEXT) WHERE rowid = 1", [damaged])
    assert store.trial(1).results is None
    assert repr(analysed(store, store.trials()[0]).results) == repr(before.results)
    assert store.trial(1).energy == before.energy


def test_an_export_does_not_take_a_ruined_recording_for_an_empty_one(store, tmp_path):
    number = store.begin_trial(store.subjects()[0], None, "Reach", "", "", True).id
    store.recording_path(number).write_bytes(b"ruined" * 1000)
    store.salvage_trial(number, "Brachia ended.")
    assert list(export(store, store.trials(), "opensim", tmp_path / "out").unreadable) == [number]
