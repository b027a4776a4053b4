"""Tuning force feedback, against the simulator's true build."""

from dataclasses import replace

import mujoco
import numpy as np
import pytest

from brachia.control import Wearer
from brachia.controllers.feedback_tuning import margins, tuning_for
from brachia.controllers.help import Help
from brachia.controllers.tuning_sweep import TUNING_SWEEP
from brachia.errors import DeviceError, InputError
from brachia.estimation.machine import fit_machine
from brachia.motion import read_landmarks
from brachia.runtime.assembly import BenchChoice
from brachia.sessions.offers import not_offered
from brachia.sessions.stored_tuning import Tuned, machine_key, store_tuning, with_tuning
from brachia.sessions.tuner import Tuner
from brachia.signals.capabilities import Capability
from brachia.signals.cues import Reach
from tests.machines import CORNERS, MachineDriver, watch, worn
from tests.tuning import swept
from tests.workstations import handle_bench, ready_workstation

FEEDBACK = "force feedback"
ROUGH = CORNERS[4]  # and light, quick and slack: its cables hide the most


@pytest.fixture(scope="module")
def readings():
    return swept(MachineDriver(ROUGH))


@pytest.fixture(scope="module")
def fit(readings):
    return fit_machine(readings)


def assert_is(fit, build):
    person = MachineDriver(build).person
    masses = np.zeros((person.model.nv,) * 2)
    for row, unit in zip(masses, np.eye(len(masses)), strict=True):
        mujoco.mj_mulM(person.model, person.data, row, unit)
    links, motors = masses.diagonal()[-14:].reshape(2, 7)[:, :4]
    assert fit.inertia == pytest.approx(links + motors, rel=0.25)
    assert fit.friction == pytest.approx(build.friction * np.array([1, 1, 1, 0.7]), abs=0.1)
    assert fit.lag == pytest.approx(build.lag + build.delay, abs=0.005)


def test_small_movements_find_the_true_build(readings, fit):
    assert_is(fit, ROUGH)
    assert np.degrees(np.abs(readings[:, 2:6] - readings[0, 2:6])).max() < 10


def test_a_smooth_slow_machine_is_found_with_a_limp_arm_and_keeps_its_friction():
    fit = fit_machine(swept(MachineDriver(CORNERS[2], Wearer(condition="limp"))))
    assert_is(fit, CORNERS[2])
    assert max(tuning_for(fit).friction) < 0.05


@pytest.mark.parametrize("fault", ["reversed cuffs", "dead cuffs", "noise", "stuck", "late"])
def test_a_poor_fit_is_refused(readings, fault):
    rows = readings.copy()
    rows[:, 10:] *= {"reversed cuffs": -1, "dead cuffs": 0}.get(fault, 1)
    rows[:, 10:] += (fault == "noise") * np.random.default_rng(0).normal(0, 2, (len(rows), 4))
    rows[:, 5] *= fault != "stuck"
    rows[:, 6:10] = np.roll(rows[:, 6:10], -30 * (fault == "late"), axis=0)
    with pytest.raises(InputError):
        fit_machine(rows)


def test_a_machine_lighter_than_the_family_gets_less_gain(fit):
    light = replace(fit, inertia=(0.1, 0.1, 0.07, 0.06), damping=(0.1,) * 4, lag=0.025)
    assert tuning_for(light).scale < tuning_for(fit).scale == 1
    assert margins(light, tuning_for(fit)).usual < 1.2 < margins(light, tuning_for(light)).usual


def test_tuned_it_saves_more_and_a_stiff_wearer_does_not_make_it_ring(data, fit):
    recording = read_landmarks(data / "reaching" / "ADL003_across_right_2.csv")
    options = {"tuning": tuning_for(fit).model_dump()}
    alone = worn(recording, ROUGH, "transparent")[0]
    assert worn(recording, ROUGH, FEEDBACK, options=options)[0] < 0.3 * alone
    _, shaking, driver, stop = worn(recording, ROUGH, FEEDBACK, "stiff", options=options)
    assert shaking < 1
    assert not stop
    assert not (driver.loop.snapshot().refusals)


def test_a_tuned_machine_lets_a_nudged_limp_arm_come_to_rest(fit):
    driver = MachineDriver(ROUGH, Wearer(condition="limp"))
    with driver.trial(FEEDBACK, options={"tuning": tuning_for(fit).model_dump()}) as trial:
        assert watch(trial, driver, 0.7)[1][300:].max() < 0.005
        driver.person.data.body("hand").xfrc_applied[:3] = 2, 0, 3
        assert watch(trial, driver, 0.2)[1].max() > 0.03
        driver.person.data.body("hand").xfrc_applied[:3] = 0
        assert watch(trial, driver, 1.5)[1][-300:].max() < 0.005


def test_the_sweep_gives_up_when_the_arm_leaves_and_stores_nothing():
    def follow():
        for _ in range(150):
            tuner.follow(workstation.poll())

    with ready_workstation() as workstation:
        tuner = Tuner(workstation)
        tuner.start()
        workstation.hold(True)
        tuner.follow(workstation.poll())
        workstation.cue(Reach(np.array([0.3, 0.45, 0.0])))
        with pytest.raises(DeviceError, match="moved too far"):
            follow()
        workstation.poll()
        assert not any(workstation.runtime.loop.arm.torques)
        assert not workstation.store.trials()


def test_a_tuning_belongs_to_one_machine(fit):
    with ready_workstation(enabled=False) as workstation:
        store, own = workstation.store, BenchChoice()
    store_tuning(store, machine_key(own, True), Tuned(fit, tuning_for(fit), "2026-01-01"))

    def given(choice, simulated):
        help = Help.of(FEEDBACK, tuning={"scale": 1.5})
        return with_tuning(help, store, choice, simulated).settings()["tuning"]

    assert given(own, True) == tuning_for(fit).model_dump(mode="json")
    assert given(BenchChoice({"exoskeleton": {"build": 0}}), True) == given(own, True)
    assert given(own, False) is None
    assert given(BenchChoice({"exoskeleton": {"build": 3}}), True) is None


def test_the_sweep_is_never_offered_as_help():
    handle, everything = handle_bench().bench().capabilities, set(Capability)
    assert FEEDBACK in not_offered(handle)
    assert TUNING_SWEEP not in not_offered(handle)
    with pytest.raises(InputError, match=FEEDBACK) as refusal:
        Help.of("no such").refusal(everything, True)
    assert TUNING_SWEEP not in str(refusal.value)
