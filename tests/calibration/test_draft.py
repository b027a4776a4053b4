import numpy as np
import pytest

from brachia.calibration import Calibration, JointRange
from brachia.calibration.draft import Draft
from brachia.calibration.sweep import Sweep
from brachia.errors import InputError
from brachia.kinematics import Segments
from brachia.kinematics.clinical import JOINT_INDEX, JOINTS
from brachia.motion import read_landmarks
from tests import movements

BLANK = Draft(Calibration("right", Segments.from_height(1.72)))
ELBOW, FLEXION, ABDUCTION = (JOINT_INDEX[key] for key in ("elbow", "flexion", "abduction"))


def swinging(joint, low, high, rest=(10, -10, 0, 60, 0, 0, 0)):
    """Model angles, with one joint going to and fro."""
    angles = np.tile(np.radians(rest), (400, 1))
    wave = (1 - np.cos(np.linspace(0, 4 * np.pi, 400))) / 2
    angles[:, joint] = np.radians(low + (high - low) * wave)
    return angles


def in_degrees(found):
    return np.degrees([found.low, found.high])


@pytest.mark.parametrize("side", ["right", "left"])
def test_a_recorded_sweep_gives_its_range_and_leaves_the_other_joints(side):
    blank = Draft(Calibration(side, BLANK.calibration.segments))
    recording = movements.from_angles(swinging(1, -70, -5), side=side)
    draft = blank.with_recorded_ranges("active", [recording])
    np.testing.assert_allclose(in_degrees(draft.calibration.active[ABDUCTION]), [5, 70], atol=0.6)
    sources = [each.source for each in draft.calibration.active]
    assert sources == ["recording" if j == ABDUCTION else "assumed" for j in range(9)]
    assert draft.calibration.coverage.postures == 1
    assert "Not seen, so unchanged: scapular" in draft.note


def test_one_spike_sets_no_limit_and_repeats_give_their_median():
    sweep = Sweep(ELBOW)
    for repeat, high in enumerate((100, 130, 110)):
        angles = swinging(3, 20, high)
        angles[50:53, 3] = 3.0
        sweep.add(4 * repeat + np.arange(400) / 100, angles)
        sweep.repeat()
    assert len(sweep.repeats) == 3
    np.testing.assert_allclose(in_degrees(sweep.range), [20, 110], atol=0.8)


def test_coverage_falls_when_the_limits_leave_movement_out():
    recording = movements.from_angles(swinging(0, 0, 120))
    narrow = BLANK.calibration.with_range(FLEXION, "active", JointRange(0, np.radians(57)))
    narrow = narrow.with_range(ABDUCTION, "active", JointRange(0, np.radians(57)))
    covered = (
        Draft(narrow).with_movement("active", [recording]).with_coverage().calibration.coverage
    )
    assert covered.postures == pytest.approx(0.49, abs=0.02)
    assert covered.postures <= covered.positions < 0.95


def test_a_very_stiff_arm_does_not_cover_a_wide_movement():
    """Its workspace has the finest grid, on which depth levels off within a few millimetres."""
    stiff = BLANK.calibration
    for joint, degrees in enumerate([0, 0, 10, 10, 0, 60, 0, 0, 0]):
        ends = np.radians([degrees - 2, degrees + 2])
        stiff = stiff.with_range(joint, "active", JointRange(*ends))
    draft = Draft(stiff).with_movement("active", [movements.from_angles(swinging(0, 0, 120))])
    assert 0 < draft.with_coverage().calibration.coverage.positions < 0.3


def test_active_and_passive_are_kept_apart_and_the_controller_gets_the_passive():
    calibration = BLANK.calibration.with_range(ELBOW, "active", JointRange(1.0, 1.5))
    calibration = calibration.with_range(ELBOW, "passive", JointRange(0.3, 2.0))
    assert calibration.nine_joint_arm("active").limits[ELBOW].tolist() == [1.0, 1.5]
    assert calibration.seven_joint_arm().limits[3].tolist() == [0.3, 2.0]


@pytest.mark.parametrize("order", [1, -1], ids=["swept first", "typed first"])
def test_a_passive_range_narrower_than_a_sweep_binds_and_the_conflict_is_named(order):
    swept = JointRange(*np.radians([-10, 45]), "device")
    typed = JointRange.from_degrees(JOINTS[FLEXION], 0, 20)
    calibration = BLANK.calibration
    for effort, found in [("active", swept), ("passive", typed)][::order]:
        calibration = calibration.with_range(FLEXION, effort, found)
    for effort in ("active", "passive"):
        assert np.degrees(calibration.ranges(effort)[FLEXION]) == pytest.approx([0, 20])
    assert np.degrees(calibration.seven_joint_arm().limits[0]) == pytest.approx([0, 20])
    assert calibration.active[FLEXION] == swept  # the measurement is kept
    assert list(calibration.conflicts()) == [FLEXION]
    assert "−10° to 45°" in calibration.conflicts()[FLEXION]
    assert "shoulder flexion" in calibration.caution
    assert not calibration.with_range(FLEXION, "active", None).caution


def test_lengths_come_from_a_recording():
    segments = BLANK.with_recorded_lengths(
        [movements.reaching(lambda w: -0.5)]
    ).calibration.segments
    assert (segments.upper_arm, segments.forearm) == pytest.approx((0.30, 0.26))


@pytest.mark.parametrize(
    ("low", "high", "words"), [(90, 10, "reversed"), (None, 10, "missing"), (0, 1500, "degrees")]
)
def test_bad_readings_name_the_joint(low, high, words):
    with pytest.raises(InputError, match=f"Elbow flexion.*{words}"):
        JointRange.from_degrees(JOINTS[ELBOW], low, high)


def test_a_joint_may_be_fixed():
    assert str(JointRange.from_degrees(JOINTS[ELBOW], 90, 90)) == "90° to 90°"


def test_the_other_arm_and_a_still_arm_are_refused():
    with pytest.raises(InputError, match="shows a left arm"):
        BLANK.with_swivel([movements.reaching(lambda wrist: -0.5, "left")], simulated=False)
    with pytest.raises(InputError, match="No joint moves"):
        BLANK.with_recorded_ranges("active", [movements.from_angles(swinging(0, 10, 12))])


def test_real_sweeps_give_a_model_that_covers_them(data):
    people = sorted({path.name[:3] for path in (data / "range-of-motion").glob("s*.csv")})
    for person in people[:3]:
        files = sorted((data / "range-of-motion").glob(f"{person}_*_right.csv"))
        recordings = [read_landmarks(path) for path in files]
        draft = BLANK.with_recorded_lengths(recordings).with_recorded_ranges("active", recordings)
        assert in_degrees(draft.calibration.active[ABDUCTION])[1] > 90
        assert in_degrees(draft.calibration.active[FLEXION])[0] < -20
        assert draft.calibration.coverage.positions > 0.95
