from dataclasses import replace

import numpy as np
import pytest

from brachia.calibration import JointRange
from brachia.errors import InputError
from brachia.exercises.centre_out import CENTRE_OUT
from brachia.exercises.edge_of_reach import EDGE
from brachia.exercises.targets import kim_sets, target_set
from brachia.kinematics import SevenJointArm
from brachia.kinematics.clinical import JOINT_INDEX
from brachia.signals.limits import SafetyLimits
from brachia.workspace import reachable_workspace
from tests.patients import place_targets, true_calibration


def limited(calibration, efforts=("active", "passive"), **degrees):
    for key, ends in degrees.items():
        for effort in efforts:
            found = JointRange(*np.radians(ends).tolist())
            calibration = calibration.with_range(JOINT_INDEX[key], effort, found)
    return calibration


def along_lines(targets):
    shares = np.linspace(0, 1, 30)[:, None, None]
    return (targets.centre + shares * (targets.ends - targets.centre)).reshape(-1, 3)


def strapped_workspace(calibration, effort):
    """Tests points from the shoulder against the nine-joint sweep, which placing does not use."""
    still = limited(calibration, protraction=(0, 0), elevation=(0, 0))
    space = reachable_workspace(still.nine_joint_arm(effort), cut_body=True, cell=0.02)
    shoulder = [calibration.segments.clavicle * (1 if calibration.side == "right" else -1), 0, 0]
    return lambda points: space.contains(points + shoulder)


REACHING = [*kim_sets(), EDGE, CENTRE_OUT]  # the exercises that place targets
PATIENTS = {
    "braced": true_calibration("braced"),
    "weak, left": true_calibration("weak", "left"),
    "contracted": limited(
        true_calibration(), flexion=(0, 40), abduction=(0, 35), elbow=(75, 125), wrist=(35, 45)
    ),
}


@pytest.mark.parametrize("patient", PATIENTS)
def test_whole_lines_lie_in_the_passive_workspace_and_unmarked_balls_in_the_active(patient):
    calibration = PATIENTS[patient]
    helped, alone = (strapped_workspace(calibration, effort) for effort in ("passive", "active"))
    for name in REACHING:
        for difficulty in (0, 0.5, 0.8, 1):
            targets = place_targets(name, calibration, difficulty)
            assert helped(along_lines(targets)).all(), (name, difficulty)
            assert alone(np.delete(targets.balls, list(targets.beyond_reach), axis=0)).all()


@pytest.mark.parametrize("name", kim_sets())
def test_an_unimpaired_arm_gets_kims_set_as_it_is(name):
    calibration = true_calibration(side="left")
    usual = target_set(name, calibration.segments.reach, "left")
    np.testing.assert_allclose(place_targets(name, calibration).balls, usual.balls)


@pytest.mark.parametrize("patient", ["healthy", "weak"])
def test_an_elbow_left_to_hang_stays_within_range(patient):
    calibration = true_calibration(patient)
    lengths, arm = calibration.segments, calibration.seven_joint_arm()
    to_palm = SevenJointArm(lengths.upper_arm, lengths.forearm + lengths.palm)
    for name in REACHING:
        points = along_lines(place_targets(name, calibration, 1))
        angles = to_palm.solve(points, np.eye(3), np.radians(-20)).angles
        assert arm.within_limits(angles * (np.arange(7) < 4)).all(), name


def test_lines_keep_to_the_robots_own_bounds():
    limits = SafetyLimits(nearest=0.3, farthest=0.5)
    for name in REACHING:
        points = along_lines(place_targets(name, true_calibration(), 1, limits))
        assert points[:, 1].min() > 0.3
        assert np.abs(points).max() < 0.5


def test_the_edge_game_goes_where_reach_was_lost_and_crosses_it_when_hard():
    calibration = limited(true_calibration(), ["active"], elbow=(80, 140))
    lengths = calibration.segments
    upper, lower = lengths.upper_arm, lengths.forearm + lengths.palm
    edge = np.sqrt(upper**2 + lower**2 + 2 * upper * lower * np.cos(np.radians(80)))
    on, past = (place_targets(EDGE, calibration, difficulty) for difficulty in (0.5, 1))
    np.testing.assert_allclose(np.linalg.norm(on.ends, axis=1), edge - 0.005, atol=0.005)
    assert not on.beyond_reach
    assert past.beyond_reach == set(np.flatnonzero(np.linalg.norm(past.balls, axis=1) > edge))
    assert len(past.beyond_reach) >= len(past.ends) == 5


def test_the_assessment_is_eight_level_reaches_of_100_mm_at_any_difficulty():
    easy, hard = (place_targets(CENTRE_OUT, true_calibration("weak"), d) for d in (0, 1))
    x, y, z = (easy.balls[1:] - easy.centre).T
    assert easy.describe() == hard.describe()
    np.testing.assert_allclose([np.hypot(x, y), z], [[0.1] * 8, [0] * 8], atol=1e-9)
    np.testing.assert_allclose(np.diff(np.unwrap(np.arctan2(x, y))), np.pi / 4)


def test_harder_is_longer_with_smaller_balls():
    sets = [place_targets("V shape", true_calibration("weak"), d) for d in np.linspace(0, 1, 5)]
    assert (np.diff([each.longest for each in sets]) > 0).all()
    assert (np.diff([each.radius for each in sets]) < 0).all()


def test_a_small_range_fills_the_scene_and_a_large_one_is_not_shrunk():
    large = target_set("V shape", 0.65, "right")
    small = replace(large, ends=large.centre + np.array([[0.05, 0, 0]]))
    np.testing.assert_allclose([small.gain * small.longest, large.gain], [0.2, 1])


@pytest.mark.parametrize("name", REACHING)
@pytest.mark.parametrize("ranges", [{"elbow": (90, 90)}, {"flexion": (-9, 0), "elbow": (0, 9)}])
def test_it_says_so_when_nothing_fits(name, ranges):
    with pytest.raises(InputError, match=r"does not fit this arm.*Calibration"):
        place_targets(name, limited(true_calibration(), **ranges))


def test_bad_arguments_list_the_choices():
    with pytest.raises(InputError, match="Horizontal line"):
        place_targets("Tennis", true_calibration())
    with pytest.raises(InputError, match="0 to 1"):
        place_targets(EDGE, true_calibration(), float("nan"))
