from dataclasses import replace

import numpy as np
import pytest

from brachia.errors import InputError
from brachia.estimation import fit_swivel
from brachia.estimation.criterion import criterion
from brachia.estimation.swivel_model import predict_one
from brachia.estimation.validation import cross_validate, mean_error
from brachia.estimation.wrist_offset import WristOffset
from brachia.kinematics import SevenJointArm
from brachia.motion import read_landmarks
from tests.movements import CHEST, reaching

TASKS = ("forward", "across", "drink")


def own_habit(wrist):
    return -0.5 + 1.5 * wrist[:, 0] + 0.25 * np.sin(9 * wrist[:, 2])


def test_the_criterion_gives_the_worked_value():
    wrist = np.array([0.154771, 0.335781, -0.219058])
    swivel = criterion(wrist, np.array([-0.18, 0, 0]), (0.02, 0.22))
    assert np.degrees(swivel) == pytest.approx(-47.0215, abs=1e-3)


def test_the_criterion_puts_the_head_in_the_arms_plane():
    arm, wrist = SevenJointArm(0.3, 0.26), np.array([0.1, 0.35, -0.1])
    elbow = arm.forward(arm.inverse(wrist, np.eye(3), criterion(wrist, CHEST, (-0.1, 0.3)))).elbow
    assert np.cross(elbow, wrist) @ (CHEST + np.array([0, -0.1, 0.3])) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("side", ["right", "left"])
def test_a_known_head_offset_is_recovered(side):
    recording = reaching(lambda wrist: criterion(wrist, CHEST, (-0.08, 0.27)), side, (1, 2, 3))
    assert fit_swivel([recording], "criterion").head_offset == pytest.approx(
        (-0.08, 0.27), abs=2e-3
    )


@pytest.mark.parametrize("side", ["right", "left"])
def test_the_personal_model_learns_what_the_criterion_misses(side):
    fitted, new = reaching(own_habit, side, seconds=30), reaching(own_habit, side, phase=1.0)
    errors = {
        method: mean_error(fit_swivel([fitted], method).predict_recording(new), new.swivel)
        for method in ("personal", "criterion")
    }
    assert errors["personal"] < np.radians(1.5) < np.radians(4) < errors["criterion"]


def test_confidence_fades_smoothly_away_from_the_calibration():
    recording = reaching(own_habit)
    edge = recording.wrist[recording.wrist[:, 2].argmax()]
    path = edge + np.outer(np.linspace(0, 0.8, 400), [0, 0, 1])
    _, confidence = fit_swivel([recording]).predict_with_confidence(np.zeros(3), path)
    assert (confidence[0], confidence[-1]) == pytest.approx((1, 0))
    assert np.abs(np.diff(confidence)).max() < 0.03


def test_one_sample_equals_the_batch_and_gaps_stay_gaps():
    recording = reaching(own_habit)
    model = fit_swivel([recording])
    recording.wrist[3] = np.nan
    batch = model.predict(recording.shoulder, recording.wrist, recording.chest)
    assert np.flatnonzero(np.isnan(batch)).tolist() == [3]
    one = model.predict(recording.shoulder[9], recording.wrist[9], recording.chest[9])
    assert one == pytest.approx(batch[9])


def test_held_out_error_cannot_memorise_noise(rng):
    steps = np.repeat(rng.normal(0, 0.2, 8), 75)  # a new posture for each stretch, at random
    recording = reaching(lambda wrist: -0.5 + steps)
    seen = mean_error(fit_swivel([recording]).predict_recording(recording), recording.swivel)
    assert cross_validate([recording]).errors["personal"] > 3 * seen


def test_unusable_input_is_explained():
    recording = reaching(own_habit)
    with pytest.raises(InputError, match="'personal' or 'criterion'"):
        fit_swivel([recording], "magic")
    with pytest.raises(InputError, match="same arm"):
        fit_swivel([recording, reaching(own_habit, "left")])
    with pytest.raises(InputError, match="Only 10 frames"):
        fit_swivel([recording[:10]])
    with pytest.raises(InputError, match="read_landmarks"):
        fit_swivel(["reach.csv"])


def test_a_prediction_refuses_millimetres_and_unequal_batches_but_not_a_stray_marker():
    recording = reaching(own_habit, seconds=1)
    model, shoulder, wrist = fit_swivel(recording), recording.shoulder, recording.wrist
    with pytest.raises(InputError, match="Give metres"):
        model.predict(shoulder, 1000 * wrist)
    for points in ((shoulder[:5], wrist), (shoulder, wrist, recording.chest[:5])):
        with pytest.raises(InputError, match="differ in size"):
            model.predict(*points)
    wrist[3] *= 1000
    assert np.isfinite(model.predict(shoulder, wrist)).all()
    assert model.predict(shoulder[:0], wrist[:0]).shape == (0,)


def test_error_on_real_people(data):
    errors = {"personal": [], "criterion": []}
    for person in range(1, 11):
        first, *later = (
            [read_landmarks(data / f"reaching/ADL{person:03}_{t}_right_{k}.csv") for t in TASKS]
            for k in (1, 2, 3)
        )
        scored = later[0] + later[1]
        for method, found in errors.items():
            model = fit_swivel(first, method)
            predicted = np.concatenate([model.predict_recording(r) for r in scored])
            found.append(mean_error(predicted, np.concatenate([r.swivel for r in scored])))
    assert np.degrees(np.mean(errors["criterion"])) == pytest.approx(10.3, abs=0.3)
    assert np.degrees(np.mean(errors["personal"])) <= 3.5


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize("method", ["personal", "criterion"])
def test_the_control_cycle_gets_the_same_prediction(side, method, rng):
    recording = reaching(lambda wrist: criterion(wrist, CHEST, (0, 0.3)) + own_habit(wrist), side)
    offset = WristOffset((0, 0.1, 0), (1.2, 1, 0.5), (0.7, 0.2, 0.1), (0.5, 0.1, 0.4), 0.6)
    model = replace(fit_swivel(recording, method), wrist_offset=offset)
    wrists = rng.normal(rng.choice(recording.wrist - recording.shoulder, 40), 0.05)
    angles = rng.uniform(-1, 1, (40, 3))
    each = [predict_one(model, *row) for row in zip(wrists.tolist(), angles.tolist(), strict=True)]
    batch = model.predict_with_confidence(np.zeros(3), wrists, None, angles)
    assert np.transpose(each) == pytest.approx(np.array(batch))
