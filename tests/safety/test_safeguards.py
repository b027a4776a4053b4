"""Ways in which power could come, stay or return unasked, or a limit be blinded."""

from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

from brachia.calibration import Calibration, JointRange
from brachia.errors import DeviceError, StorageError
from brachia.records.plan import first_plan
from brachia.runtime.assembly import BenchChoice
from brachia.safety.supervisor import State
from brachia.sessions.demo import DEMO
from brachia.sessions.runner import RunnerState
from brachia.sessions.therapy import SessionRunner
from brachia.sessions.unattended import await_trial
from tests.handle_bench import handle_workstation, run, short_reach, speed
from tests.patients import true_calibration
from tests.safety.test_exoskeleton_faults import on_the_wire, target, with_double
from tests.safety.test_supervisor import Guarded
from tests.scripted import scripted_workstation, tick, tick_until
from tests.workstations import reaching, ready_workstation

ASSUMED = Calibration("right", DEMO.segments)


def failing(*_):
    raise StorageError("The disk has gone.")


@pytest.mark.parametrize(
    ("calibration", "words"),
    [
        (replace(true_calibration(), simulated=True), "made on simulators"),
        (ASSUMED, "shoulder flexion.*elbow flexion"),
        (ASSUMED.with_range(5, "passive", JointRange(0.2, 2)), "shoulder flexion(?!.*elbow f)"),
    ],
)
def test_a_real_robot_moves_only_an_arm_that_was_really_measured(calibration, words):
    with scripted_workstation(
        calibration, enabled=False, choice=BenchChoice(simulated=False)
    ) as real:
        with pytest.raises(DeviceError, match=words):
            real.enable()
        assert "enable" not in real.runtime.orders
        real.save_calibration(true_calibration())
        real.enable()
        assert "enable" in real.runtime.orders


def test_another_calibration_or_arm_takes_the_power_off():
    with ready_workstation() as workstation:
        workstation.save_calibration(true_calibration())
        workstation.poll()
        assert workstation.snapshot.state is State.WATCHING
        workstation.select(
            workstation.store.save_subject(replace(workstation.subject, side="left"))
        )
        run(workstation, 0.04)
        workstation.enable()
        assert "calibration" in workstation.poll().problems[0]


def test_a_subject_who_cannot_be_loaded_does_not_inherit_the_last_ones_calibration():
    with scripted_workstation() as workstation:
        before, workstation.store.latest_calibration = workstation.subject, failing
        with pytest.raises(StorageError):
            workstation.select(workstation.store.save_subject(DEMO))
        assert workstation.subject == before


@pytest.mark.parametrize(("stall", "state"), [(0.04, State.ENABLED), (0.2, State.STOPPED)])
def test_power_does_not_jump_back_after_the_loop_was_held_up(stall, state):
    guarded = Guarded().enabled()
    for _ in range(200):
        guarded.cycle(moment=2)
    guarded.now += stall
    command = guarded.cycle(moment=2)
    assert guarded.supervisor.state is state
    assert command.moment <= 0.1 if command else "held up" in guarded.supervisor.reason


def test_a_spasm_at_one_cuff_is_not_hidden_by_a_steady_force_at_another():
    guarded = Guarded().enabled()
    for hand in (0.0, 30.0):
        guarded.arm.feel([((18.0, 0.0, 0.0), (0.0, 0.0, 0.0), (hand, 0.0, 0.0))], 0.0)
        guarded.cycle()
    assert "spasm" in guarded.supervisor.reason


@pytest.mark.parametrize(("jolt", "stops"), [(0, False), (20, True)])
def test_a_steady_tremor_is_no_spasm_and_hides_none(jolt, stops):
    guarded = Guarded()
    for cycle in range(2000):
        newtons = 12 * np.sin(2 * np.pi * 5 * guarded.now) + jolt * (cycle > 1810)
        guarded.arm.feel([((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (newtons, 0.0, 0.0))], 0.0)
        guarded.enabled() if cycle == 1200 else guarded.cycle()
    assert ("spasm" in guarded.supervisor.reason) == stops


@pytest.mark.parametrize("pace", [0, -1], ids=["stands still", "runs back"])
def test_a_device_clock_that_does_not_advance_stops_the_robot(pace):
    """No speed can be told from it, so the speed limit would never trigger."""
    with ready_workstation() as workstation:
        stage = workstation.runtime.stage
        on_the_wire(workstation, lambda packet: with_double(2, pace * stage.now)(packet))
        workstation.runtime.advance(workstation.limits.silence + 0.005)
        assert "clock" in workstation.runtime.loop.supervisor.reason


def test_a_device_clock_that_steps_back_once_does_no_harm():
    with ready_workstation() as workstation:
        stage = workstation.runtime.stage
        on_the_wire(workstation, lambda packet: with_double(2, stage.now - 100)(packet))
        run(workstation, 0.1)
        assert workstation.snapshot.state is State.ENABLED


@pytest.mark.parametrize(("field", "load"), [(11, 30.0), (20, 2.5)], ids=["force", "torque"])
def test_cuffs_are_not_zeroed_under_load(field, load):
    with ready_workstation(enabled=False) as workstation:
        on_the_wire(workstation, with_double(field, load))
        run(workstation, 0.6)
        workstation.zero()
        assert "under load" in workstation.poll().problems[0]
        del target(workstation).send
        run(workstation, 0.32)
        workstation.zero()
        assert not workstation.poll().problems


def test_an_arm_that_leans_on_a_cuff_does_not_spoil_a_good_zero(monkeypatch):
    def zero_at(newtons, **how):
        del target(workstation).send
        on_the_wire(workstation, with_double(12, newtons))
        run(workstation, 0.32)
        workstation.zero(**how)
        assert not workstation.poll().problems
        return np.array(workstation.runtime.loop.bench.describe()["zero"][:3])

    with ready_workstation(enabled=False) as workstation:
        monkeypatch.setattr(type(workstation), "simulated_wearer", None)  # as on real devices
        on_the_wire(workstation, with_double(12, 0.0))
        run(workstation, 1.5)
        assert zero_at(2.0, strapped=True)[1] == 2  # there is none better yet
        good = zero_at(4.0)
        assert good[1] == 4
        moved = zero_at(7.0, strapped=True) - good
        assert 0.1 < moved[1] <= np.linalg.norm(moved) == pytest.approx(0.2)


def test_a_handle_is_not_zeroed_again_with_an_arm_resting_on_it():
    """Once let go, it would move by itself."""
    with handle_workstation() as (workstation, robot):
        workstation.disable()
        robot.person.data.body("hand").xfrc_applied[:3] = (0, 0, -15)
        run(workstation, 0.6)
        workstation.zero()
        assert "under load" in workstation.poll().problems[0]


def test_the_hold_lapses_when_the_window_could_not_tell_of_a_release():
    with handle_workstation("stock") as (workstation, robot):
        workstation.start(short_reach(robot, (0, 0.05, 0.25), led=True), "guided")
        workstation.hold(True)
        while speed(robot) < 0.05:
            assert not workstation.poll().finished
        workstation.runtime.advance(0.3)
        assert speed(robot) < 0.002


def test_a_stop_between_trials_is_logged_once(caplog):
    with ready_workstation() as workstation:
        on_the_wire(workstation, with_double(3, 1.0))
        run(workstation, 0.1)
    [message] = caplog.messages
    assert "emergency stop is pressed" in message


def test_a_driver_that_fails_to_close_leaves_no_other_open():
    with handle_workstation(enabled=False) as (workstation, _):
        first, *others = (link.driver for link in workstation.runtime.loop.bench.links)
        close, first.close = first.close, failing
        for driver in others:
            driver.close = Mock(wraps=driver.close)
        with pytest.raises(StorageError):
            workstation.disconnect()
        close()
        assert all(driver.close.called for driver in others)


def test_a_disconnection_that_fails_keeps_the_trial_and_shows_no_old_state():
    with ready_workstation() as workstation:
        workstation.start(reaching(workstation))
        run(workstation, 0.1)
        close = workstation.runtime.close
        workstation.runtime.close = lambda reason: failing(close(reason))
        with pytest.raises(StorageError):
            workstation.disconnect()
        assert (workstation.snapshot.state, workstation.connected) == (State.CONNECTING, None)
        assert await_trial(workstation).seconds > 0.09


def test_a_session_halts_when_the_end_of_its_trial_cannot_be_stored():
    with scripted_workstation() as workstation:
        runner = SessionRunner(workstation, first_plan())
        tick_until(runner, RunnerState.PLAYING)
        workstation.stop()
        end_trial = workstation.store.end_trial
        workstation.store.end_trial = lambda *ending: failing(end_trial(*ending))
        with pytest.raises(StorageError):
            workstation.poll()
        assert tick(runner).status is RunnerState.HALTED
        runner.end()
        assert runner.view.status is RunnerState.FINISHED
