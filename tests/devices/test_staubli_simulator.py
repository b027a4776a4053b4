"""The simulated controller has the real servers' ways. The host here packs its own bytes."""

import select
import socket
import struct
from contextlib import closing, contextmanager

import numpy as np
import pytest

from brachia.control import Stage, Wearer
from brachia_devices.staubli import PLUGIN
from brachia_devices.staubli.settings import Settings
from brachia_devices.staubli.simulator import HOME

TOPIC, REQUEST, SUCCESS, FAILURE = 1, 2, 1, 2


def frame(kind, layout, *body, comm=REQUEST):
    return struct.pack(f"<4i{layout}", 12 + struct.calcsize(layout), kind, comm, 0, *body)


def point(sequence, turn, speed=0.1):
    return frame(11, "i12f", sequence, turn, *HOME[1:], 0, 0, 0, 0, speed, 1e-3)


def velocity(sequence, rate=1.0, comm=REQUEST):
    return frame(1641, "i6fi", sequence, rate, 0, 0, 0, 0, 0, 1, comm=comm)


SET_UP = frame(1640, "i16f", 1, *[0] * 12, 1, 1, 1, 1)


class RawHost:
    def __init__(self, stage, robot, motion, state):
        self._stage, self.robot, self.motion, self.state = stage, robot, motion, state

    @property
    def turn(self):
        return self.robot.server.joints[0]

    def wait(self, seconds):
        for _ in range(round(seconds * 1000)):
            self._stage.step()

    def ask(self, *frames, seconds=None):
        """The codes of the replies that come in that time, or else in a cycle for each frame."""
        self.motion.sendall(b"".join(frames))
        self.wait(seconds or 0.004 * len(frames))
        return [struct.unpack_from("<i", each, 12)[0] for each in self.frames(self.motion)]

    def frames(self, link):
        data, whole = b"", []
        while select.select([link], [], [], 0.01)[0]:
            data += link.recv(65536)
        while len(data) >= 4 and len(data) >= (size := 4 + struct.unpack_from("<i", data)[0]):
            whole.append(data[:size])
            data = data[size:]
        return whole


@contextmanager
def raw_host(server, **settings):
    with closing(Stage(Wearer())) as stage:
        robot = PLUGIN.simulator(stage, Settings(server=server, **settings))
        stage.simulators["staubli"] = robot
        motion, state = (
            socket.create_connection(("127.0.0.1", port.number), 5)
            for port in (robot.motion, robot.state)
        )
        with motion, state:
            motion.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            host = RawHost(stage, robot, motion, state)
            host.wait(0.004)
            yield host


@pytest.mark.parametrize(
    ("settings", "kind", "positions", "statuses", "length"),
    [
        ({"server": "stock"}, 10, 100, 20, 40),
        ({"server": "velocity"}, 15, 500, 25, 40),
        ({"server": "velocity", "long_status": True}, 15, 500, 25, 44),
    ],
)
def test_the_state_has_each_servers_rates_and_quirks(settings, kind, positions, statuses, length):
    with raw_host(**settings) as host:
        host.wait(0.99)
        assert not host.frames(host.state)
        host.wait(2.0)
        frames = host.frames(host.state)
    words = [struct.unpack(f"<{len(each) // 4}i", each) for each in frames]
    status, others = [w for w in words if w[1] == 13], [w for w in words if w[1] == kind]
    assert (len(others), len(status)) == (
        pytest.approx(positions, abs=2),
        pytest.approx(statuses, abs=1),
    )
    assert status[0][:11] == (length, 13, 1, 0, 1, 0, 0, length == 44, 0, 2, 1)
    if kind == 15:
        assert {(each[0], *each[5:7]) for each in others} == {(144, 7, 1), (144, 7, 2)}


def test_one_message_is_taken_in_a_cycle_and_a_stop_waits_behind_the_rest():
    with raw_host("velocity") as host:
        burst = [SET_UP, *map(velocity, range(10)), velocity(-4)]
        assert host.ask(*burst, seconds=0.02) == [SUCCESS] * 5
        host.wait(0.1)
        assert host.turn == pytest.approx(10 * 0.004, rel=0.01)


def test_a_reply_echoes_only_the_sequence_and_a_topic_gets_none():
    with raw_host("velocity") as host:
        host.motion.sendall(velocity(7, comm=TOPIC) + velocity(8))
        host.wait(0.008)
        assert host.frames(host.motion) == [struct.pack("<5i28x", 44, 1641, 3, SUCCESS, 8)]


def test_a_velocity_needs_a_set_up_which_a_stop_does_not_undo():
    with raw_host("velocity") as host:
        host.ask(velocity(0), SET_UP, velocity(-4))
        assert host.turn == 0
        host.ask(velocity(0), seconds=0.1)
        assert host.turn == pytest.approx(0.004, rel=0.01)


def test_every_message_fails_while_motion_is_not_possible():
    with raw_host("velocity") as host:
        host.robot.e_stopped = True
        assert host.ask(SET_UP, velocity(0), velocity(-4), point(0, 0.1)) == [FAILURE] * 4
        host.robot.e_stopped = False
        host.wait(0.05)
        assert host.turn == 0


def test_points_run_for_a_silent_host_and_the_robot_rests_at_each():
    with raw_host("stock") as host:
        assert host.ask(point(0, 3.0), point(0, 0.1, speed=0)) == [FAILURE] * 2
        assert host.ask(point(0, 0.04, 0.05), point(1, 0.08, 0.05)) == [SUCCESS] * 2
        track = []
        for _ in range(400):
            host.wait(0.001)
            track.append(host.turn)
    rates, midway = np.diff(track) / 0.001, np.abs(np.array(track[1:]) - 0.04) < 0.001
    assert track[-1] == pytest.approx(0.08, abs=1e-4)
    assert np.degrees(rates.max()) == pytest.approx(0.05 * 400, rel=0.01)
    assert rates[midway].min() < 0.06 * rates.max()


def test_the_pendant_holds_and_slows_the_robot_and_no_reply_or_status_tells():
    with raw_host("stock") as host:
        host.robot.held = True
        assert host.ask(point(0, 0.5, 0.05), seconds=1.3) == [SUCCESS]
        status = next(each for each in host.frames(host.state) if len(each) == 44)
        assert (host.turn, struct.unpack("<7i", status[16:])) == (0, (1, 0, 0, 0, 0, 2, 1))
        host.robot.held, host.robot.monitor_speed = False, 0.25
        host.wait(0.1)
        assert np.degrees(host.robot.server.rates[0]) == pytest.approx(5, rel=0.01)


FULL_STOP = frame(14, "iiif30f", 0, -4, *[0] * 32)
PING = frame(1, "10i", *[0] * 10)


@pytest.mark.parametrize(
    ("settings", "speed", "frames", "stops"),
    [
        ({}, 0.02, [point(-4, 0, 0)], True),
        ({}, 0.02, [FULL_STOP], False),
        ({}, 0.02, [PING, point(-4, 0, 0)], False),
        ({"long_status": True}, 0.02, [point(-4, 0, 0)], True),
        ({"long_status": True}, 2.02, [point(-4, 0, 0)], False),
    ],
)
def test_a_stop_is_missed_as_on_the_real_servers(settings, speed, frames, stops):
    with raw_host("stock", **settings) as host:
        host.ask(point(0, 0.5, speed), seconds=0.05)
        host.ask(*frames, seconds=0.1)
        assert host.turn > 0
        assert np.degrees(host.robot.server.rates[0]) == pytest.approx(0 if stops else 8, abs=0.01)


def test_a_lost_socket_stops_the_robot():
    with raw_host("stock") as host:
        host.ask(point(0, 0.5, 0.02), seconds=0.05)
        host.state.close()
        host.wait(0.1)
        assert 0 < host.turn < 0.015
        assert not host.robot.server.queue
