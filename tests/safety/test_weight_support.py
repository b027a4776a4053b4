"""Weight support, judged by what the simulated arm really does."""

import numpy as np
import pytest

from brachia.control import Effort, Wearer
from brachia.controllers.help import Help
from brachia.errors import InputError
from brachia.exercises.goals import Goals
from brachia.runtime.loop import ControlLoop
from brachia.safety.supervisor import State
from brachia.signals.cues import Hang, Reach, Relax
from tests.handle_bench import handle_workstation, run, speed
from tests.machines import CORNERS
from tests.weights import Supported, true_torques
from tests.workstations import ready_workstation

GENTLE = 0.25  # m/s
LIGHT_AND_SLOW = CORNERS[2]  # and with little friction: the hardest in which to catch an arm
FORWARD = (55, -10, 0, 45)
SAGGING = Wearer(condition="sagging", seed=2)


def support(percent):
    return Help.of("weight support", weight_support=percent)


def free():
    return Goals(np.empty((0, 3)))


@pytest.mark.parametrize(("percent", "reaches"), [(0, False), (90, True)])
def test_an_arm_too_weak_to_lift_itself_reaches_with_support(percent, reaches):
    robot, goal = Supported(wearer=SAGGING), np.array([0.1, 0.45, -0.15])
    with robot.begin(percent) as trial:
        robot.person.act(Reach(goal))
        miss = np.linalg.norm(robot.run(4.0).palms[-1] - goal)
        assert not trial.stop_reason
    assert miss < 0.025 if reaches else miss > 0.15


def test_support_ramps_in_and_a_healthy_arm_leaves_that_share_to_the_robot():
    robot = Supported(wearer=Wearer("left", seed=2))
    with robot.begin(60, limits={}):
        seen = robot.run(3.0)
        assert seen.shares[[90, -1]] == pytest.approx([0.3, 0.6], abs=0.01)
        assert np.ptp(seen.palms, axis=0).max() < 0.03
        arm, share = robot.loop.arm, 0.6 * true_torques(robot.machine)
        assert robot.torques == pytest.approx(arm.carried)
        assert arm.carried == pytest.approx(share, abs=0.4)
        assert arm.felt_torques() == pytest.approx(share, abs=0.9)  # friction has the rest


@pytest.mark.parametrize("way", [lambda loop: loop.pause(True), lambda loop: loop.end("")])
def test_a_pause_or_the_end_lowers_a_limp_arm_gently(way):
    robot = Supported(LIGHT_AND_SLOW, SAGGING)
    with robot.begin(100) as trial:
        robot.placed(FORWARD)
        way(robot.loop)
        seen = robot.run(9.0)
        assert seen.speeds.max() < GENTLE
        assert seen.palms[0, 2] > -0.3
        assert seen.palms[-1, 2] < -0.6
        assert not trial.stop_reason
        assert not robot.torques.any()
        assert not robot.loop.arm.carried.any()


def test_a_released_button_drops_the_pull_at_once_and_not_the_arm():
    robot = Supported(LIGHT_AND_SLOW, SAGGING)
    with robot.begin(60, "guided", goals=[(0.1, 0.45, -0.05)]) as trial:
        trial.held = True
        robot.placed(FORWARD)
        robot.run(1.5)
        assert robot.command.force[2] > 4
        trial.held = False
        trial.step()
        assert not any(robot.command.force)
        seen = robot.run(2.0)
        assert seen.speeds.max() < GENTLE
        assert seen.shares.min() > 0.55


def test_support_that_yielded_to_a_lift_is_back_when_the_arm_is_let_go():
    robot = Supported(LIGHT_AND_SLOW, SAGGING)
    with robot.begin(100):
        robot.placed((70, -10, 0, 45), 1.5)
        assert robot.loop.supervisor.carrying.level < 0.6
        seen = robot.run(1.0)
        assert seen.palms[0, 2] - seen.palms[:, 2].min() < 0.15


def test_nothing_is_carried_before_the_button_is_first_held():
    robot = Supported()
    with robot.begin(100, "guided", goals=[(0.1, 0.45, -0.05)]):
        robot.run(0.3)
        assert not robot.torques.any()


@pytest.mark.parametrize("wearer", [SAGGING, Wearer(condition="limp", seed=1)])
def test_twice_the_arms_weight_does_not_fling_it(wearer):
    robot = Supported(LIGHT_AND_SLOW, wearer)
    with robot.begin(100, mass=140, limits={}) as trial:
        if wearer is SAGGING:
            robot.placed((20, -10, 0, 30), 1.2)
        seen = robot.run(5.0)
        assert seen.speeds.max() < GENTLE
        assert seen.palms[0, 2] + 0.1 < seen.palms[:, 2].max() < 0.3
        assert not trial.stop_reason


def test_a_heavy_arm_trips_no_force_limit_and_hides_no_spasm():
    robot = Supported(wearer=Wearer(mass=280, seed=2))
    with robot.begin(100, limits={"weight_torque": 30, "force": 28}) as trial:
        robot.run(4.0)
        assert max(robot.loop.arm.forces) > 28
        assert not trial.stop_reason
        supervisor = robot.loop.supervisor  # or the force limit would be the first to see it
        supervisor.limits = supervisor.limits.model_copy(update={"force": 80})
        robot.person.spasm()
        robot.run(0.15)
        assert "spasm" in trial.stop_reason
        assert robot.command is None
        assert not robot.loop.arm.carried.any()


def test_only_an_upward_force_is_excused_and_no_more_than_the_limit():
    robot = Supported()
    with robot.begin(100, limits={"weight_ramp": 1, "weight_force": 12}):
        robot.run(1.2)
        arm, guard = robot.loop.arm, robot.loop.supervisor.carrying
        for force, left in [((0, 0, 50), 38), ((0, 0, -50), 50), ((50, 0, 0), 50)]:
            arm.feel([((0, 0, 0), tuple(force @ arm.frames[1, :, :3]), (0, 0, 0))], 0.0)
            assert guard.unexplained(arm) == pytest.approx(left)


def test_support_keeps_to_its_own_torque_limit_and_says_so():
    robot = Supported()
    with robot.begin(100, limits={"weight_ramp": 1, "weight_torque": 2}):
        robot.run(1.0)
        assert np.abs(robot.torques).max() == pytest.approx(2)
        assert "too heavy" in robot.loop.snapshot().refusals[0]


def test_other_help_gains_nothing_from_weight_supports_limits():
    robot = Supported()
    with robot.begin(50, "assist as needed", limits={"weight_ramp": 1, "joint_torque": 1}):
        robot.run(0.1)
        greedy = robot.loop.run.controllers["assist as needed"]
        greedy.effort = lambda now, arm, goal: Effort(torques=[90.0] * 7)
        greedy.share = 1.0
        assert robot.run(0.7).shares.max() <= 0.5
        assert np.abs(robot.torques - robot.loop.arm.carried).max() == pytest.approx(1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"mass": 0.07}, "10 to 300 kg"),
        ({"mass": "x"}, "mass"),
        ({"weight_support": 101}, "Weight"),
    ],
)
def test_a_share_or_a_mass_that_makes_no_sense_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        Supported().trial("weight support", options=options)


def test_winding_down_lowers_first_and_stop_does_not_wait():
    with ready_workstation() as workstation:
        robot = workstation.runtime.stage.simulators["exoskeleton"]
        for switch_off in (lambda: None, workstation.stop):
            workstation.enable()
            run(workstation, 0.1)
            workstation.start(free(), support(20))
            run(workstation, 0.8)
            workstation.disable(gently=True)
            run(workstation, 0.1)
            assert workstation.snapshot.state is State.ENABLED
            assert robot.torques.any()
            switch_off()
            run(workstation, 0.06 if workstation.stop_reason else 2.0)
            assert workstation.snapshot.state is not State.ENABLED
            assert not robot.torques.any()
            assert robot.person.weight.supported == 0


def test_the_handle_carries_a_limp_arm_and_lowers_it_gently():
    with handle_workstation() as (workstation, robot):
        workstation.start(free(), support(100))
        workstation.cue(Relax())
        run(workstation, 3.2)
        workstation.cue(Hang())
        run(workstation, 1.0)
        resting, height = workstation.runtime.loop.arm.hand_force[2], robot.person.palm[2]
        assert resting > 6
        assert speed(robot) < 0.05
        workstation.runtime.order(ControlLoop.pause, True)
        speeds = [speed(robot) for _ in range(100) if not run(workstation, 0.02)]
        assert max(speeds) < 0.2
        assert robot.person.palm[2] < height - 0.05
        assert not workstation.stop_reason
