"""The supervisor at a coupled shoulder: no false stop on the way up, and none missed."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from brachia.calibration import Calibration, JointRange
from brachia.kinematics.clinical import JOINT_INDEX
from brachia.safety.motion_guard import MotionGuard
from brachia.safety.ranges import hold_back, pushed_past
from brachia.signals.arm_state import ArmState
from brachia.signals.effort import Motion
from brachia.signals.poses import ZERO
from tests.campaign.judge import past_the_ranges
from tests.kinematics.test_shoulder import raised
from tests.safety.test_handle_limits import LIMITS, POSTURE, SEGMENTS, STEP, carry, floats
from tests.safety.test_supervisor import Guarded

MARGIN = np.radians(LIMITS.joint_margin)


def patient(side="right", **passive):
    calibration = Calibration(side, SEGMENTS)
    for key, ends in passive.items():
        found = JointRange(*np.radians(ends).tolist())
        calibration = calibration.with_range(JOINT_INDEX[key], "passive", found)
    return calibration


def lifted(arm, plane, elevation, rotation=0.0, newton_metres=3.0):
    """The movement for which a lift in this plane is stopped, if any."""
    arm.move(0.0, floats(raised(plane, elevation, rotation)))
    sign = 1 if arm.arm.side == "right" else -1
    axis = np.array([np.sin(np.radians(plane)), -sign * np.cos(np.radians(plane)), 0])
    return pushed_past(arm, MARGIN, ZERO, 0.0, floats(newton_metres * axis))


@pytest.mark.parametrize("side", ["right", "left"])
def test_a_lift_is_stopped_only_past_the_range_and_for_the_right_movement(side):
    normal = ArmState(patient(side).seven_joint_arm(), SEGMENTS)
    for plane in (0, 3, 45, 90):
        assert not any(lifted(normal, plane, each, 60) for each in range(181))
    arm = ArmState(patient(side, flexion=(-20, 60), abduction=(0, 100)).seven_joint_arm(), SEGMENTS)
    for plane, first, name in ((0, 105, "abduction"), (90, 65, "flexion"), (45, 79, "flexion")):
        stops = [lifted(arm, plane, each + 0.5) for each in range(150)]
        assert stops == [""] * first + [f"shoulder {name}"] * (150 - first)
        assert not lifted(arm, plane, 120, newton_metres=-3.0)


def test_the_supervisor_stops_between_two_readings_where_neither_is_passed():
    guarded = Guarded(patient(flexion=(0, 50), abduction=(0, 50)))
    guarded.arm.lose()
    guarded.arm.move(0, floats(np.radians([48, -45, 20, 40, 0, 0, 0])))
    guarded.enabled()
    for _ in range(200):
        guarded.cycle((0.0, 0.0, 5.0))
    assert "shoulder" in guarded.supervisor.reason


def test_a_lifting_torque_is_held_back_at_the_limit_and_a_lowering_one_is_not():
    arm = ArmState(patient(flexion=(0, 50), abduction=(0, 50)).seven_joint_arm(), SEGMENTS)
    arm.move(0.0, floats(raised(45, 60)))
    up = list(arm.joint_torques(ZERO, 0.0, (2.0, -2.0, 0.0)))[:3] + [0.0] * 4
    down = [-each for each in up]
    hold_back(arm, kept := list(down), MARGIN)
    hold_back(arm, up, MARGIN)
    assert kept == down
    assert np.abs(up).max() < 0.15


@pytest.mark.parametrize("side", ["right", "left"])
def test_no_push_on_a_handle_takes_the_shoulder_past_what_was_measured(side, rng):
    calibration = patient(side, flexion=(0, 50), abduction=(-5, 40), rotation=(-25, 20))
    past = []
    for push in [*np.eye(6)[:3], -np.eye(6)[0], *rng.normal(0, [1] * 3 + [2] * 3, (3, 6))]:
        arm, guard = ArmState(calibration.seven_joint_arm(), SEGMENTS), MotionGuard(LIMITS)
        arm.move(0.0, floats(POSTURE))
        for step in range(200):
            twist = np.array(guard.limit(step * STEP, arm, Motion(floats(push)))[0])
            hand = Rotation.from_rotvec(STEP * twist[3:]).as_matrix() @ arm.frames[2, :, :3]
            carry(arm, step * STEP, floats(arm.palm + STEP * twist[:3], hand))
            past.append(arm.angles)
    turns, others = Rotation.from_euler("XYZ", np.array(past)[:, :3]), np.array(past)[:, 3:]
    beyond = past_the_ranges(turns, others, calibration.ranges("passive")[2:])[:, :2]
    assert np.degrees(beyond.max(axis=0)) == pytest.approx([LIMITS.joint_margin] * 2, abs=1)
