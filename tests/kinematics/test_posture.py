import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from brachia.errors import InputError
from brachia.kinematics import Posture, SevenJointArm, swivel_angle
from brachia.kinematics.clinical import SEVEN_SIGNS

NATURAL = np.radians([[-50, -85, -80, 25, -80, -70, -30], [170, 40, 80, 150, 80, 70, 30]])


def posture(angles, side="right"):
    return Posture.from_pose(SevenJointArm(0.3, 0.26, side=side).forward(angles), side)


@pytest.mark.parametrize("side", ["right", "left"])
def test_one_joint_alone_reads_as_on_a_goniometer(side):
    readings = np.radians(np.diag([150, 160, -60, 120, 70, -50, 15]))
    assert_allclose(posture(readings * SEVEN_SIGNS, side).clinical_angles(), readings, atol=1e-9)


def test_clinical_angles_are_smooth_through_the_models_singularity():
    """A horizontal sweep of the arm through "straight out to the side"."""
    sweep = np.radians(np.linspace(-20, 20, 400))
    upper = Rotation.from_rotvec(np.outer(sweep, [0, 0, 1])) * Rotation.from_rotvec([0, -1.56, 0])
    angles = np.column_stack([upper.as_euler("XYZ"), np.tile([1.0, 0, 0, 0], (400, 1))])
    assert np.abs(np.diff(angles, axis=0)).max() > 0.1
    assert np.abs(np.diff(posture(angles).clinical_angles(), axis=0)).max() < 0.005


@pytest.mark.parametrize("side", ["right", "left"])
def test_points_give_back_the_model_angles(side, rng):
    angles = rng.uniform(*NATURAL, (200, 7))
    pose = SevenJointArm(0.3, 0.26, side=side).forward(angles)
    seen = Posture.from_points(np.zeros(3), pose.elbow, pose.wrist, pose.hand, side)
    assert_allclose(seen.model_angles(), angles, atol=1e-9)


def test_a_straight_elbow_hides_rotation_but_not_flexion():
    pose = SevenJointArm(0.3, 0.26).forward(np.radians([40, 0, 30, 5, 0, 0, 0]))
    angles = Posture.from_points(
        np.zeros(3), pose.elbow, pose.wrist, None, "right"
    ).clinical_angles()
    assert_allclose(np.degrees(angles), [40, 0, np.nan, 5, np.nan, np.nan, np.nan], atol=1e-9)


def test_isb_angles_rebuild_the_humerus_in_yxy_order(rng):
    angles = rng.uniform(*NATURAL, (200, 7))
    to_isb = np.array([[0, 1, 0], [0, 0, 1], [1, 0, 0]])  # X forward, Y up, Z right
    humerus = to_isb @ Rotation.from_euler("XYZ", angles[:, :3]).as_matrix() @ to_isb.T
    isb = posture(angles).isb_angles()
    assert_allclose(Rotation.from_euler("YXY", isb[:, :3]).as_matrix(), humerus, atol=1e-9)
    assert (isb[:, 1] <= 0).all()


def test_points_may_be_lists_and_their_batches_must_match():
    bent = Posture.from_points([0, 0, 0], [0, 0, -0.3], [0, 0.2, -0.3], np.eye(3).tolist(), "right")
    assert_allclose(np.degrees(bent.clinical_angles()[:4]), [0, 0, 0, 90], atol=1e-9)
    with pytest.raises(InputError, match=r"differ in size.*elbow \(2,\), wrist \(3,\)"):
        swivel_angle([0, 0, 0], np.ones((2, 3)), np.ones((3, 3)))
