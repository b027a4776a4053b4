from dataclasses import replace

import numpy as np
import pytest

from brachia.calibration import Calibration
from brachia.calibration.draft import Draft
from brachia.calibration.predictor_checks import predictor_warning
from brachia.errors import InputError
from brachia.estimation import SwivelModel
from brachia.estimation.door_knob import fit_door_knob, hand_positions
from brachia.estimation.wrist_offset import WristOffset
from brachia.kinematics import Segments, SevenJointArm
from brachia.records.store import CALIBRATION
from tests import movements

LIMITS = np.radians([[-80, 80], [-70, 80], [-30, 20]])
MIDDLE, HALF = tuple(LIMITS.mean(axis=1)), tuple(np.ptp(LIMITS, axis=1) / 2)
TRUE = WristOffset(MIDDLE, HALF, (0.7, 0.2, 0.1), (0.6, 0.1, 0.3), 0.3)
MODEL = SwivelModel("right", (-0.12, 0.29))
BLANK = Calibration("right", Segments(0.18, movements.UPPER_ARM, movements.FOREARM, 0.075))
PLACES = [(0, 0.35, -0.2), (0, 0.35, -0.08), (0.25, 0.25, -0.15)]


def turning(places=PLACES, biases=(0, 0, 0)):
    """Eight seconds at each place, with a second's travel between them."""
    time = np.arange(0, 9 * len(places) - 1, 0.02)
    stops = np.ravel([(9 * at, 9 * at + 8) for at in range(len(places))])
    rows = np.repeat(np.column_stack([places, biases[: len(places)]]), 2, axis=0)
    *wrist, bias = (np.interp(time, stops, column) for column in rows.T)
    wrist = np.column_stack(wrist)
    hand = TRUE.middle + 0.95 * np.sin(np.outer(time, [1.6, 2.7, 3.9])) * TRUE.half_range
    swivel = MODEL.predict(0 * wrist, wrist)
    swivel = swivel + TRUE.offset(hand, swivel) + bias
    arm = SevenJointArm(movements.UPPER_ARM, movements.FOREARM)
    return movements.from_angles(
        np.hstack([arm.solve(wrist, np.eye(3), swivel).angles[:, :4], hand]), 50
    )


def test_positions_are_found_and_each_ones_own_error_stays_out_of_the_weights():
    fit = fit_door_knob(MODEL, [turning(biases=(0.1, -0.1, 0))], LIMITS)
    assert len(fit.by_position) == 3
    for offset in (fit.offset, *fit.by_position):
        assert offset.raising == pytest.approx(TRUE.raising, abs=0.05)
        assert offset.lowering == pytest.approx(TRUE.lowering, abs=0.05)
    left = [fit.held_out.differences("criterion+wrist", at).mean() for at in range(3)]
    assert left == pytest.approx([-0.1, 0.1, 0], abs=0.01)
    travel = movements.reaching(lambda wrist: -0.5)
    assert hand_positions(travel) == [travel]


def test_a_position_is_predicted_without_its_own_frames():
    usual = turning(PLACES[:1])
    angles = usual.posture.model_angles()
    angles[:, 2] += 0.06 * np.maximum(angles[:, 4], 0) ** 2  # another habit, at the same place
    odd = movements.from_angles(angles, 50)
    alike, unlike = (fit_door_knob(MODEL, [usual, each], LIMITS).held_out for each in (usual, odd))
    assert alike.errors["criterion+wrist"] < 0.01 < alike.errors["criterion"]
    second = unlike.differences("criterion+wrist", 1)
    predicted = MODEL.with_wrist_offset(usual, LIMITS).predict_recording(odd)
    assert second == pytest.approx(predicted - odd.swivel, abs=1e-4)


def test_every_predictor_gets_errors_which_are_stored_and_go_with_their_fit():
    reaching = [movements.reaching(lambda wrist: MODEL.predict(0 * wrist, wrist), seconds=6)]
    fitted = Draft(BLANK).with_swivel(reaching, False)
    with pytest.raises(InputError, match="hand's orientation"):
        fitted.with_wrist_offset(reaching, False)
    draft = fitted.with_wrist_offset([turning()], False)
    calibration = CALIBRATION.validate_json(CALIBRATION.dump_json(draft.calibration))
    every = {*calibration.predictors, "constant"}
    assert calibration.swivel_errors.keys() == calibration.knob_errors.keys() == every
    assert len(every) == 6
    assert not predictor_warning(calibration, "criterion+wrist")
    once = Draft(calibration).with_wrist_offset([turning(PLACES[:1])], False).calibration
    assert "criterion+wrist" in once.knob_errors.keys() - once.swivel_errors.keys()
    assert "constant" not in once.knob_errors
    again = draft.with_swivel(reaching, False)
    assert not again.calibration.knob_errors
    assert "repeat the door knob" in again.note


@pytest.mark.parametrize(
    ("model", "reaching", "knob", "doubted", "words"),
    [
        ({"head_offset": (0.234, 0.3)}, {}, {}, "criterion", "234 mm in front of the chest"),
        ({"head_offset": (-0.4, 0.3)}, {}, {}, "criterion", "edge of the search"),
        ({"wrist_offset": replace(TRUE, raising=(1, 0, 0))}, {}, {}, "wrist", "weight is at"),
        ({"wrist_offset": replace(TRUE, rise=np.pi / 2)}, {}, {}, "wrist", "rise, 90°"),
        ({}, {"criterion": 0.2}, {}, "criterion", "constant in reaching (11.5° against 5.7°)"),
        ({}, {}, {"criterion+wrist": 0.06}, "criterion+", "than without the offset"),
        ({}, {}, {"constant": 0.01}, "wrist", "constant when the hand turns"),
        ({}, {}, None, "wrist", "not been tested"),
    ],
)
def test_a_doubt_is_raised_for_just_the_predictors_that_it_touches(
    model, reaching, knob, doubted, words
):
    errors = {"personal": 0.05, "criterion": 0.05, "constant": 0.1}
    with_offset = errors | {"personal+wrist": 0.02, "criterion+wrist": 0.02}
    calibration = replace(
        BLANK,
        swivel=replace(MODEL, **{"wrist_offset": TRUE} | model),
        swivel_errors=errors | reaching,
        knob_errors={} if knob is None else with_offset | knob,
    )
    for name in calibration.predictors:
        warning = predictor_warning(calibration, name)
        assert words in warning if doubted in name else not warning
