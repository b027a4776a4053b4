"""Faults put into a trial in which the robot is pulling, on the virtual clock."""

import socket
import struct
from math import nan

import numpy as np
import pytest

from brachia.control import STEP
from brachia.control.guidance import Mode
from brachia.control.safety.limits import SafetyLimits
from brachia.control.safety.supervisor import State
from brachia.errors import DeviceError
from brachia.game.reaching import Reaching
from brachia.game.targets import target_set
from brachia.station.benches.bench import BenchChoice
from tests.benches import ready_station

LIMITS = SafetyLimits()
BEFORE = 0.4  # s of trial before the fault


@pytest.fixture
def station():
    with ready_station() as station:
        targets = target_set("V shape", station.calibration.segments.reach, "right")
        station.start(Reaching(targets, led=True), Mode.GUIDED)
        station.bench.advance(BEFORE - 0.02)
        station.poll()
        assert target(station).torques.any()
        yield station


def target(station):
    return station.bench.stage.simulators["exoskeleton"]


def on_the_wire(station, change):
    """`change` turns each state packet into the packets that arrive."""
    send = target(station).send
    target(station).send = lambda packet: [send(each) for each in change(packet)]


def with_double(index, value):
    return lambda p: [p[: 8 * index] + struct.pack("<d", value) + p[8 * index + 8 :]]


def seconds_until(station, condition):
    for steps in range(2000):
        if condition():
            return steps * STEP
        station.bench.advance(STEP)
    raise AssertionError("it never came to that")


def assert_stops(station, deadline, words):
    """Within 50 ms of the deadline, for good, with the data kept and the reason recorded."""
    supervisor, torques = station.bench.loop.supervisor, target(station).torques
    took = seconds_until(station, lambda: supervisor.state is State.STOPPED and not torques.any())
    assert took <= deadline + 0.05
    [(trial, _)] = station.poll().finished
    recording = station.store.recording(trial)
    assert trial.status == "stopped"
    assert words in trial.reason
    assert trial.reason == recording.end["reason"] == station.snapshot.reason
    assert len(recording.streams["joints"]) >= BEFORE / STEP - 1
    vars(target(station)).pop("send", None)
    target(station).status = 0
    station.bench.advance(0.3)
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
def test_a_bad_signal_stops_the_robot(station, change, deadline, words):
    on_the_wire(station, change)
    assert_stops(station, deadline, words)


def test_an_unplugged_cable_stops_it(station):
    class Unplugged(socket.socket):
        def recv(self, size):
            raise OSError(101, "Network is unreachable")

    driver = station.bench.loop.rig.links[0].driver
    driver._socket = Unplugged(fileno=driver._socket.detach())
    assert_stops(station, 0.005, "Check the cable")


def test_stale_data_takes_the_torque_off_before_the_stop_latches(station):
    on_the_wire(station, lambda packet: [])
    assert seconds_until(station, lambda: not target(station).torques.any()) <= LIMITS.stale + 0.004
    assert station.bench.loop.supervisor.state is State.ENABLED


def test_a_spasm_stops_it(station):
    target(station).person.data.body("forearm").xfrc_applied[:3] = (0, -60, 0)
    assert_stops(station, 0.05, "spasm")


def test_a_frozen_window_stops_it(station):
    assert_stops(station, LIMITS.heartbeat, "window stopped answering")


def test_stop_wins_over_orders_that_follow_it_and_needs_two_deliberate_steps(station):
    station.stop()
    station.enable()
    assert seconds_until(station, lambda: not target(station).torques.any()) <= 2 * STEP
    assert "press Reset" in station.poll().problems[0]
    with pytest.raises(DeviceError, match="Reset"):
        station.start(Reaching(target_set("V shape", 0.6, "right")))
    station.reset()
    station.poll()
    assert station.snapshot.state is State.WATCHING
    station.enable()
    station.poll()
    assert station.snapshot.state is State.ENABLED
    assert not target(station).torques.any()


def test_lost_repeated_and_reordered_packets_are_counted_and_do_no_harm(station):
    held, count = [], iter(range(10**6))

    def change(packet):
        turn = next(count) % 10
        if turn == 5:
            held.append(packet)
        return {0: [], 2: [packet, packet], 5: [], 6: [packet, *held[-1:]], 8: [b"?", packet]}.get(
            turn, [packet]
        )

    station.bench.loop.rig.links[0].driver.patience = 0.001
    on_the_wire(station, change)
    station.bench.advance(0.28)
    station.end()
    [(trial, _)] = station.poll().finished
    [health] = station.snapshot.health
    assert station.snapshot.state is State.ENABLED
    assert (trial.lost_samples, health.lost, health.rejected) == (56, 60, 90)
    assert (
        np.diff(station.store.recording(trial).streams["joints"].sequence.astype(int)) > 0
    ).all()


def test_a_new_guided_path_pulls_only_while_the_button_is_held():
    with ready_station(choice=BenchChoice()) as station:
        station.start(Reaching(target_set("V shape", 0.64, "right"), led=True), Mode.GUIDED)
        for held in (False, True, False):
            station.hold(held)
            for _ in range(20):
                station.poll()
            assert target(station).torques.any() == held
