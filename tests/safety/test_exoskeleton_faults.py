"""Faults put into a trial in which the robot is pulling, on the virtual clock."""

import socket
import struct
from math import nan

import numpy as np
import pytest

from brachia.control import STEP
from brachia.errors import DeviceError
from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import target_set
from brachia.runtime.assembly import BenchChoice
from brachia.safety.supervisor import State
from brachia.signals.limits import SafetyLimits
from tests.workstations import ready_workstation

LIMITS = SafetyLimits()
BEFORE = 0.4  # s of trial before the fault


@pytest.fixture
def workstation():
    with ready_workstation() as workstation:
        targets = target_set("V shape", workstation.calibration.segments.reach, "right")
        workstation.start(Reaching(targets, led=True), "guided")
        workstation.runtime.advance(BEFORE - 0.02)
        workstation.poll()
        assert target(workstation).torques.any()
        yield workstation


def target(workstation):
    return workstation.runtime.stage.simulators["exoskeleton"]


def on_the_wire(workstation, change):
    """`change` turns each state packet into the packets that arrive."""
    send = target(workstation).send
    target(workstation).send = lambda packet: [send(each) for each in change(packet)]


def with_double(index, value):
    return lambda p: [p[: 8 * index] + struct.pack("<d", value) + p[8 * index + 8 :]]


def seconds_until(workstation, condition):
    for steps in range(2000):
        if condition():
            return steps * STEP
        workstation.runtime.advance(STEP)
    raise AssertionError("it never came to that")


def assert_stops(workstation, deadline, words):
    """Within 50 ms of the deadline, for good, with the data kept and the reason recorded."""
    supervisor, torques = workstation.runtime.loop.supervisor, target(workstation).torques
    took = seconds_until(
        workstation, lambda: supervisor.state is State.STOPPED and not torques.any()
    )
    assert took <= deadline + 0.05
    [(trial, _)] = workstation.poll().finished
    recording = workstation.store.recording(trial)
    assert trial.status == "stopped"
    assert words in trial.reason
    assert trial.reason == recording.end["reason"] == workstation.snapshot.reason
    assert len(recording.streams["joints"]) >= BEFORE / STEP - 1
    vars(target(workstation)).pop("send", None)
    target(workstation).status = 0
    workstation.runtime.advance(0.3)
    assert supervisor.state is State.STOPPED
    assert not torques.any()


@pytest.mark.parametrize(
    ("change", "deadline", "words"),
    [
        pytest.param(lambda p: [], LIMITS.stale, "gone silent", id="silence"),
        pytest.param(lambda p: [p[:100], p[100:]], LIMITS.stale, "packet profile", id="split"),
        pytest.param(lambda p: [p[::-1]], LIMITS.stale, "cannot be read", id="garbage"),
        pytest.param(with_double(1, 5.0), LIMITS.stale, "gone silent", id="stuck counter"),
        pytest.param(with_double(1, nan), LIMITS.stale, "not a number", id="NaN counter"),
        pytest.param(with_double(6, nan), 0, "not a number", id="NaN angle"),
        pytest.param(with_double(20, np.inf), 0, "not a number", id="infinite force"),
        pytest.param(with_double(6, 1e300), 0, "no joint can have", id="absurd angle"),
        pytest.param(with_double(11, -80.0), 0, "saturated", id="saturated"),
        pytest.param(with_double(11, 45.0), 0, "passed the limit of 40", id="force"),
        pytest.param(with_double(14, 3.8), 0, "torque passed the limit", id="torque"),
        pytest.param(with_double(3, 1.0), 0, "emergency stop", id="emergency stop"),
        pytest.param(with_double(3, 2.0), 0, "fault 2", id="drive fault"),
    ],
)
def test_a_bad_signal_stops_the_robot(workstation, change, deadline, words):
    on_the_wire(workstation, change)
    assert_stops(workstation, deadline, words)


def test_an_unplugged_cable_stops_it(workstation):
    class Unplugged(socket.socket):
        def recv(self, size):
            raise OSError(101, "Network is unreachable")

    driver = workstation.runtime.loop.bench.links[0].driver
    driver._socket = Unplugged(fileno=driver._socket.detach())
    assert_stops(workstation, 0.005, "Check the cable")


def test_stale_data_takes_the_torque_off_before_the_stop_latches(workstation):
    on_the_wire(workstation, lambda packet: [])
    assert (
        seconds_until(workstation, lambda: not target(workstation).torques.any())
        <= LIMITS.stale + 0.004
    )
    assert workstation.runtime.loop.supervisor.state is State.ENABLED


def test_a_spasm_stops_it(workstation):
    target(workstation).person.data.body("forearm").xfrc_applied[:3] = (0, -60, 0)
    assert_stops(workstation, 0.05, "spasm")


def test_a_frozen_window_stops_it(workstation):
    assert_stops(workstation, LIMITS.heartbeat, "window stopped answering")


def test_stop_wins_over_orders_that_follow_it_and_needs_two_deliberate_steps(workstation):
    workstation.stop()
    workstation.enable()
    assert seconds_until(workstation, lambda: not target(workstation).torques.any()) <= 2 * STEP
    assert "press Reset" in workstation.poll().problems[0]
    with pytest.raises(DeviceError, match="Reset"):
        workstation.start(Reaching(target_set("V shape", 0.6, "right")))
    workstation.reset()
    workstation.poll()
    assert workstation.snapshot.state is State.WATCHING
    workstation.enable()
    workstation.poll()
    assert workstation.snapshot.state is State.ENABLED
    assert not target(workstation).torques.any()


def test_lost_repeated_and_reordered_packets_are_counted_and_do_no_harm(workstation):
    held, count = [], iter(range(10**6))

    def change(packet):
        turn = next(count) % 10
        if turn == 5:
            held.append(packet)
        return {0: [], 2: [packet, packet], 5: [], 6: [packet, *held[-1:]], 8: [b"?", packet]}.get(
            turn, [packet]
        )

    workstation.runtime.loop.bench.links[0].driver.patience = 0.001
    on_the_wire(workstation, change)
    workstation.runtime.advance(0.28)
    workstation.end()
    [(trial, _)] = workstation.poll().finished
    [health] = workstation.snapshot.health
    assert workstation.snapshot.state is State.ENABLED
    assert (trial.lost_samples, health.lost, health.rejected) == (56, 60, 90)
    assert (
        np.diff(workstation.store.recording(trial).streams["joints"].sequence.astype(int)) > 0
    ).all()


def test_a_new_guided_path_pulls_only_while_the_button_is_held():
    with ready_workstation(choice=BenchChoice()) as workstation:
        workstation.start(Reaching(target_set("V shape", 0.64, "right"), led=True), "guided")
        for held in (False, True, False):
            workstation.hold(held)
            for _ in range(20):
                workstation.poll()
            assert target(workstation).torques.any() == held
