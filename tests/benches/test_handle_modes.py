"""Every mode on the robot-handle bench, judged by the simulator's own physics."""

from dataclasses import replace

import numpy as np
import pytest

from brachia.calibration.sweep import Sweep
from brachia.control import Capability
from brachia.controllers.help import Help
from brachia.errors import DeviceError
from brachia.exercises.reaching import Reaching
from brachia.kinematics.clinical import GIRDLE
from brachia.results.trial_analysis import analysed
from brachia.sessions.unattended import await_trial
from brachia.signals.cues import LetGo, SweepJoint
from brachia.signals.limits import SafetyLimits
from brachia.signals.play import SCORED
from tests.handle_bench import handle_workstation, run, short_reach, speed


class Witness:
    """Sees every step of the physics."""

    def __init__(self, workstation, robot):
        self.work, self.fastest, self.errors = np.zeros(2), 0.0, []
        self._loop, self._robot = workstation.runtime.loop, robot
        workstation.runtime.stage.simulators["witness"] = self

    def step(self, now):
        robot, run = self._robot, self._loop.run
        self.fastest = max(self.fastest, speed(robot))
        if run and run.phase in SCORED:
            # MuJoCo's constraint forces on the handle, times its generalised velocity.
            watts = -robot.person.data.qfrc_constraint[7:] @ robot.person.data.qvel[7:]
            self.work += 0.001 * np.maximum([watts, -watts], 0)
            self.errors.append(np.subtract(self._loop.arm.angles, robot.person.angles))

    def close(self):
        pass


@pytest.mark.parametrize(
    ("server", "sensor", "mode", "side", "condition"),
    [
        ("velocity", "jr3", "transparent", "right", "healthy"),
        ("velocity", "netft", "transparent", "left", "tremor"),
        ("velocity", "jr3", "guided", "left", "healthy"),
        ("stock", "netft", "guided", "right", "healthy"),
        ("stock", "jr3", "guided", "left", "weak"),
    ],
)
def test_a_reach_is_played_tracked_and_its_energy_measured(server, sensor, mode, side, condition):
    with handle_workstation(server, sensor, side=side, condition=condition) as (workstation, robot):
        witness = Witness(workstation, robot)
        workstation.start(short_reach(robot, led=mode == "guided"), Help.of(mode, speed=0.12))
        workstation.hold(True)
        trial = analysed(workstation.store, await_trial(workstation))
        assert 0 < workstation.snapshot.arm.swivel_uncertainty < np.radians(5)
    assert (trial.status, trial.lost_samples) == ("complete", 0)
    assert [reach.reached for reach in trial.results.reaches] == [True, True]
    assert np.degrees(np.abs(witness.errors).max()) < 5 + 4  # the starting posture is up to 4° out
    work = trial.results.work
    assert work.on_wearer[:2] == work.by_wearer[:2] == (0, 0)
    measured = work.on_wearer[2], work.by_wearer[2]
    share = 0.1 if server == "stock" else 0.05  # its 50 poses a second miss a slowed path's ripple
    assert measured == pytest.approx(witness.work, abs=max(share * witness.work.sum(), 0.01))
    slowest, fastest = (0.11, 0.126) if server == "stock" else (0.05, 0.26)
    assert slowest < witness.fastest < fastest


def test_help_as_needed_takes_a_weak_arm_beyond_its_own_reach():
    with handle_workstation(condition="weak") as (workstation, robot):
        task = short_reach(robot, (0, 0.12, 0.02), patience=4)
        task.targets = replace(task.targets, beyond_reach=frozenset({3}))
        workstation.start(task, "assist as needed")
        while task.leg == 0:
            assert not workstation.poll().finished
        assert workstation.snapshot.play.outcomes == (True,)
        assert np.degrees(robot.person.angles[3]) < 65  # alone it straightens to 70°


def test_releasing_the_button_stops_a_handle_that_could_follow_the_hand():
    with handle_workstation() as (workstation, robot):
        workstation.start(short_reach(robot), "guided")
        workstation.hold(True)
        while speed(robot) < 0.03:
            assert not workstation.poll().finished
        workstation.hold(False)
        run(workstation, 0.04)
        assert speed(robot) < 0.001


def test_guided_movement_is_hold_to_run_until_previewed():
    with handle_workstation("stock") as (workstation, robot):
        start = robot.person.palm
        targets = short_reach(robot, (0, 0, 0.05), 0.025).targets

        def begin(speed):
            task = Reaching(targets, countdown=0.0, led=True)
            workstation.start(task, Help.of("guided", speed=speed))
            run(workstation, 0.02)
            return workstation.snapshot.hold_to_run

        workstation.hold(True)  # before the trial, it counts for nothing
        assert begin(0.1)
        run(workstation, 0.4)
        assert robot.person.palm == pytest.approx(start, abs=0.001)
        workstation.hold(True)
        while speed(robot) < 0.03:
            assert not workstation.poll().finished
        workstation.hold(False)
        run(workstation, 0.04)
        assert speed(robot) < 0.001
        assert not workstation.snapshot.held
        workstation.hold(True)
        assert await_trial(workstation).status == "complete"
        for pace, held in ((0.12, True), (0.1, False)):
            assert begin(pace) is held
            workstation.end()
            await_trial(workstation)
        workstation.find_shoulder()
        assert "Switch the robot off" in workstation.poll().problems[0]


def test_the_bench_refuses_what_it_cannot_do():
    with handle_workstation("stock", enabled=False) as (workstation, robot):
        assert not {Capability.FOLLOW, Capability.BACKDRIVE} & workstation.capabilities
        for mode, words in (
            ("guided", "Press Enable"),
            ("transparent", "Choose from: guided"),
            ("swivel support", "cannot turn the elbow"),
        ):
            with pytest.raises(DeviceError, match=words):
                workstation.start(short_reach(robot), mode)
        assert not workstation.store.trials()


def test_switching_off_ends_even_an_unhelped_trial():
    with handle_workstation() as (workstation, robot):
        workstation.start(short_reach(robot))
        run(workstation, 0.1)
        workstation.disable()
        assert await_trial(workstation).reason == "The robot was switched off."
        assert not robot.server.servoing


def test_the_handles_weight_is_taken_off_however_it_is_turned():
    with handle_workstation() as (workstation, robot):
        workstation.disable()
        run(workstation, 0.04)
        workstation.cue(LetGo())
        run(workstation, 0.4)
        workstation.zero()
        robot.server.queue.append((np.add(robot.server.joints, [0, 0, 0, 0.6, 0, 1.2]), 4.0))
        run(workstation, 0.8)
        arm = workstation.runtime.loop.arm
        assert robot.server.joints[5] == pytest.approx(1.2, abs=0.01)
        assert arm.forces[2] < 0.25  # of 3.9 N
        assert arm.torque < 0.03


@pytest.mark.parametrize(("condition", "ended"), [("healthy", "extension"), ("weak", "")])
def test_a_sweep_that_the_robot_ends_is_told_from_one_that_the_wrist_ends(condition, ended):
    with handle_workstation(condition=condition) as (workstation, robot):
        workstation.cue(SweepJoint(5))
        sweep = Sweep(GIRDLE + 5)
        for _ in range(300):
            workstation.poll()
            trace = workstation.snapshot.trace
            sweep.add(trace[:, 0], trace[:, 1:8], workstation.snapshot.blocking)
        missed = np.degrees(sweep.range.low) - robot.person.intent.condition.active[5][0]
        unseen = np.degrees(robot.person.starting_posture[5])  # taken for a straight wrist
        assert missed > 15 if ended else abs(missed + unseen) < 3
        assert f"ended the {ended}," in sweep.cut_short if ended else not sweep.cut_short


def test_old_readings_give_no_zero_and_no_shoulder():
    with handle_workstation(enabled=False) as (workstation, robot):
        robot.send = lambda frames: None
        run(workstation, 0.1)
        for order in (workstation.zero, workstation.find_shoulder):
            order()
            assert "not sending data" in workstation.poll().problems[0]


@pytest.mark.parametrize("server", ["velocity", "stock"])
def test_accelerometers_that_wait_for_the_robot_keep_their_rate(server):
    with handle_workstation(server) as (workstation, _):
        run(workstation, 2.1)
        accelerometers = workstation.snapshot.health[-1]
        assert (accelerometers.rate, accelerometers.lost) == (pytest.approx(100, abs=1), 0)


@pytest.mark.parametrize(
    ("server", "mode"),
    [("velocity", "guided"), ("velocity", "assist as needed"), ("stock", "guided")],
)
def test_a_resisted_handle_waits_and_then_keeps_to_the_guided_speed(server, mode):
    with handle_workstation(server, limits=SafetyLimits(guided_speed=0.03)) as (workstation, robot):
        run(workstation, 1.8)  # the hand comes to rest
        robot.person.resist()
        far = short_reach(robot, led=True)
        far.step = lambda *_: None  # it keeps its first goal
        far.goal = np.add(workstation.runtime.loop.arm.palm, (0, 0.03, 0.06))
        workstation.start(far, Help.of(mode, speed=0.03))
        workstation.hold(True)
        assert not run(workstation, 3.5)
        assert 4 < np.linalg.norm(robot.person.wrench()[0]) < 20
        witness = Witness(workstation, robot)
        robot.person.go_limp()
        assert not run(workstation, 3)
        assert 0.02 < witness.fastest < 0.0315
        assert np.linalg.norm(far.goal - workstation.runtime.loop.arm.palm) < 0.015
