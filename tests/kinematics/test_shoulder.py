"""The coupled limit, against finite differences, brute force and the campaign's own judge."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from brachia.kinematics import Posture, SevenJointArm
from brachia.kinematics.clinical import NORMAL_RANGES, SHOULDER, seven_joint_limits
from brachia.kinematics.overhead import SteadyAngles, steady_angles
from brachia.kinematics.shoulder import STEEPEST, ShoulderLimit
from tests.campaign.judge import past_the_ranges

FREE = SevenJointArm(0.3, 0.25)


def ranges_of(flexion=(-30, 100), abduction=(-15, 130), rotation=(-50, 40)):
    ranges = NORMAL_RANGES.copy()
    ranges[SHOULDER] = np.radians([flexion, abduction, rotation])
    return ranges


def raised(plane, elevation, rotation=0.0):
    """Seven angles with the elbow bent, from degrees."""
    plane, elevation, rotation = np.radians(np.broadcast_arrays(plane, elevation, rotation))
    axis = np.stack([np.sin(plane), -np.cos(plane), 0 * plane], axis=-1)
    turn = Rotation.from_rotvec(elevation[..., None] * axis)
    turn = turn * Rotation.from_rotvec(-rotation[..., None] * [0, 0, 1])
    shoulder = turn.as_euler("XYZ", suppress_warnings=True)
    return np.concatenate([shoulder, np.broadcast_to([1.0, 0, 0, 0], (*plane.shape, 4))], axis=-1)


@pytest.mark.parametrize(
    ("posture", "movement"),
    [
        ((90, 104), "flexion"),
        ((-90, 34), "extension"),
        ((0, 134), "abduction"),
        ((180, 19), "adduction"),
        ((0, 90, 44), "external rotation"),
        ((0, 90, -54), "internal rotation"),
    ],
)
def test_four_degrees_past_a_reading_is_four_degrees_past_that_wall(posture, movement):
    [wall] = (w for w in ShoulderLimit.of(ranges_of()).walls(raised(*posture)) if w.room < 0)
    assert wall.movement == f"shoulder {movement}"
    assert np.degrees(wall.room) == pytest.approx(-4, abs=0.1)


def test_a_wall_changes_as_its_gradient_says_and_never_faster_than_steepest(rng):
    limit, errors = ShoulderLimit.of(ranges_of()), []
    for angles in Rotation.random(400, rng).as_euler("XYZ"):
        step = 1e-6 * rng.normal(size=3)
        rows = [(wall.room, *wall.by_joint(angles)) for wall in limit.walls(angles)]
        assert np.abs(limit.walls_by_joint(angles)[0] - rows).max() < 1e-12
        for before, after in zip(limit.walls(angles), limit.walls(angles + step), strict=True):
            assert abs(after.room - before.room) <= STEEPEST * np.abs(step).sum()
            if np.cos(angles[0]) * np.cos(angles[1]) > -0.5:  # above 120° rotation is faded out
                errors.append(after.room - before.room + np.dot(before.by_joint(angles), step))
    assert np.abs(errors).max() < 1e-7


def test_the_limit_allows_nothing_that_the_judge_forbids(rng):
    turns, ranges = Rotation.random(20_000, rng), ranges_of()
    allowed = ShoulderLimit.of(ranges).allows(turns.as_matrix())
    past = past_the_ranges(turns, np.tile([1.0, 0, 0, 0], (len(turns), 1)), ranges[2:]).max(axis=1)
    assert np.degrees(past[allowed].max()) < 1
    assert allowed[past == 0].mean() > 0.9


@pytest.mark.parametrize("side", ["right", "left"])
def test_swivel_arcs_are_where_a_scan_finds_the_arm_within_its_limits(side, rng):
    ranges, swivels = ranges_of(), np.linspace(-np.pi, np.pi, 360)
    arm = SevenJointArm(0.3, 0.25, seven_joint_limits(ranges), side, ShoulderLimit.of(ranges))
    for angles in raised(*rng.uniform((-40, 10, -60), (110, 130, 50), (40, 3)).T):
        pose = arm.forward(angles)
        within = arm.within_limits(arm.solve(pose.wrist, pose.hand, swivels).angles)
        arcs = arm.swivel_arcs(pose.wrist, pose.hand)
        found = [any(arc.distance(each) == 0 for arc in arcs) for each in swivels]
        assert (found != within).sum() <= 1


@pytest.mark.parametrize(("plane", "column"), [(0, 1), (90, 0)], ids=["abduction", "flexion"])
def test_a_wavering_arm_rises_to_180_degrees_with_no_jump(plane, column):
    elevation = np.r_[np.arange(0, 180.1, 0.5), np.arange(180, 0, -0.5)]
    frames = FREE.forward(raised(plane, elevation, 30)).frames[:, 0, :, :3]
    waver = Rotation.from_rotvec(0.02 * np.sin(np.arange(len(frames))[:, None] / [9, 14, 20]))
    upper = waver.as_matrix() @ frames
    posture = Posture(-upper[..., 2], upper[..., 0], np.ones(len(upper)), upper)
    angles = np.degrees(steady_angles(posture))
    assert np.abs(angles[:, column] - elevation).max() < 3
    assert np.abs(np.diff(angles[:, :3], axis=0)).max() < 3
    assert np.abs(angles[:, 2] - 30).max() < 12
    live = SteadyAngles()
    singly = [live.of(Posture(*(part[k] for part in vars(posture).values()))) for k in range(400)]
    np.testing.assert_allclose(np.degrees(singly), angles[:400], atol=1e-9)
    assert np.degrees(ShoulderLimit.of().room(posture.humerus, posture.hinge).min()) > -2
