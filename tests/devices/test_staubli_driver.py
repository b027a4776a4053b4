"""The driver by itself, against a mock of the servers and of an untidy network."""

from math import cos, dist, sin

import numpy as np
import pytest

from brachia.control import Command
from brachia_devices.staubli import PLUGIN
from tests.devices.staubli_mock import connected

NETWORKS = {
    "tidy": {},
    "jitter": {"jitter": 0.004, "up": 0.003},
    "slow controller": {"drift": 0.005, "jitter": 0.001},
    "fast controller": {"drift": -0.005, "jitter": 0.001},
    "bunches": {"bunch": 0.012},
    "a long way": {"latency": 0.003, "jitter": 0.001},
    "busy host": {"stalls": 0.02, "stall": 0.008},
    "stalled host": {"stalls": 0.0005, "stall": 0.08, "jitter": 0.002},
}
STOCK = {"server": "stock"}
FORK_STATUS = (1, 0, 0, 1, 0, 2, 1, 0)


def circling(host):
    return Command(twist=(0.1 * cos(2 * host.now), 0, 0.1 * sin(2 * host.now), 0, 0, 0))


class Circle:
    """Waypoints at a steady pace, which wait for a robot that is `gap` behind."""

    def __init__(self, host, pace, gap):
        self._pose, self._time, self._angle = np.array(host.samples[-1].values), host.now, 0.0
        self._start, self._pace, self._gap = self._pose[:3].copy(), pace, gap

    def __call__(self, host):
        step, self._time = host.now - self._time, host.now
        room = self._gap - dist(self._pose[:3], host.samples[-1].values[:3])
        self._angle += step * self._pace * min(max(room / 0.01, 0), 1) / 0.12
        self._pose[:3] = self._start + 0.12 * np.array([sin(self._angle), 0, 1 - cos(self._angle)])
        return Command(waypoint=tuple(self._pose))


@pytest.mark.parametrize("network", NETWORKS.values(), ids=NETWORKS)
def test_nearly_every_cycle_gets_a_velocity_and_a_stop_is_never_kept_waiting(network):
    with connected(**network) as host:
        robot, first = host.controller, len(host.controller.fed)
        host.run(5, circling)
        assert np.mean(robot.fed[first:]) >= 0.95
        for count in range(1, 9):
            host.run(0.1 + 0.001 * count, circling)
            host.run(0.001)
            asked = host.now
            host.run(0.1)
            assert (len(robot.stops), robot.stops[-1] - asked < 0.016) == (count, True)
        assert (max(robot.waiting) <= 2, robot.set_ups, host.driver.fault) == (True, 1, "")


def test_a_late_message_delays_the_later_ones_only_for_a_while():
    with connected() as host:
        host.run(0.1, circling)
        host.now += 0.009
        host.run(0.1, circling)
        assert host.controller.waiting[-1] == 1
        host.run(0.2, circling)
        assert host.controller.waiting[-10:] == [0] * 10


def test_power_that_comes_and_goes_leaves_no_backlog():
    with connected() as host:
        host.run(1, lambda host: circling(host) if round(1000 * host.now) % 3 else None)
        assert host.controller.stops
        assert max(host.controller.waiting) <= 1


@pytest.mark.parametrize("network", NETWORKS.values(), ids=NETWORKS)
def test_speeds_read_true_however_the_positions_arrive(network):
    with connected(**network) as host:
        host.run(2.5, circling)
    times = np.diff([each.device_time for each in host.samples])
    grips = [each.values[:3] for each in host.samples]
    true = host.speeds(host.samples[0].sequence - 1)[: len(times)]
    assert true.max() == pytest.approx(0.1, rel=0.01)
    assert np.array(list(map(dist, grips, grips[1:]))) / times == pytest.approx(true, abs=0.001)


@pytest.mark.parametrize(
    ("pace", "gap", "network"),
    [
        (0.1, 0.04, {}),
        (0.1, np.inf, {"jitter": 0.015, "stalls": 0.01, "stall": 0.02}),
        (0.1, 0.04, {"ramp": 150}),
        (0.03, 0.04, {"ramp": 600}),
        (0.1, 0.02, {"stock": False, "status": FORK_STATUS}),
    ],
)
def test_a_path_regains_the_pace_that_the_pendant_allows_and_never_passes_its_own(
    pace, gap, network
):
    with connected(STOCK, **network) as host:
        robot, path = host.controller, Circle(host, pace, gap)
        for share in (1, 0, 1, 0.5, 0.25, 1):
            robot.share = share
            host.run(0.5, path)
            since = len(robot.track)
            host.run(1.5, path)
            assert host.speeds(since).mean() >= 0.7 * share * pace
        assert host.speeds().max() < 1.02 * pace


def test_no_waypoints_take_the_robot_past_250_mm_a_second():
    with connected(STOCK) as host:
        host.run(1.5, Circle(host, 0.4, np.inf))
        assert 0.2 < host.speeds().max() < 0.25


def test_a_held_robot_has_little_queued():
    with connected(STOCK) as host:
        robot, path = host.controller, Circle(host, 0.1, np.inf)
        host.run(1, path)
        robot.share = 0
        host.run(2, path)
        assert dist(host.grip(robot.joints), host.grip(robot.points[-1][0])) < 0.02


def test_a_robot_that_is_behind_goes_all_the_way_out_and_back():
    with connected(STOCK) as host:
        start, began, up = np.array(host.samples[-1].values), host.now, np.eye(12)[2]

        def out_and_back(host):
            height = max(0.05 - abs(0.1 * (host.now - began) - 0.05), 0)
            return Command(waypoint=tuple(start + height * up))

        host.controller.share = 0.25
        host.run(5, out_and_back)
        heights = [each.values[2] - start[2] for each in host.samples]
        assert (max(heights), heights[-1]) == pytest.approx((0.05, 0), abs=0.0025)


def test_a_stored_speed_in_per_cent_is_accepted_and_ignored():
    speeds = []
    for stored in (STOCK, STOCK | {"speed_in_percent": True, "long_status": True}):
        with connected(stored) as host:
            host.run(0.6, Circle(host, 0.1, 0.04))
            speeds.append(host.controller.speeds)
    assert speeds[0] == speeds[1]
    assert 5 < 400 * max(speeds[0]) < 20  # °/s
    assert "speed_in_percent" not in PLUGIN.settings.model_fields


@pytest.mark.parametrize("long_status", [False, True])
@pytest.mark.parametrize(
    ("status", "words"),
    [
        (FORK_STATUS, ""),
        ((1, 0, 0, 0, 0, 2, 1), ""),
        ((1, 0, 21, 1, 0, 2, 1, 0), "error 21"),
        ((1, 0, 0, 1, 0, 2, 0, 0), "cannot move"),
        ((0, 1, 0, 1, 0, 2, 0, 0), "emergency stop"),
        ((1, 0, 0, 1, 0, 2, 1), "error 0"),
    ],
)
def test_the_forks_standing_error_is_none_and_a_real_one_stops(long_status, status, words):
    with connected({"long_status": long_status}, status=FORK_STATUS) as host:
        host.run(0.1, circling)
        assert host.controller.fed[-1]
        host.controller.status = status
        host.run(0.1, circling)
        assert words in host.driver.fault
        assert bool(host.driver.fault) == bool(host.controller.stops) == bool(words)
        assert host.controller.fed[-1] != bool(words)
