"""Force feedback on machines that lag and stretch, judged by their own physics."""

from dataclasses import replace

import numpy as np
import pytest

from brachia.control import Wearer
from brachia.controllers import force_feedback
from brachia.motion import read_landmarks
from brachia.signals.cues import Reach
from tests.machines import CORNERS, MachineDriver, watch, worn
from tests.workstations import played, reaching, ready_workstation

FEEDBACK = "force feedback"
LIGHT_AND_SLOW, HEAVY_AND_ROUGH = CORNERS[2], CORNERS[15]


def notices(driver):
    return driver.loop.snapshot().refusals


def with_cuffs(driver, change):
    """`change` takes the three wrenches as (3, 6)."""

    def changed(samples):
        values = change(np.reshape(samples[1].values, (3, 6))).ravel().tolist()
        return [samples[0], samples[1]._replace(values=tuple(values))]

    driver.change = changed


@pytest.mark.parametrize(
    ("build", "name"),
    [(LIGHT_AND_SLOW, "ADL002_forward_right_1"), (HEAVY_AND_ROUGH, "ADL005_forward_right_2")],
)
def test_it_halves_the_energy_of_a_real_persons_reach(data, build, name):
    recording = read_landmarks(data / "reaching" / f"{name}.csv")
    alone = worn(recording, build, "transparent")[0]
    joules, _, driver, stop = worn(recording, build, FEEDBACK)
    assert joules < 0.5 * alone
    assert not stop
    assert not (notices(driver))


@pytest.mark.parametrize(
    ("build", "name"),
    [(LIGHT_AND_SLOW, "ADL002_forward_right_1"), (CORNERS[10], "ADL003_across_right_2")],
)
def test_a_stiff_wearer_does_not_make_it_ring(data, build, name):
    recording = read_landmarks(data / "reaching" / f"{name}.csv")
    _, shaking, driver, stop = worn(recording, build, FEEDBACK, "stiff")
    assert shaking < 1
    assert not stop
    assert not (notices(driver))


def test_too_much_gain_is_backed_off_within_a_fifth_of_a_second(monkeypatch):
    monkeypatch.setattr(force_feedback, "GAINS", 8 * force_feedback.GAINS)
    driver, rang = MachineDriver(CORNERS[0], Wearer(condition="stiff")), None
    driver.person.act(Reach(np.array([0.2, 0.45, -0.1])))
    with driver.trial(FEEDBACK, limits={"spasm": 60}) as trial:
        guard, forces = trial.step() or trial._loop.run.controllers[FEEDBACK]._guard, []
        while guard.most == 1 and trial.now < 3:
            trial.step()
            forces.append(driver.machine.wrenches[6:9].copy())
            if rang is None and np.ptp(forces[-50:], axis=0).max() > 5:
                rang = trial.now
        assert guard.most < 1
        assert trial.now - (rang or trial.now) < 0.2
        watch(trial, driver, 2)
        assert "began to ring" in trial._loop.snapshot().refusals[0]
        assert watch(trial, driver, 0.3)[1].max() < 0.02
    assert not trial.stop_reason


@pytest.mark.parametrize("newtons", [4, 9])
def test_a_wrong_zero_does_not_carry_off_a_limp_arm(newtons):
    driver = MachineDriver(CORNERS[0], Wearer(condition="limp"))
    with_cuffs(driver, lambda wrenches: wrenches + np.outer([0, 1, 1], np.eye(6)[1]) * newtons)
    with driver.trial(FEEDBACK) as trial:
        assert watch(trial, driver, 1.5)[1][300:].max() < 0.02
        assert bool(trial._loop.snapshot().refusals) == (newtons == 9)


@pytest.mark.parametrize("signs", [(-1, -1, -1), (1, 1, -1), (1, 0, 1)])
def test_a_reversed_or_dead_sensor_does_not_run_away(signs):
    fastest = []
    for controller in ("transparent", FEEDBACK):
        driver = MachineDriver(LIGHT_AND_SLOW)
        with_cuffs(driver, lambda wrenches: wrenches * np.c_[list(signs)])
        driver.person.act(Reach(np.array([0.2, 0.45, -0.1])))
        with driver.trial(controller) as trial:
            speeds = watch(trial, driver, 2.2)[1]
            fastest.append(speeds.max())
    assert fastest[1] < 1.2 * fastest[0]
    assert speeds[-200:].max() < 0.03
    assert sum(signs) > -3 or "switched off" in trial._loop.snapshot().refusals[0]


def test_what_the_guard_says_is_recorded_and_it_combines_with_other_help(monkeypatch):
    monkeypatch.setattr("brachia.controllers.feedback_guard.RINGS", "Lowered to {:.0%}.")
    with ready_workstation() as workstation:
        answers = iter([2])
        monkeypatch.setattr(
            "brachia.controllers.feedback_guard._rings", lambda *_: next(answers, 0)
        )
        task = reaching(workstation, led=True)
        task = type(task)(
            replace(task.targets, ends=task.targets.ends[:1]), countdown=0.1, led=True
        )
        trial = played(workstation, task, "force feedback + guided")
    [[_, said]] = workstation.store.recording(trial).end["notices"]
    assert (trial.status, trial.mode, said) == (
        "complete",
        "force feedback + guided",
        "Lowered to 50%.",
    )
    assert [reach.reached for reach in trial.results.reaches] == [True, True]


def test_a_quick_reach_is_not_taken_for_ringing(data):
    recording = read_landmarks(data / "reaching" / "ADL004_across_right_1.csv")
    alone, joules = (
        worn(recording, HEAVY_AND_ROUGH, each)[0] for each in ("transparent", FEEDBACK)
    )
    assert joules < 0.65 * alone
