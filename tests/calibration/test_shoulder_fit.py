from dataclasses import replace

import numpy as np
import pytest

from brachia.calibration import Calibration, JointRange
from brachia.calibration.draft import Draft
from brachia.calibration.sweep import Sweep
from brachia.errors import DeviceError, InputError
from brachia.kinematics import Segments
from brachia.kinematics.shoulder import PLANES
from brachia.motion.landmark_csv import read_either_side
from brachia.records.store import CALIBRATION
from brachia.results.arm_picture import Replay
from brachia.sessions.clearance import check_against_draft
from brachia.sessions.recorded_wearer import fitted_calibration, stand_in
from tests import movements
from tests.kinematics.test_shoulder import raised

BLANK = Draft(Calibration("right", Segments.from_height(1.72)))
FLEXION, ABDUCTION, ROTATION, SCAPTION = 2, 3, 4, 9  # three joints, and the plane at 45°


def true_limit(plane):
    """In degrees, with a dip at 45° that no goniometer reading tells of."""
    return np.interp(plane, [-90, 0, 45, 90, 130, 180], [35, 110, 70, 120, 25, 15], period=360)


def circling(side="right"):
    plane = np.linspace(-90, 290, 1500)
    rotation = 30 * np.sin(np.radians(2 * plane))
    return movements.from_angles(raised(plane, true_limit(plane), rotation), side=side)


def highest(calibration, effort="active"):
    return np.degrees(calibration.shoulder(effort).highest)


@pytest.mark.parametrize("side", ["right", "left"])
def test_one_circling_gives_every_plane_and_is_stored(side):
    blank = Draft(replace(BLANK.calibration, side=side))
    found = blank.with_circling("active", [circling(side)]).calibration
    error = highest(found) - true_limit(np.degrees(PLANES))
    assert error.max() < 1.5
    assert error.min() > -5
    assert str(found.active[ROTATION]) == "−30° to 30°"
    assert CALIBRATION.validate_json(CALIBRATION.dump_json(found)) == found
    assert not found.seven_joint_arm().within_limits(raised(45, 75))


def test_a_sweep_in_one_plane_is_no_circling():
    sweep = movements.from_angles(raised(45, np.linspace(0, 120, 300)))
    with pytest.raises(InputError, match="does not go round"):
        BLANK.with_circling("active", [sweep])
    swept = BLANK.with_recorded_ranges("active", [sweep]).calibration
    assert highest(swept)[SCAPTION] == pytest.approx(118, abs=3)
    for joint in (FLEXION, ABDUCTION):
        swept = swept.with_range(joint, "passive", JointRange(0, np.radians(60)))
    assert highest(swept).max() == highest(swept, "passive").max() == pytest.approx(60)


def test_a_passive_circling_bounds_the_active_limit_and_a_narrower_reading_bounds_both():
    circled = BLANK.with_circling("passive", [circling()]).calibration
    assert highest(circled)[SCAPTION] == pytest.approx(70, abs=2)
    with pytest.raises(DeviceError, match="limit of the shoulder"):
        check_against_draft(replace(circled, elevations={}), circled)
    narrower = circled.with_range(FLEXION, "passive", JointRange(0, np.radians(30)))
    for effort in ("active", "passive"):
        assert (highest(narrower, effort) * np.sin(PLANES)).max() <= 30 + 1e-6
        assert (highest(narrower, effort) <= highest(circled, effort) + 1e-6).all()


@pytest.mark.parametrize(("joint", "plane"), [(FLEXION, 89), (ABDUCTION, 1)])
def test_a_live_sweep_runs_to_180_degrees(joint, plane):
    sweep, elevation = Sweep(joint), np.r_[np.linspace(0, 180, 300), np.full(40, 180)]
    for part in np.array_split(np.arange(340), 34):
        sweep.add(part / 100, raised(plane, elevation[part]))
    assert np.degrees(sweep.range.high) == pytest.approx(180, abs=0.1)


def test_every_real_sweep_replays_and_lies_within_the_limit_that_it_gives(data):
    paths = sorted((data / "range-of-motion").glob("s*.csv"))
    assert len(paths) == 28
    for path in paths:
        recording = read_either_side(path)
        calibration = fitted_calibration(recording, stand_in(path.stem, recording))
        posture = recording.posture
        room = calibration.shoulder("passive").room(posture.humerus, posture.hinge)
        assert np.degrees(room.min()) > -5, path.name
        assert Replay(recording, calibration).picture(len(recording) // 2), path.name
