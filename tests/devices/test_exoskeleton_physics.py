"""The simulator against physics, and swivel support against the simulator."""

from dataclasses import replace

import numpy as np
import pytest

from brachia.calibration import Calibration
from brachia.control import STEP
from brachia.control.guidance import Mode
from brachia.estimation import fit_swivel
from brachia.game.cues import Reach
from brachia.game.task import SCORED
from brachia.game.timed import following
from brachia.kinematics import Segments
from tests import movements
from tests.benches import played, reaching, ready_station

SEGMENTS = Segments(0.18, movements.UPPER_ARM, movements.FOREARM, 0.075)


def exoskeleton(station):
    return station.bench.stage.simulators["exoskeleton"]


def watch_cuffs(station):
    """Watts into the wearer from each weld, by the solver's own forces, while a reach counts."""
    person, loop, watts = exoskeleton(station).person, station.bench.loop, []
    step, data = person.step, person.data

    def watched():
        before = data.qvel[:7].copy()
        step()
        jacobian = data.efc_J.reshape(data.nefc, -1)[:18, :7]
        power = data.efc_force[:18] * (jacobian @ (before + data.qvel[:7]) / 2)
        if loop.run and loop.run.phase in SCORED:
            watts.append(power.reshape(3, 6).sum(axis=1))

    person.step = watched
    return watts


@pytest.mark.parametrize(("side", "mode"), [("right", Mode.TRANSPARENT), ("left", Mode.GUIDED)])
def test_energy_from_the_sensors_is_the_work_that_the_physics_did(side, mode):
    with ready_station(side=side) as station:
        watts = watch_cuffs(station)
        trial = played(station, reaching(station, "V shape"), mode)
    work, joules = trial.results.work, STEP * np.array(watts)
    assert work.exchanged == pytest.approx(np.abs(joules).sum(), rel=0.02)
    slack = 0.01 * work.exchanged
    np.testing.assert_allclose(work.on_wearer, np.maximum(joules, 0).sum(axis=0), atol=slack)
    np.testing.assert_allclose(work.by_wearer, np.maximum(-joules, 0).sum(axis=0), atol=slack)


@pytest.mark.parametrize("side", ["right", "left"])
def test_our_kinematics_put_the_arm_where_the_physics_has_it(side):
    with ready_station(side=side, enabled=False) as station:
        station.cue(Reach(np.array([0.15, 0.4, 0.1])))
        station.bench.advance(2.5)
        person, arm = exoskeleton(station).person, station.bench.loop.arm
        truth = [person.segment(name) for name in ("upper_arm", "forearm", "hand")]
        np.testing.assert_allclose(arm.frames, truth, atol=0.01)
        np.testing.assert_allclose(arm.palm, [0.15, 0.4, 0.1], atol=0.01)


def lifting(wrist):
    """An elbow that rises with the hand, as in drinking."""
    return -0.65 - 3.0 * (wrist[:, 2] + 0.12)


@pytest.mark.parametrize("side", ["right", "left"])
def test_a_correct_prediction_lowers_the_energy_and_a_wrong_one_raises_it(side):
    def energy(rule, mode):
        model = fit_swivel(movements.reaching(rule, side))
        with ready_station(Calibration(side, SEGMENTS, swivel=model)) as station:
            trial = played(station, following("Lift", movement), mode)
        assert trial.status == "complete", trial.reason
        return trial.energy

    movement = movements.reaching(lifting, side, seconds=5)
    alone = energy(lifting, Mode.TRANSPARENT)
    assert energy(lifting, Mode.SWIVEL) < 0.98 * alone
    assert energy(lambda wrist: -1.3 - lifting(wrist), Mode.SWIVEL) > 1.05 * alone


def test_swivel_support_turns_the_elbow_and_leaves_the_hand():
    model = fit_swivel(movements.reaching(lambda wrist: -0.95))
    with ready_station(Calibration("right", SEGMENTS, swivel=model)) as station:
        arm, task = station.bench.loop.arm, reaching(station, countdown=60)
        station.start(task, Mode.TRANSPARENT)
        for _ in range(100):
            station.poll()
        palm, swivel = np.array(arm.palm), arm.swivel
        station.bench.loop.run.order = replace(station.bench.loop.run.order, mode=Mode.SWIVEL)
        station.bench.advance(0.9)
        assert arm.swivel < swivel - np.radians(5)
        assert np.linalg.norm(arm.palm - palm) < 0.005


def test_the_target_drops_its_torque_when_commands_stop():
    with ready_station() as station:
        station.start(reaching(station), Mode.GUIDED)
        station.bench.advance(0.3)
        assert np.abs(exoskeleton(station).torques).max() > 0.1
        for _ in range(52):
            station.bench.stage.step()
        assert not exoskeleton(station).torques.any()


def test_the_sensors_read_in_the_mini40s_steps_with_noise():
    with ready_station() as station:
        station.start(reaching(station))
        station.bench.advance(0.5)
        station.end()
        [(trial, _)] = station.poll().finished
    counts = station.store.recording(trial).streams["cuffs"]["forearm_fx"][:200] * 50
    np.testing.assert_allclose(counts, np.rint(counts), atol=1e-9)
    assert 0.5 < np.diff(counts).std() < 5
