from dataclasses import replace

import numpy as np
import pytest

from brachia.calibration import Calibration
from brachia.control import Wearer
from brachia.errors import InputError
from brachia.estimation import fit_swivel, population_swivel, posture_fit
from brachia.estimation.swivel_model import predict_one
from brachia.records.store import CALIBRATION
from brachia_devices.exoskeleton.build import LEAST, MOST
from tests.benchmarks.swivel import by_confidence, scores
from tests.machines import MachineDriver
from tests.movements import from_angles
from tests.swivel_trials import landmarks, play

ANGLES = np.linspace([0, -0.5, 0, 1.6, 0.2, 0, 0], [1, -0.3, 0.2, 0.9, 1.2, 0.2, -0.1], 60)
ORIGIN = np.zeros(3)


def test_errors_on_people_who_were_left_out(data):
    errors = {title: rows.mean(axis=0) for title, rows in scores(data, with_kims=False).items()}
    assert errors["No calibration"][0] < 6.5
    assert errors["Calibrated tasks"][0] < 3.04
    for title, alone, with_hand in (("A task left out", 7, 6), ("Combing, left out", 8.5, 7)):
        assert errors[title][0] < alone
        assert errors[title][1] < min(with_hand, 0.9 * errors[title][0])
    for titles in (["No calibration"], ["A task left out", "Combing, left out"]):
        (_, least_sure), _, (_, surer), (_, surest) = by_confidence(data, titles)
        assert least_sure > 1.2 * surer > 1.3 * surest


def test_a_left_arm_mirrors_a_right_and_a_cycle_agrees_with_a_batch():
    found = []
    for arm in (from_angles(ANGLES), from_angles(ANGLES, side="left")):
        for model in (fit_swivel(arm), population_swivel(0.3, 0.26, arm.side)):
            found.append(model.predict_recording(arm))
            hand = arm.hand_rotation[7].ravel().tolist()
            assert predict_one(model, arm.wrist[7], (), hand)[0] == pytest.approx(found[-1][7])
    assert np.array(found[:2]) == pytest.approx(np.array(found[2:]), abs=1e-3)


@pytest.mark.parametrize("frames", [0, slice(3), slice(10)])
def test_the_fourth_argument_is_a_rotation_or_wrist_angles(frames):
    arm, model = from_angles(ANGLES), population_swivel(0.3, 0.26)
    points, hand = (ORIGIN, arm.wrist[frames], None), arm.hand_rotation[frames]
    alone, helped = model.predict(*points), model.predict(*points, hand_rotation=hand)
    assert np.abs(alone - helped).min() > 1e-3
    assert model.predict(*points, hand) == pytest.approx(helped)
    assert model.predict(*points, ANGLES[frames, 4:]) == pytest.approx(alone)
    assert model.predict(*points, hand_rotation=hand * np.nan) == pytest.approx(alone)
    with pytest.raises(InputError, match="rotation matrix"):
        model.predict(*points, hand_rotation=2 * hand)


def test_a_stored_model_outlives_a_new_population(monkeypatch):
    arm = from_angles(ANGLES)
    model = fit_swivel(arm)
    stored = CALIBRATION.dump_json(Calibration("right", Wearer().segments, swivel=model))
    monkeypatch.setattr(posture_fit, "read_text", None)
    posture_fit.shipped_population.cache_clear()
    loaded = CALIBRATION.validate_json(stored).swivel_model()
    assert np.array_equal(loaded.predict_recording(arm), model.predict_recording(arm))


def test_a_new_patient_has_the_populations_model_but_not_kims():
    blank = Calibration("left", segments := Wearer().segments)
    assert blank.swivel_model() == population_swivel(segments.upper_arm, segments.forearm, "left")
    assert blank.swivel_model("criterion") is None


@pytest.mark.parametrize("build", [LEAST, replace(LEAST, lag=MOST.lag, delay=MOST.delay)])
def test_support_settles_a_limp_elbow_at_its_first_target(build):
    wearer = Wearer(condition="limp")
    model = population_swivel(wearer.segments.upper_arm, wearer.segments.forearm)
    _, angles, moments = play(MachineDriver(build, wearer), "swivel support", model, [(None, 2.5)])
    arm = landmarks(wearer, angles)
    first = model.predict(ORIGIN, arm.wrist[0], hand_rotation=arm.hand_rotation[0])
    assert abs(arm.swivel[-1] - first) < np.radians(3)
    assert np.ptp(moments[-100:]) < 0.1
