import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import least_squares

from brachia.errors import InputError
from brachia.kinematics import NineJointArm, Segments
from brachia.workspace import Crank, check_crank
from brachia.workspace.crank import with_grip


def miss(arm, point, rng):
    """How near bounded optimisation gets to holding the handle with no roll."""

    def residual(angles):
        pose = arm.forward(angles)
        return np.append(pose[:3, 3] - point, pose[2, 0] / 4)

    starts = rng.uniform(*arm.limits.T, (3, 9))
    fits = (least_squares(residual, start, bounds=arm.limits.T, max_nfev=40) for start in starts)
    return min(np.linalg.norm(fit.fun) for fit in fits)


@pytest.mark.parametrize("braced", [False, True])
@pytest.mark.parametrize(
    ("number", "axis", "centre"), [(2, 0, [0.15, 0.36, -0.16]), (3, 1, [0.16, 0.4, -0.16])]
)
def test_the_papers_scenarios(number, axis, centre, braced, rng):
    arm = NineJointArm.published(braced=braced)
    check = check_crank(arm, Crank.scenario(number, 0.33))
    angles = check.angles[check.feasible]
    poses = arm.forward(angles)
    assert_allclose(poses[:, axis, 3], centre[axis], atol=1e-4)
    assert_allclose(np.linalg.norm(poses[:, :3, 3] - centre, axis=1), 0.33, atol=1e-4)
    assert_allclose(poses[:, 2, 0], 0, atol=2e-3)  # sin(roll)
    assert ((angles >= arm.limits[:, 0]) & (angles <= arm.limits[:, 1])).all()
    assert check.restarts.sum() == len(check.arcs)
    beyond = np.array([[low - 0.04, high + 0.04] for low, high in check.arcs if high - low < 6])
    for point in check.crank.handle(beyond.ravel()):
        assert miss(arm, point, rng) > 1e-4


def test_a_ball_joint_with_a_straight_arm_reaches_the_arc_within_its_length():
    limits = np.radians([[0, 0]] * 2 + [[-180, 180]] * 3 + [[0, 150]] + [[0, 0]] * 3)
    arm = NineJointArm(Segments(0.2, 0.3, 0.25, 0.05), limits)
    check = check_crank(arm, Crank("transverse", (-0.3, 0, 0), 0.25, roll=None))
    half = np.arccos((0.5**2 + 0.25**2 - 0.6**2) / (2 * 0.5 * 0.25))
    ((low, high),) = check.arcs
    assert (low, high) == pytest.approx((2 * np.pi - half, 2 * np.pi + half), abs=np.radians(1))
    assert check.share == pytest.approx(half / np.pi, abs=0.01)
    assert check.in_body[0]
    assert not check.in_body[180]


def test_a_left_arm_turns_the_mirrored_crank_alike():
    left, right = (
        check_crank(
            NineJointArm(Segments.from_height(1.7), side=side), Crank.scenario(2, 0.33, side)
        )
        for side in ("left", "right")
    )
    assert_allclose(left.angles, right.angles, atol=1e-9)


def test_a_grip_turns_the_palm_and_needs_a_forearm_that_turns_so():
    arm, crank = NineJointArm(Segments.from_height(1.72)), Crank.scenario(2)
    for grip, thumb_to_the_right in (("overhand", False), ("underhand", True)):
        thumbs = arm.forward(check_crank(arm, with_grip(crank, grip)).angles)[:, :3, 0]
        assert ((thumbs[:, 0] > 0) == thumb_to_the_right).all()
        assert_allclose(thumbs[:, 2], 0, atol=2e-3)
    limits = arm.limits.copy()
    limits[6] = np.radians([10, 80])
    for grip in ("neutral", "underhand"):
        assert check_crank(arm.with_limits(limits), with_grip(crank, grip)).share == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("axial", (0, 0.3, 0), 0.2), "transverse, sagittal, coronal"),
        (("coronal", (160, 400, -160), 0.2), "centre.*metres"),
        (("coronal", (0, 0.3, 0), 270), "radius.*metres"),
        (("coronal", (0, 0.3, 0), 0.2, 45), "roll.*radians"),
        (("coronal", (0, 0.3, 0), 0.2, 0, "prone"), "pronated, neutral, supinated"),
    ],
)
def test_bad_cranks_are_explained(arguments, message):
    with pytest.raises(InputError, match=message):
        Crank(*arguments)


def test_the_centre_may_be_an_array():
    assert Crank("sagittal", np.array([0.15, 0.36, -0.16]), 0.27) == Crank.scenario(2)
