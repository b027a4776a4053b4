from types import SimpleNamespace

import pytest

from brachia.calibration import Calibration
from brachia.controllers.controller import ControllerContext
from brachia.exercises.guided_speeds import GUIDED_SPEEDS
from brachia.records.plan import Step
from brachia.runtime.run import Order, Run
from brachia.sessions.demo import DEMO
from brachia.signals.capabilities import Capability
from brachia.signals.limits import SafetyLimits
from brachia.signals.play import Phase

LEADS, FOLLOWS = {Capability.LEAD}, {Capability.LEAD, Capability.FOLLOW}


def begun(mode, capabilities):
    step = Step(GUIDED_SPEEDS, mode=mode, speed=0.12, settings={"speeds": 3, "free_seconds": 5})
    task = step.task(Calibration("right", DEMO.segments), limits := SafetyLimits())
    context = ControllerContext(frozenset(capabilities), limits)
    return Run(Order(0, task, step.help), 0.0, 0, context)


def play(run):
    """With a hand that is on each goal at once. Each leg's asked speed, and the free seconds."""
    speeds, free, now = {}, 0.0, 0.0
    arm = SimpleNamespace(seen=True, palm=tuple(run.task.goal))
    while run.task.phase is not Phase.DONE:
        effort = run.step(now := now + 0.05, arm)
        if run.goal:
            arm.palm = run.goal.palm
            speeds[run.task.leg] = effort.lead and effort.lead.speed
            assert not run.play().rounds  # or it would count as a preview at the full speed
        free += 0.05 * (run.task.free and not effort.lead)
    assert (run.play().rounds, run.play().progress) == (1, 1)
    return list(speeds.values()), free


@pytest.mark.parametrize(("capabilities", "free"), [(FOLLOWS, 5), (LEADS, 0)])
def test_speeds_rise_to_the_guided_one_and_then_the_arm_is_let_go(capabilities, free):
    run = begun("guided", capabilities)
    speeds, seconds = play(run)
    assert speeds == pytest.approx([0.04] * 4 + [0.08] * 4 + [0.12] * 4)
    assert run.task.describe()["leg_speeds"] == pytest.approx(speeds)
    assert seconds == pytest.approx(free, abs=0.11)


def test_no_speed_is_claimed_for_a_path_that_the_person_travels_alone():
    run = begun("transparent", FOLLOWS)
    assert play(run)[0] == [None] * 4
    assert "leg_speeds" not in run.task.describe()


def test_no_exercise_can_raise_the_guided_speed():
    run = begun("guided", LEADS)
    run.task.pace = 1.5
    with pytest.raises(ValueError, match="pace"):
        run.step(0.001, SimpleNamespace(seen=True, palm=(0, 0.3, 0)))
