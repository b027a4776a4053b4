"""One played trial, recorded again as other benches, exercises and faults would leave it."""

import csv
import shutil
from dataclasses import replace

import numpy as np
import pytest

from brachia.calibration import Calibration
from brachia.cli.commands import main
from brachia.controllers.help import Help
from brachia.export import export
from brachia.export.report import write_report
from brachia.motion import read_landmarks
from brachia.records.recorder import Recorder
from brachia.records.store import Store
from brachia.results.arm_picture import Replay
from brachia.results.progress import reach_progress
from brachia.results.samples.replay import trial_landmarks
from brachia.results.trial_analysis import analyse, analysed
from brachia.results.workspace_answer import recorded_palms
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from brachia.signals.play import Phase
from tests.movements import CHEST
from tests.recordings import elbow_bends
from tests.workstations import played, reaching, ready_workstation


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    with ready_workstation(folder=tmp_path_factory.mktemp("odd")) as workstation:
        played(workstation, reaching(workstation))
    return workstation.store


@pytest.fixture
def store(original, data_folder):
    return Store(shutil.copytree(original.folder, data_folder))


@pytest.fixture
def recording(store):
    return store.recording(store.trial(1))


def times(results):
    return [each.measures.movement_time for each in results.reaches]


def hand_only(store, recording):
    arm = recording.streams["arm"]
    unseen = [*range(7), arm.fields.index("swivel"), arm.fields.index("predicted")]
    arm.values[:, unseen] = np.nan
    trial = store.begin_trial(store.subjects()[0], None, "Line", "transparent", "Camera", True)
    setup = recording.setup | {"rig": {}, "devices": {"camera": {}}}
    recorder = Recorder(store.recording_path(trial.id), {"arm": arm.fields}, setup | trial.marks)
    for count, (time, row) in enumerate(zip(arm.time.tolist(), arm.values, strict=True)):
        recorder.add("arm", time, count, time, row)
    recorder.close(recording.end)
    return analysed(store, store.end_trial(trial.id, "complete", "", recording.seconds, 0))


def table(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_a_bench_that_sees_only_the_hand(store, recording, tmp_path):
    trial, subject = hand_only(store, recording), store.subjects()[0]
    assert (trial.energy, trial.results.problem) == (None, "")
    assert times(trial.results) == pytest.approx(times(store.trial(1).results), abs=0.05)
    assert np.isnan(trial.results.reaches[0].measures.joint_excursions).all()
    assert any("Camera" in each.context for each in reach_progress(store, subject))

    stored, calibration = store.recording(trial), Calibration("right", DEMO.segments)
    replay = Replay.of(trial_landmarks(stored), stored, calibration)
    assert replay.picture(50) is None
    assert replay.palm(50) == pytest.approx(stored.streams["arm"].values[50, -3:])
    assert np.isnan(replay.curves.posture.clinical_angles()).all()
    arm = calibration.nine_joint_arm("active")
    palms = [recorded_palms(store, each, arm).mean(axis=0) for each in store.trials()]
    assert palms[1] == pytest.approx(palms[0], abs=0.002)

    for format in ("csv", "opensim", "bids"):
        assert export(store, [trial], format, tmp_path / format).exported == [trial.id]
    sample = table(next((tmp_path / "csv" / "samples").iterdir()))[50]
    assert (float(sample["hand_y_m"]), sample["elbow_x_m"]) == (
        pytest.approx(replay.palm(50)[1]),
        "",
    )
    assert not list((tmp_path / "opensim").glob("*.mot"))
    write_report(store, subject, tmp_path / "report.pdf")


@pytest.mark.parametrize("name", ["arm", "joints", "cuffs"])
@pytest.mark.parametrize("clock", ["time", "device_time"])
def test_one_repeated_timestamp_voids_nothing(store, recording, name, clock):
    stamps = getattr(recording.streams[name], clock)
    stamps[len(stamps) // 2] = stamps[len(stamps) // 2 - 1]
    results = analyse(recording)
    assert (results.problem, results.reliable) == ("", True)
    assert results.work.exchanged == pytest.approx(store.trial(1).energy, rel=0.01)
    assert times(results) == pytest.approx(times(store.trial(1).results), abs=0.05)


@pytest.mark.parametrize("rows", [1, 2, 4])
def test_one_reach_too_short_to_measure_voids_nothing_else(store, recording, rows):
    arm = recording.streams["arm"]
    arm["phase"][np.flatnonzero(arm["leg"] == 3)[rows:]] = Phase.DONE
    results = analyse(recording)
    assert (results.reliable, results.arrivals) == (True, (0, 4))
    assert times(results)[:3] == times(store.trial(1).results)[:3]


def test_a_miss_counts_though_its_reach_was_paused(recording):
    arm = recording.streams["arm"]
    arm["phase"][np.flatnonzero(arm["leg"] == 2)[10:20]] = Phase.IDLE
    recording.end["outcomes"][2] = False
    assert analyse(recording).arrivals == (1, 4)


@pytest.mark.parametrize("goals", [True, False])
def test_another_exercise_is_judged_by_its_own_rule(store, recording, goals):
    arm, usual = recording.streams["arm"], store.trial(1).results
    arm["phase"][arm["phase"] == Phase.BACK] = Phase.OUT
    arm["goal_z"][:] += 0.1 if goals else np.nan  # its targets are large, or it has none
    recording.end["outcomes"][1] = False
    results = analyse(replace(recording, setup=recording.setup | {"targets": ["a", "b"]}))
    assert (results.reliable, results.arrivals) == (True, (1, 4))
    assert times(results)[2] == pytest.approx(times(usual)[2])
    if goals:  # from the first goal on: three of the four legs
        assert results.course == (4, pytest.approx(0.75 * usual.course[1], abs=2))
    else:
        assert results.course is None


def test_exports_say_which_trials_pool_and_which_reaches_missed(store, recording, tmp_path):
    recording.end["outcomes"][2] = False
    del recording.setup["targets"]
    for _ in range(2):
        hand_only(store, recording)
    export(store, store.trials(), "csv", tmp_path / "out")
    columns = "energy_pool", "reach_pool", "reaches_missed", "reaches"
    rows = [[row[name] for name in columns] for row in table(tmp_path / "out" / "trials.csv")]
    assert rows == [["1", "1", "0", "4"], ["", "2", "1", "4"], ["", "2", "1", "4"]]


@pytest.mark.parametrize("simulated", [True, False])
def test_simulated_data_stays_so_through_every_file(store, tmp_path, simulated):
    subject = store.subjects()[0]
    bends = elbow_bends(lean=0.04)
    bends = replace(bends, chest=bends.chest + CHEST)  # or all would lie in one plane
    trial = store.trial(1) if simulated else store_imported(store, subject, bends, "SIMULATED")
    export(store, [trial], "opensim", tmp_path / "out")
    renamed = next((tmp_path / "out").glob("*.trc")).rename(tmp_path / "patient.trc")
    assert main(["import", str(renamed), "--csv", str(tmp_path / "csv")]) == 0
    converted = next((tmp_path / "csv").iterdir())
    assert read_landmarks(converted).simulated == simulated
    for path in (renamed, converted):
        assert main(["import", str(path), "--subject", subject.code, "--again"]) == 0
    assert [each.simulated for each in store.trials()[-2:]] == [simulated] * 2


def test_a_guided_trial_gives_progress_nothing_that_the_robot_set():
    with ready_workstation() as workstation:
        task = reaching(workstation, led=True)
        trial = played(workstation, task, Help.of("guided", speed=0.15))
    assert all(reach.pulled for reach in trial.results.reaches)
    assert trial.results.settings.help == {"speed": "0.15"}
    shown = {each.key for each in reach_progress(workstation.store, workstation.subject)}
    assert shown - {"elbow_elevation"} == {"robot_work_share", "distance"}
