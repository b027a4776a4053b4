from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from brachia.errors import InputError
from brachia.geometry import wrap
from brachia.kinematics import NineJointArm, Segments, follow
from brachia.kinematics.differential import COORDINATES
from brachia.kinematics.nine_joint import TABLE_3

FREE = NineJointArm.published()
ARMS = {
    "free": FREE,
    "braced": FREE.braced(),
    "left": NineJointArm(Segments.from_height(1.7), side="left"),
}
CHOICES = [names for count in range(1, 7) for names in combinations(COORDINATES, count)]


def measured(arm, angles):
    """The task coordinates by name, with SciPy's Euler angles."""
    poses = arm.forward(angles)
    table = np.hstack([poses[:, :3, 3], Rotation.from_matrix(poses[:, :3, :3]).as_euler("xyz")])
    return dict(zip(COORDINATES, table.T, strict=True))


def between(arm, first, last, count=60):
    """Postures from one share of each joint's range to another."""
    return arm.limits[:, 0] + np.linspace(first, last, count) * np.ptp(arm.limits, axis=1)


def within_limits(arm, angles):
    return ((angles >= arm.limits[:, 0]) & (angles <= arm.limits[:, 1])).all()


@pytest.mark.parametrize("name", ARMS)
def test_any_coordinates_may_be_held(name):
    arm = ARMS[name]
    source = between(arm, np.full(9, 0.3), np.linspace(0.7, 0.4, 9), 240)
    wanted = measured(arm, source)
    for names in CHOICES:
        solution = follow(arm, source[0], **{key: wanted[key] for key in names})
        reached = measured(arm, solution.angles)
        assert solution.converged.all(), names
        assert max(np.abs(wrap(reached[key] - wanted[key])).max() for key in names) < 1e-4
        assert np.abs(np.diff(solution.angles, axis=0)).max() < np.radians(15)
        assert within_limits(arm, solution.angles)


def test_a_small_step_is_the_papers_equation():
    """Eq. 10 to 15, written out."""
    low, high = TABLE_3.T
    start = low + np.linspace(0.25, 0.8, 9) * (high - low)
    v = np.tan(np.pi / 2 * (2 * start - high - low) / (high - low))
    slope = (high - low) / np.pi / (1 + v**2)
    shift = np.array([2e-4, -1e-4, 3e-4])
    expected = slope * (np.linalg.pinv(FREE.jacobian(start)[:3] * slope) @ shift)
    x, y, z = FREE.forward(start)[:3, 3] + shift
    assert_allclose(follow(FREE, start, x=x, y=y, z=z).angles[0] - start, expected, atol=1e-5)


def test_a_number_holds_a_coordinate():
    solution = follow(FREE, x=0.15, y=np.linspace(0.25, 0.5, 40), z=-0.1, roll=0)
    reached = measured(FREE, solution.angles)
    assert_allclose([reached["x"] - 0.15, reached["z"] + 0.1, reached["roll"]], 0, atol=1e-5)


def test_a_path_out_of_reach_and_back_leaves_no_joint_stuck():
    arm = ARMS["braced"]
    forward = 0.4 + 0.6 * np.sin(np.linspace(0, np.pi, 200))
    solution = follow(arm, x=0.2, y=forward, z=-0.1)
    assert within_limits(arm, solution.angles)
    assert not solution.converged[forward > 0.65].any()
    assert solution.converged[forward < 0.5].all()
    assert solution.angles[100, 5] == pytest.approx(arm.limits[5, 0])
    assert solution.angles[-1, 5] > arm.limits[5, 0] + np.radians(10)


@pytest.mark.parametrize("end", [0.0, 1.0])
def test_every_joint_leaves_a_limit_that_it_starts_on(end):
    source = between(FREE, np.full(9, end), np.full(9, 0.5), 100)
    solution = follow(FREE, source[0], **measured(FREE, source))
    assert solution.converged.all()
    assert (np.abs(solution.angles - source[0]).max(axis=0) > 1e-3).all()


def test_a_fixed_joint_stays_put():
    limits = TABLE_3.copy()
    limits[5] = 1.2
    arm = NineJointArm.published(limits)
    solution = follow(arm, **measured(arm, between(arm, np.full(9, 0.3), np.full(9, 0.6))))
    assert solution.converged.all()
    assert (solution.angles[:, 5] == 1.2).all()


@pytest.mark.parametrize(
    ("targets", "message"),
    [
        ({}, "x, y, z, pitch, roll, yaw"),
        ({"x": 0.1, "tilt": 0}, "tilt"),
        ({"x": [0.1, 0.2], "y": [0.1, 0.2, 0.3]}, "differ in size"),
        ({"x": [0.1, np.nan]}, "x holds NaN"),
        ({"roll": 2}, "Give radians"),
        ({"x": 0.1, "yaw": 90}, "yaw.*Give radians"),
        ({"x": 150, "y": 300}, "Give metres"),
    ],
)
def test_bad_paths_are_explained(targets, message):
    with pytest.raises(InputError, match=message):
        follow(FREE, **targets)
