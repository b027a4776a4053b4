from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

from brachia.errors import InputError, SingularPoseWarning, UnreachablePoseError
from brachia.kinematics import PoseStatus, SevenJointArm, swivel_angle
from brachia.kinematics.swivel import ElbowCircle

U, L = 0.30, 0.26
ARM = SevenJointArm(U, L)
WORKED = np.radians([20, -40, 20, 80, 30, 10, -20])
NATURAL = np.radians([[-179, -89, -179, 2, -179, -89, -179], [179, 89, 179, 170, 179, 89, 179]])


def by_matrix_exponentials(angles):
    axes = np.eye(3)[[0, 1, 2, 0, 2, 1, 0]]
    points = [(0, 0, 0)] * 3 + [(0, 0, -U)] + [(0, 0, -U - L)] * 3
    total = np.eye(4)
    for axis, point, angle in zip(axes, points, angles, strict=True):
        twist = np.zeros((4, 4))
        twist[:3, :3], twist[:3, 3] = np.cross(np.eye(3), axis), -np.cross(axis, point)
        total = total @ expm(twist * angle)
    return (total @ [0, 0, -U - L, 1])[:3], total[:3, :3]


def test_worked_pose():
    pose = ARM.forward(WORKED)
    assert_allclose(pose.elbow, [0.192836, 0.078601, -0.215954], atol=1e-6)
    assert_allclose(pose.wrist, [0.154771, 0.335781, -0.219058], atol=1e-6)
    assert np.degrees(pose.swivel) == pytest.approx(-52.7219, abs=1e-4)


def test_forward_is_the_product_of_exponentials(rng):
    for angles in rng.uniform(-np.pi, np.pi, (30, 7)):
        wrist, hand = by_matrix_exponentials(angles)
        pose = ARM.forward(angles)
        assert_allclose(pose.wrist, wrist, atol=1e-12)
        assert_allclose(pose.hand, hand, atol=1e-12)


@pytest.mark.parametrize("side", ["right", "left"])
def test_round_trip(side, rng):
    arm = SevenJointArm(U, L, side=side)
    angles = rng.uniform(*NATURAL, (50, 100, 7))
    pose = arm.forward(angles)
    assert_allclose(arm.inverse(pose.wrist, pose.hand, pose.swivel), angles, atol=1e-9)


def test_left_arm_mirrors_the_right(rng):
    angles = rng.uniform(*NATURAL, (100, 7))
    right, left = ARM.forward(angles), SevenJointArm(U, L, side="left").forward(angles)
    flip = np.diag([-1, 1, 1])
    assert_allclose(left.elbow, right.elbow @ flip)
    assert_allclose(left.hand, flip @ right.hand @ flip)
    assert_allclose(left.swivel, right.swivel)


@pytest.mark.parametrize("side", ["right", "left"])
def test_swivel_from_points_matches_and_lies_on_the_circle(side, rng):
    angles = rng.uniform(*NATURAL, (200, 7))
    angles[:, 3] = rng.uniform(0.4, 2.6, 200)
    pose = SevenJointArm(U, L, side=side).forward(angles)
    assert_allclose(swivel_angle(np.zeros(3), pose.elbow, pose.wrist, side), pose.swivel, atol=1e-9)
    circle = ElbowCircle.through(np.zeros(3), pose.elbow[0], pose.wrist[0], side)
    around = np.linspace(-3, 3, 61)
    assert_allclose(
        swivel_angle(np.zeros(3), circle.at(around), pose.wrist[0], side), around, atol=1e-9
    )
    assert circle.at(around)[:, 2].argmin() == 30


def test_unreachable_poses_are_reported():
    wrists = [[0, 0.3, -0.1], [0, 0.9, 0], [0, 0.01, 0]]
    with pytest.raises(UnreachablePoseError, match=r"2 of 3 poses, first in pose 1: 0\.9000 m"):
        ARM.inverse(wrists, np.eye(3), 0.0)
    solution = ARM.solve(wrists, np.eye(3), 0.0)
    assert list(solution.status & PoseStatus.UNREACHABLE) == [0, 1, 1]
    assert list(np.isnan(solution.angles).all(axis=1)) == [False, True, True]


@pytest.mark.parametrize(
    ("degrees", "cause"),
    [
        ([30, -90, 10, 70, 0, 0, 0], "shoulder lock"),
        ([30, -20, 10, 70, 20, 90, 10], "wrist lock"),
        ([0, 0, 0, 0, 0, 0, 0], "straight elbow, vertical reach"),
    ],
)
def test_singular_poses_warn_and_are_still_reached(degrees, cause):
    pose = ARM.forward(np.radians(degrees))
    with pytest.warns(SingularPoseWarning, match=cause):
        again = ARM.forward(ARM.inverse(pose.wrist, pose.hand, pose.swivel))
    assert_allclose(again.wrist, pose.wrist, atol=1e-9)
    assert_allclose(again.hand, pose.hand, atol=1e-9)
    assert pose.swivel_defined == ("lock" in cause)


def test_near_follows_the_arm_through_ninety_degrees_of_abduction():
    path = np.radians([[10, -abduction, 15, 60, 5, 5, 5] for abduction in range(60, 121, 2)])
    previous = path[0]
    for angles in path:
        pose = ARM.forward(angles)
        previous = ARM.solve(pose.wrist, pose.hand, pose.swivel, near=previous).angles
        assert_allclose(previous, angles, atol=1e-7)


def test_angles_past_a_half_turn_come_back_within_their_limits():
    arm = SevenJointArm(U, L, np.radians([[-30, 200]] + [[-170, 170]] * 6))
    angles = np.radians([190, -20, 10, 60, 0, 0, 0])
    pose = arm.forward(angles)
    assert_allclose(arm.inverse(pose.wrist, pose.hand, pose.swivel), angles, atol=1e-9)


def test_manipulability_matches_kims_closed_form():
    pose, ellipsoid = ARM.forward(WORKED), ARM.manipulability(WORKED)
    reach = np.linalg.norm(pose.wrist)
    sine = np.linalg.norm(np.cross(pose.wrist / reach, (pose.wrist - pose.elbow) / L))
    total = reach**2 + L**2
    root = np.sqrt(1 - 4 * (L * reach * sine / total) ** 2)
    assert_allclose(ellipsoid.radii**2, [total * (1 + root) / 2, reach**2, total * (1 - root) / 2])
    assert ellipsoid.axes[:, 0] @ np.cross(pose.elbow, pose.wrist) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SevenJointArm(300, 260), "Give metres"),
        (lambda: SevenJointArm(U, L, side="both"), "'right' or 'left'"),
        (lambda: ARM.forward([0, 0, 0]), r"shape \(7,\)"),
        (lambda: ARM.forward([np.nan] * 7), "NaN"),
        (lambda: ARM.inverse([0, 0.3, 0], 2 * np.eye(3), 0), "rotation matrix"),
        (lambda: ARM.swivel_intervals([0, 0.3, 0], np.zeros((3, 3))), "rotation matrix"),
        (lambda: ARM.inverse(np.ones((2, 3)), np.eye(3), [0, 0, 0]), "differ in size"),
    ],
)
def test_bad_arguments_name_the_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_manuals_example_runs():
    page = (Path(__file__).parents[2] / "docs" / "python-api.md").read_text(encoding="utf-8")
    exec(page.split("```python\n")[1].split("```")[0], names := {})
    assert names["arm"].within_limits(names["angles"][1:-1]).all()
    assert names["solution"].converged


def test_degrees_are_not_taken_for_radians():
    with pytest.raises(InputError, match="looks like degrees"):
        ARM.forward(np.degrees(WORKED))
    with pytest.raises(InputError, match="looks like degrees"):
        ARM.inverse([0, 0.4, 0], np.eye(3), -50)
