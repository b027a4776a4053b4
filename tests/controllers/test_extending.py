"""Other people's controllers and exercises, and the supervisor's last word on them."""

from math import nan

import numpy as np
import pytest

from brachia.control import Capability, Controller, Effort, Phase, Wearer
from brachia.controllers.help import Help, controllers
from brachia.errors import DeviceError, InputError
from brachia.records.plan import Plan, Step
from brachia.records.sessions import Sessions
from brachia.results.trial_analysis import analysed
from brachia.sessions.offers import not_offered
from brachia.sessions.therapy import SessionRunner
from brachia.signals.limits import SafetyLimits
from tests.handle_bench import handle_workstation, run, short_reach, speed
from tests.machines import CORNERS, MachineDriver, watch
from tests.packages import lab_examples
from tests.scripted import scripted_workstation, tick_until
from tests.workstations import ready_workstation


@pytest.fixture
def lab(tmp_path, monkeypatch):
    yield from lab_examples(tmp_path, monkeypatch)


@pytest.fixture
def asking(monkeypatch):
    """Installs a controller "asking", whose effort is what `ask(arm)` gives."""

    def install(ask, needs=()):
        members = {"effort": lambda self, now, arm, goal: ask(arm), "needs": frozenset(needs)}
        monkeypatch.setitem(controllers().plugins, "asking", type("Asking", (Controller,), members))
        return "asking"

    return install


def test_the_manuals_examples_run_on_a_robot_of_ones_own(lab):
    paths = []
    for curl in (0, 20):
        driver = MachineDriver(CORNERS[0], Wearer(condition="limp"))
        examples = {"exercise": "Side to side", "settings": {"width": 0.16}}
        with driver.trial(["guided", "curl field"], options={"curl": curl}, **examples) as trial:
            trial.held = True
            paths.append(watch(trial, driver, 4.5)[0])
            assert (trial.play.phase, trial.play.outcomes) == (Phase.DONE, (True, True))
    leftward = np.diff(paths[0][:, 0], prepend=0) < -5e-5
    assert (paths[1] - paths[0])[leftward, 1].mean() > 0.002  # clockwise from leftward is forward


def test_a_simulated_person_plays_the_example_in_a_session_and_it_is_measured(lab):
    step = Step(
        "Side to side", 1, 1, 0, "curl field", options={"curl": 5}, settings={"width": 0.15}
    )
    with ready_workstation() as workstation:
        runner = SessionRunner(workstation, Plan("Lab", (step,)))
        tick_until(runner)
    [played] = runner.session.sets
    setup = workstation.store.recording(played.trial).setup
    assert (played.trial.mode, setup["options"], played.tally.reached) == (
        "curl field",
        {"curl": 5},
        2,
    )
    assert [r.reached for r in analysed(workstation.store, played.trial).results.reaches] == [
        True
    ] * 2


def test_a_plan_whose_plugin_has_gone_still_opens_and_says_so():
    with scripted_workstation() as workstation:
        sessions = Sessions(workstation.store)
        for step, name in (
            (Step("Juggling"), "Juggling"),
            (Step("V shape", mode="magic"), "magic"),
        ):
            sessions.save_plan(Plan("Old", (step,)))
            assert sessions.plans()[0].steps == (step,)
            with pytest.raises(InputError, match=f"{name}.*Install it"):
                SessionRunner(workstation, sessions.plans()[0])


def test_a_mode_is_its_controllers_sorted_and_reads_back():
    help = Help.of(["swivel support", "transparent", "guided"])
    assert (help.mode, Help.of(help.mode)) == ("guided + swivel support", help)


def test_what_a_bench_lacks_is_named():
    said = not_offered({Capability.HAND, Capability.FOLLOW})
    assert "cannot lead the hand, so it does not offer “guided”" in said
    assert "transparent" not in said


@pytest.mark.parametrize(
    "effort",
    [Effort(force=(900.0, 0.0, 0.0)), Effort(torque=(0.0, 90.0, 0.0)), Effort(torques=[90.0] * 7)],
)
def test_the_supervisor_caps_any_effort_and_its_rise(asking, effort):
    driver, limits, torques = MachineDriver(), SafetyLimits(), [np.zeros(7)]
    with driver.trial(asking(lambda arm: effort)) as trial:
        for _ in range(600):
            trial.step()
            torques.append(driver.torques)
    assert 1 < np.abs(torques).max() <= limits.joint_torque
    assert np.abs(torques)[:, 4:].max() <= 2
    assert np.diff(np.abs(torques), axis=0).max() <= 0.001 * limits.joint_torque_rate + 1e-9


def test_torques_push_no_joint_out_of_its_range(asking):
    driver = MachineDriver(wearer=Wearer(condition="limp"))
    with driver.trial(asking(lambda arm: Effort(torques=(0, 0, 0, 0, 0, 0, 0.15)))) as trial:
        watch(trial, driver, 2.5)
    assert (
        24 < np.degrees(driver.machine.angles[6]) < 30
    )  # the range ends at 20°, the margin at 25°


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda arm: 1 / 0, "“asking” failed (ZeroDivisionError"),
        (lambda arm: None, "“asking” failed"),
        (lambda arm: Effort(force="abc"), "“asking” failed"),
        (lambda arm: Effort(torques=(1.0,)), "wrong shape"),
        (lambda arm: Effort(twist=(nan,) * 6), "not a number"),
    ],
)
def test_a_controller_that_fails_stops_the_robot(asking, ask, words):
    driver = MachineDriver()
    with driver.trial(asking(ask)) as trial:
        watch(trial, driver, 0.005)
        assert (words in trial.stop_reason, driver.command) == (True, None)


def test_a_twist_moves_a_handle_within_the_guided_speed_and_is_refused_elsewhere(asking):
    name = asking(lambda arm: Effort(twist=(0, 0, 0.5, 0, 0, 0)), {Capability.TWIST})
    with handle_workstation(limits=SafetyLimits(guided_speed=0.05)) as (workstation, robot):
        robot.person.go_limp()
        workstation.start(short_reach(robot), name)
        assert not run(workstation, 0.5)
        assert speed(robot) == pytest.approx(0.05, rel=0.03)
    with (
        ready_workstation() as workstation,
        pytest.raises(DeviceError, match="cannot set the hand"),
    ):
        workstation.start(short_reach(robot), name)
