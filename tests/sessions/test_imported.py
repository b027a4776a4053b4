from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from brachia.calibration import Calibration
from brachia.errors import InputError, StorageError
from brachia.estimation import fit_swivel
from brachia.motion import read_landmarks
from brachia.records.store import Store
from brachia.results.samples.replay import arm_stream, trial_landmarks
from brachia.results.trial_analysis import analysed
from brachia.sessions.demo import DEMO
from brachia.sessions.imported import store_imported
from tests.recordings import elbow_bends


@pytest.fixture
def store():
    return Store()


@pytest.fixture
def subject(store):
    return store.save_subject(DEMO)


def test_landmarks_come_back_exactly_with_gaps_and_provenance(store, subject):
    arm = elbow_bends(side="left")
    arm.elbow[40:55] = np.nan
    name = "../x'); DROP TABLE trials; --"
    when = datetime(2024, 3, 5, 10)
    trial = store_imported(store, subject, replace(arm, time=arm.time - 7), name, {"f": name}, when)
    recording = store.recording(trial)
    back = trial_landmarks(recording)

    assert (trial.mode, trial.status, trial.task) == ("imported", "complete", name)
    assert trial.started.startswith("2024-03-05T10")
    assert not trial.simulated
    assert recording.setup["import"]["f"] == name
    assert [path.name for path in (store.folder / "trials").iterdir()] == ["000001.mcap"]
    assert back.side == "left"
    assert back.points.keys() == arm.points.keys()
    np.testing.assert_allclose(back.time, arm.time, atol=1e-12)
    np.testing.assert_array_equal(back.hand_rotation, arm.hand_rotation)
    for landmark, points in arm.points.items():
        np.testing.assert_array_equal(back.points[landmark], points)
    with pytest.raises(StorageError, match="imported"):
        arm_stream(recording)


def test_reaches_match_the_movement_that_was_made(store, subject):
    trial = analysed(store, store_imported(store, subject, elbow_bends(lean=0.04), "Bends"))
    assert len(trial.results.reaches) == 2
    assert trial.energy is None
    for reach in trial.results.reaches:
        measures = reach.measures
        assert np.degrees(measures.joint_excursions[3]) == pytest.approx(60, abs=0.5)
        assert measures.trunk_displacement == pytest.approx(0.04, abs=0.001)
        assert reach.distance == pytest.approx(DEMO.segments.forearm, abs=0.001)  # a 60° chord
        assert measures.path_length_ratio == pytest.approx(np.pi / 3, abs=0.005)
        assert np.isnan(measures.reaction_time)


def test_lists_leave_reaches_out_and_one_trial_has_them(store, subject):
    fresh = analysed(store, store_imported(store, subject, elbow_bends(), "Bends"))
    [listed] = store.trials()
    store.recording_path(fresh.id).unlink()  # so nothing can be worked out again
    assert listed.results.reaches is None
    assert repr(analysed(store, listed).results) == repr(fresh.results)  # NaN ≠ NaN


def test_time_that_does_not_rise_leaves_no_trial(store, subject):
    arm = elbow_bends()
    with pytest.raises(InputError, match="rising time"):
        store_imported(
            store, subject, replace(arm, time=np.r_[arm.time[0], arm.time[:-1]]), "Bends"
        )
    assert not store.trials()


def test_a_real_recording_is_compared_with_the_swivel_model(store, subject, data):
    first, second = (
        read_landmarks(data / "reaching" / f"ADL001_drink_right_{n}.csv") for n in (1, 2)
    )
    store.save_calibration(subject, Calibration("right", DEMO.segments, swivel=fit_swivel(first)))
    reaches = analysed(store, store_imported(store, subject, second, "Drink")).results.reaches
    assert len(reaches) >= 2
    assert np.nanmax([abs(reach.measures.elbow_elevation) for reach in reaches]) < np.radians(15)
