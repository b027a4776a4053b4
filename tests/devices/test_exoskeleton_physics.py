"""The simulator against physics, and swivel support against the simulator."""

from dataclasses import astuple

import mujoco
import numpy as np
import pytest

from brachia.calibration import Calibration
from brachia.control import STEP, Wearer
from brachia.controllers.help import Help
from brachia.estimation import fit_swivel
from brachia.exercises.timed import following
from brachia.kinematics import Segments
from brachia.signals.cues import Reach
from brachia.signals.play import SCORED
from brachia_devices.exoskeleton.build import LEAST, MOST, Build
from brachia_devices.exoskeleton.machine import Machine
from tests import movements
from tests.machines import MOVING_FIRST, SITES
from tests.workstations import played, reaching, ready_workstation

SEGMENTS = Segments(0.18, movements.UPPER_ARM, movements.FOREARM, 0.075)
SEGMENTS_NAMED = ("upper_arm", "forearm", "hand")


def exoskeleton(workstation):
    return workstation.runtime.stage.simulators["exoskeleton"]


def watch_cuffs(workstation):
    """Watts into each strap, by MuJoCo's own forces and velocities, while a reach counts."""
    machine, loop, watts = exoskeleton(workstation).machine, workstation.runtime.loop, []
    step, model, data = machine.person.step, machine.person.model, machine.person.data
    sites = [model.site(f"{name}_sensor").id for name in SEGMENTS_NAMED]

    def watched():
        step()
        if loop.run and loop.run.phase in SCORED:
            twists = np.empty((3, 6))  # turning first, in the sensor's axes
            for site, twist in zip(sites, twists, strict=True):
                mujoco.mj_objectVelocity(model, data, mujoco.mjtObj.mjOBJ_SITE, site, twist, 1)
            watts.append((machine.wrenches.reshape(3, 6) * twists[:, MOVING_FIRST]).sum(axis=1))

    machine.person.step = watched
    return watts


@pytest.fixture
def measured_exactly(monkeypatch):
    monkeypatch.setattr("brachia_devices.wearer.fit.TAPE", 0.0)
    monkeypatch.setattr("brachia_devices.wearer.fit.ALIGNMENT", 0.0)


def measured_and_true_work(side, mode):
    with ready_workstation(side=side) as workstation:
        watts = watch_cuffs(workstation)
        trial = played(workstation, reaching(workstation, "V shape"), mode)
    return trial.results.work, STEP * np.array(watts)


@pytest.mark.parametrize(("side", "mode"), [("right", "transparent"), ("left", "guided")])
def test_energy_from_the_sensors_is_the_work_that_the_physics_did(side, mode, measured_exactly):
    work, joules = measured_and_true_work(side, mode)
    assert work.exchanged == pytest.approx(np.abs(joules).sum(), rel=0.02)
    slack = 0.01 * work.exchanged
    np.testing.assert_allclose(work.on_wearer, np.maximum(joules, 0).sum(axis=0), atol=slack)
    np.testing.assert_allclose(work.by_wearer, np.maximum(-joules, 0).sum(axis=0), atol=slack)


def test_a_tape_measures_errors_move_the_energy_by_a_few_per_cent():
    work, joules = measured_and_true_work("right", "transparent")
    assert work.exchanged == pytest.approx(np.abs(joules).sum(), rel=0.05)


@pytest.mark.parametrize("side", ["right", "left"])
def test_our_kinematics_put_the_links_where_the_physics_has_them(side, measured_exactly):
    with ready_workstation(side=side, enabled=False) as workstation:
        workstation.cue(Reach(np.array([0.15, 0.4, 0.1])))
        workstation.runtime.advance(2.5)
        person, arm = exoskeleton(workstation).person, workstation.runtime.loop.arm
        truth = [person.segment(name) for name in ("link3", "link5", "link7")]
        np.testing.assert_allclose(arm.frames, truth, atol=0.001)
        worn = [person.segment(name)[:, 3] for name in SEGMENTS_NAMED]
        np.testing.assert_allclose(arm.frames[..., 3], worn, atol=0.01)


def test_the_wearer_differs_from_the_calibration_and_still_puts_the_cursor_on_the_ball():
    with ready_workstation() as workstation:
        task = reaching(workstation, countdown=60)
        workstation.start(task)
        for _ in range(150):
            workstation.poll()
        person, arm = exoskeleton(workstation).person, workstation.runtime.loop.arm
        assert 0.003 < np.linalg.norm(person.data.site("palm").xpos - arm.palm) < 0.025
        assert np.linalg.norm(task.goal - arm.palm) < 0.01


def test_the_builds_fill_their_ranges_and_the_default_is_in_the_middle():
    builds = np.array([astuple(Build.numbered(number)) for number in range(300)])
    least = np.array([0.6, 0.3, 0.003, 0.001, 0.05, 400, 1500])
    shares = (builds - least) / ([1.5, 1.5, 0.02, 0.008, 0.07, 1000, 5000] - least)
    assert shares[0] == pytest.approx(0.5)
    assert shares.min(axis=0) == pytest.approx(0.025, abs=0.025)
    assert shares.max(axis=0) == pytest.approx(0.975, abs=0.025)


@pytest.mark.parametrize("build", [LEAST, MOST])
def test_a_motors_torque_comes_late_lags_and_stretches_its_cable(build, measured_exactly):
    machine, torques = Machine(Wearer(condition="stiff"), build, SITES), []
    for _ in range(1500):
        machine.step(3 * np.eye(7)[0])
        torques.append(machine.motor_torques[0])
    risen = STEP * np.argmax(np.array(torques) > 3 * (1 - np.exp(-1)))
    assert risen == pytest.approx(build.delay + build.lag, abs=1.5 * STEP)
    stretch = machine.person.data.joint("m1").qpos[0] - machine.angles[0]
    assert build.cable * stretch == pytest.approx(3, abs=build.friction + 0.01)


def lifting(wrist):
    """An elbow that rises with the hand, as in drinking."""
    return -0.65 - 3.0 * (wrist[:, 2] + 0.12)


@pytest.mark.parametrize("side", ["right", "left"])
def test_a_correct_prediction_lowers_the_energy_and_a_wrong_one_raises_it(side):
    def energy(rule, mode):
        model = fit_swivel(movements.reaching(rule, side))
        # An ordinary elbow yields to a wrong prediction, and then moves the machine less.
        with ready_workstation(
            Calibration(side, SEGMENTS, swivel=model), side, "stiff"
        ) as workstation:
            trial = played(workstation, following("Lift", movement), mode)
        assert trial.status == "complete", trial.reason
        return trial.energy

    movement = movements.reaching(lifting, side, seconds=5)
    alone = energy(lifting, "transparent")
    assert energy(lifting, "swivel support") < 0.98 * alone
    assert energy(lambda wrist: -1.3 - lifting(wrist), "swivel support") > 1.05 * alone


def test_swivel_support_turns_the_elbow_and_leaves_the_hand():
    model = fit_swivel(movements.reaching(lambda wrist: -0.95))
    with ready_workstation(Calibration("right", SEGMENTS, swivel=model)) as workstation:
        arm, task = workstation.runtime.loop.arm, reaching(workstation, countdown=60)
        workstation.start(task, "transparent")
        for _ in range(100):
            workstation.poll()
        palm, swivel = np.array(arm.palm), arm.swivel
        loop = workstation.runtime.loop
        loop.run.controllers = Help.of("swivel support").make(loop._context)
        workstation.runtime.advance(0.9)
        assert arm.swivel < swivel - np.radians(4)
        assert np.linalg.norm(arm.palm - palm) < 0.005


def test_the_target_drops_its_torque_when_commands_stop():
    with ready_workstation() as workstation:
        workstation.start(reaching(workstation), "guided")
        workstation.runtime.advance(0.3)
        assert np.abs(exoskeleton(workstation).torques).max() > 0.1
        for _ in range(52):
            workstation.runtime.stage.step()
        assert not exoskeleton(workstation).torques.any()


def test_the_sensors_read_in_the_mini40s_steps_with_noise():
    with ready_workstation() as workstation:
        workstation.start(reaching(workstation))
        workstation.runtime.advance(0.5)
        workstation.end()
        [(trial, _)] = workstation.poll().finished
    counts = workstation.store.recording(trial).streams["cuffs"]["forearm_fx"][:200] * 50
    np.testing.assert_allclose(counts, np.rint(counts), atol=1e-9)
    assert 0.5 < np.diff(counts).std() < 5
