import pickle
from math import hypot, nan, radians

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from brachia.calibration import Calibration, JointRange
from brachia.control import Driver, Role, Sample
from brachia.controllers.swivel_support import SwivelSupport
from brachia.errors import DeviceError
from brachia.estimation import SwivelModel
from brachia.estimation.personal import PersonalFit
from brachia.estimation.swivel_model import predict_one
from brachia.kinematics import Segments
from brachia.kinematics.arcs import SwivelArc
from brachia.plugins.link import Link
from brachia.safety.supervisor import State, Supervisor
from brachia.signals.arm_state import ArmState, Prediction
from brachia.signals.effort import Effort
from brachia.signals.limits import SafetyLimits
from brachia.signals.stop_reason import in_plain_words

BENT = (0.4, -0.3, 0.2, 1.4, 0.1, 0.2, -0.1)
SEGMENTS = Segments.from_height(1.72)


class Steady(Driver):
    def read(self, now):
        return [Sample(Role.JOINTS, round(now * 1000), now, BENT)]

    def close(self):
        pass


class Guarded:
    """A supervisor over an arm that keeps still."""

    def __init__(self, calibration=None, **limits):
        calibration = calibration or Calibration("right", SEGMENTS)
        self.link = Link("Device", frozenset({Role.JOINTS}), Steady())
        self.supervisor, self.now = Supervisor(SafetyLimits(**limits), [self.link]), 0.0
        self.arm = ArmState(calibration.seven_joint_arm(), SEGMENTS)
        self.arm.move(0, BENT)

    def cycle(self, force=(0.0, 0.0, 0.0), moment=0.0, damping=0.0):
        self.now += 0.001
        self.supervisor.window_heard = self.now
        self.link.read(self.now)
        self.supervisor.watch(self.now, self.arm, recording=False)
        return self.supervisor.permit(
            self.now, self.arm, Effort(force, damping=damping, moment=moment)
        )

    def enabled(self):
        self.cycle()
        self.supervisor.enable(self.now, calibrated=True)
        return self


def test_power_needs_fresh_data_a_calibration_and_an_enable():
    guarded = Guarded()
    with pytest.raises(DeviceError, match="not sending"):
        guarded.supervisor.enable(0, calibrated=True)
    assert guarded.cycle(moment=1) is None
    with pytest.raises(DeviceError, match="calibration"):
        guarded.supervisor.enable(0, calibrated=False)
    assert guarded.enabled().cycle(moment=1).moment > 0


@given(st.lists(st.sampled_from(["stop", "reset", "enable", "disable", "cycle"]), max_size=30))
def test_after_a_stop_only_reset_and_then_enable_bring_power_back(actions):
    guarded = Guarded().enabled()
    supervisor, owed = guarded.supervisor, []
    for action in actions:
        if action == "stop":
            supervisor.stop("Stop was pressed.")
            owed = ["reset", "enable"]
        elif action == "enable" and supervisor.state in (State.STOPPED, State.CONNECTING):
            with pytest.raises(DeviceError):
                supervisor.enable(guarded.now, True)
        elif action != "cycle":
            getattr(supervisor, action)(*(guarded.now, True) * (action == "enable"))
            owed = owed[1:] if owed[:1] == [action] else owed
        assert guarded.cycle(moment=1) is None or not owed


big = st.floats(-1e6, 1e6)


@given(st.lists(st.tuples(st.tuples(big, big, big), big), min_size=1, max_size=4))
def test_whatever_is_asked_force_torque_and_their_rates_keep_to_the_limits(wishes):
    guarded = Guarded(help_force=3, support=0.5, joint_torque=1).enabled()
    limits = guarded.supervisor.limits
    commands = [guarded.cycle(*wish) for wish in wishes for _ in range(120)]
    forces, moments = np.array([c.force for c in commands]), np.array([c.moment for c in commands])
    assert np.linalg.norm(forces, axis=1).max() <= 3 + 1e-9
    assert np.abs(moments).max() <= 0.5 + 1e-9
    assert np.abs([c.torques for c in commands]).max() <= 1 + 1e-9
    growth = np.diff(np.linalg.norm(forces, axis=1), prepend=0), np.diff(np.abs(moments), prepend=0)
    assert growth[0][1:].max() <= 0.001 * limits.help_force_rate + 1e-9
    assert growth[1][1:].max() <= 0.001 * limits.support_rate + 1e-9


def test_a_command_that_is_not_a_number_stops_the_robot():
    guarded = Guarded().enabled()
    assert guarded.cycle(moment=nan) is None
    assert guarded.supervisor.state is State.STOPPED


@pytest.mark.parametrize(("push", "state"), [(10.0, State.STOPPED), (-10.0, State.ENABLED)])
def test_a_joint_past_its_range_may_be_helped_back_but_not_pushed_on(push, state):
    stiff = Calibration("right", SEGMENTS).with_range(5, "passive", JointRange(0, radians(60)))
    guarded = Guarded(stiff).enabled()
    for _ in range(200):
        guarded.cycle((0.0, 0.0, push))
    assert guarded.supervisor.state is state
    assert ("elbow flexion" in guarded.supervisor.reason) == (state is State.STOPPED)


def test_the_hand_is_not_pushed_out_of_the_workspace_nor_let_race():
    guarded = Guarded(farthest=0.25).enabled()
    for _ in range(100):
        guarded.cycle((0.0, 5.0, 0.0))
    assert "workspace" in guarded.supervisor.reason
    assert "limit of the movement" in in_plain_words(guarded.supervisor.reason)
    guarded = Guarded().enabled()
    for step in range(1, 30):
        guarded.arm.move(step / 1000, (BENT[0] + step / 100, *BENT[1:]))
        guarded.cycle()
    assert "m/s" in guarded.supervisor.reason
    assert "too fast" in in_plain_words(pickle.loads(pickle.dumps(guarded.supervisor.reason)))


@pytest.mark.parametrize("side", ["right", "left"])
def test_joint_torques_do_the_virtual_work_of_the_force_and_of_the_swivel_moment(side, rng):
    arm = ArmState(Calibration(side, SEGMENTS).seven_joint_arm(), SEGMENTS)
    arm.move(0, BENT)
    force, step = rng.normal(size=3), 1e-6 * rng.normal(size=7)
    moved = arm.arm.forward(np.add(BENT, step)).wrist - arm.wrist
    assert arm.joint_torques(tuple(force), 0) @ step == pytest.approx(force @ moved, rel=1e-4)
    swivelled = arm.arm.inverse(arm.wrist, arm.frames[2, :, :3], arm.swivel + 1e-6) - BENT
    assert arm.joint_torques((0, 0, 0), 2.0) @ swivelled == pytest.approx(2e-6, rel=1e-4)


def support_moment(turn, arcs, angles=BENT, away=0.0):
    """The model wants the elbow `turn` further round, and was fitted `away` metres from here."""
    arm = Guarded().arm
    arm.seen = False
    arm.move(0, angles)
    visited = tuple(np.add(arm.wrist, [away, 0, 0]))
    fit = PersonalFit(0, 0, arm.swivel + turn, (visited,), (0.0,))
    arcs = [SwivelArc(arm.swivel + low, arm.swivel + high, "a", "b") for low, high in arcs]
    predicted = predict_one(SwivelModel("right", (0, 0), personal=fit), arm.wrist)
    arm.prediction = Prediction(*predicted, 0.005, arcs)
    return SwivelSupport(None, None).effort(0.005, arm, None).moment


def test_support_keeps_to_the_arc_that_the_elbow_is_in():
    at_the_end = support_moment(0.2 - radians(3), [(-1, 1)])
    assert support_moment(0.8, [(-0.3, 0.2), (0.6, 1)]) == pytest.approx(at_the_end)
    assert support_moment(-2.5, [(-0.2, 4)]) > 0  # the long way, inside the arc
    assert support_moment(0.5, []) == 0


def test_support_fades_with_doubt_and_for_a_straight_elbow():
    whole = support_moment(0.2, [(-1, 1)])
    assert support_moment(0.2, [(-1, 1)], away=0.1) == pytest.approx(whole / 2)
    assert support_moment(0.2, [(-1, 1)], (1.2, 0, 0, 0.1, 0, 0, 0)) == 0


def test_support_is_continuous_through_90_degrees_of_abduction():
    arm, sizes = Guarded().arm, []
    for abduction in np.radians(np.linspace(80, 100, 201)):
        arm.move(0, (0.0, -abduction, 0.0, 1.4, 0, 0, 0))
        sizes.append([arm.swivel, hypot(*arm.joint_torques((0, 0, 0), 1.0))])
    assert np.abs(np.diff(sizes, axis=0)).max() < 0.01
