"""The control cycle's arm gives what the public one does."""

import numpy as np
import pytest

from brachia.errors import InputError
from brachia.kinematics import SevenJointArm
from brachia.kinematics.quick_arm import QuickArm

LIMITS = np.radians([[-30, 150], [-80, 20], [-60, 80], [5, 145], [-80, 80], [-60, 60], [-30, 30]])
LEVEL = np.eye(3).ravel().tolist()


@pytest.mark.parametrize("side", ["right", "left"])
def test_it_agrees_with_the_checked_arm(side, rng):
    arm = SevenJointArm(0.3, 0.26, LIMITS, side)
    quick = QuickArm(arm)
    for angles in rng.uniform(*LIMITS.T, (30, 7)):
        pose, (frames, swivel) = arm.forward(angles), quick.forward(angles.tolist())
        wrist, hand = pose.wrist.tolist(), pose.hand.ravel().tolist()
        assert quick.inverse(wrist, hand, swivel, angles + 0.1) == pytest.approx(angles)
        assert quick.arcs(wrist, hand) == arm.swivel_arcs(pose.wrist, pose.hand) != []
        assert frames == pytest.approx(pose.frames)


def test_beyond_reach_the_elbow_is_straight_and_no_swivel_is_valid():
    quick = QuickArm(SevenJointArm(0.3, 0.26))
    angles = quick.inverse((0, 0.6, 0), LEVEL, 0.0, [0.0] * 7)
    assert angles[:4] == pytest.approx([np.pi / 2, 0, 0, 0], abs=1e-6)
    assert quick.arcs((0, 0.6, 0), LEVEL) == []


@pytest.mark.parametrize(("y", "hand"), [(np.nan, LEVEL), (0.4, [1.0] * 9), (0.0, LEVEL)])
def test_a_pose_that_no_arm_can_take_is_refused(y, hand):
    with pytest.raises(InputError):
        QuickArm(SevenJointArm(0.3, 0.26)).inverse((0, y, 0), hand, 0.0, [0.0] * 7)
