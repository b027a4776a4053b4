"""A VAL3 server behind an untidy network, on a virtual clock. It shares nothing with the simulator.

The driver's own geometry only turns joints into millimetres.
"""

import select
import socket
import struct
from collections import deque
from contextlib import ExitStack, closing, contextmanager
from math import dist, radians, sqrt

import numpy as np

from brachia_devices.staubli import PLUGIN
from brachia_devices.staubli.geometry import Geometry

START = np.radians([0, 40, 95, -90, 75, 0])


class Wire:
    """Bytes arrive in order, each `delay()` after they were sent, at the next `bunch`."""

    def __init__(self, delay, bunch=0.0):
        self._delay, self._bunch, self._pieces = delay, bunch, deque()

    def put(self, now, data):
        time = now + self._delay()
        self._pieces.append((time + (-time % self._bunch if self._bunch else 0), data))

    def take(self, now):
        data = b""
        while self._pieces and self._pieces[0][0] <= now + 1e-9:
            data += self._pieces.popleft()[1]
        return data


class Controller:
    def __init__(
        self, links, stock, latency=0.0, jitter=0.0, up=0.0, bunch=0.0, drift=0.0, ramp=1e6,
        status=(1, 0, 0, 0, 0, 2, 1),
    ):  # fmt: skip
        """`jitter` is on the way to the host, and `up` on the way back. `ramp` is in °/s²."""
        self.random = random = np.random.default_rng(0)
        self._motion, self._state = links
        self._requests = Wire(lambda: latency + up * random.random())
        self._replies, self._frames = (
            Wire(lambda: latency + jitter * random.random(), bunch) for _ in range(2)
        )
        self._stock, self._period, self._ramp = stock, 0.004 * (1 + drift), radians(ramp)
        self.status, self.share = status, 1.0
        self.joints, self.points, self._speed = START.copy(), deque(), 0.0
        self._inbox, self._set_up, self._due = b"", False, 0.0003
        self.fed, self.waiting, self.track = [], [], []  # one of each for a cycle
        self.stops, self.set_ups, self.speeds = [], 0, []

    def run_to(self, now, host_time):
        if select.select([self._motion], [], [], 0)[0]:
            self._requests.put(host_time, self._motion.recv(65536))
        while self._due <= now:
            self._inbox += self._requests.take(self._due)
            self._cycle(self._due)
            self._due += self._period
        for link, wire in ((self._motion, self._replies), (self._state, self._frames)):
            if data := wire.take(now):
                link.sendall(data)

    def _cycle(self, now):
        rates = self._take(now) if self._inbox else None
        self.fed.append(rates is not None)
        self.waiting.append(len(self._inbox) // 48)
        if rates is not None:
            self.joints = self.joints + 0.004 * self.share * np.array(rates)
        elif self.points:
            self._approach(*self.points[0])
        count = len(self.track)
        self.track.append(self.joints)
        if not self._stock:
            self._topic(now, 15, "3i6f96x", 0, 7, int(now) + 86400, *self.joints)
        elif count % 5 == 0:
            self._topic(now, 10, "i6f16x", 0, *self.joints)
        if count % (25 if self._stock else 20) == 0:
            self._topic(now, 13, f"{len(self.status)}i", *self.status)

    def _take(self, now):
        length, kind, comm, _, first = struct.unpack_from("<5i", self._inbox)
        values = struct.unpack_from(f"<{(length - 16) // 4}f", self._inbox, 20)
        self._inbox = self._inbox[length + 4 :]
        assert kind in ((11,) if self._stock else (11, 1640, 1641))
        if comm == 2:
            self._replies.put(now, struct.pack(f"<5i{length - 16}x", length, kind, 3, 1, first))
        if kind == 1640:
            self._set_up, self.set_ups = True, self.set_ups + 1
        elif first == -4:
            self.points.clear()
            self._speed = 0.0
            self.stops.append(now)
        elif kind == 11:
            self.speeds.append(values[10])
            self.points.append((np.array(values[:6]), values[10] * radians(400)))
        elif self._set_up:
            return values[:6]
        return None

    def _approach(self, point, rate):
        left = np.abs(point - self.joints).max()
        braking = sqrt(2 * self._ramp * left)
        self._speed = min(self._speed + 0.004 * self._ramp, self.share * rate, braking)
        if 0.004 * self._speed >= left:
            self.joints, self._speed = self.points.popleft()[0], 0.0
        else:
            self.joints = self.joints + (point - self.joints) * 0.004 * self._speed / left

    def _topic(self, now, kind, layout, *body):
        frame = struct.pack(f"<4i{layout}", 12 + struct.calcsize(layout), kind, 1, 0, *body)
        cut = self.random.integers(1, len(frame))
        self._frames.put(now, frame[:cut])
        self._frames.put(now, frame[cut:])


class Host:
    """It ticks every millisecond, but for the share `stalls` of ticks that take up to `stall` s."""

    def __init__(self, driver, controller, settings, stalls, stall):
        self.driver, self.controller, self.now, self.samples = driver, controller, 0.0, []
        self._geometry, self._stalls, self._stall = Geometry(settings), stalls, stall

    def run(self, seconds, command=None):
        end, random = self.now + seconds - 1e-9, self.controller.random
        while self.now < end:
            before, stalled = self.now, random.random() < self._stalls
            self.now += 0.001 + (self._stall * random.random() if stalled else 0)
            self.controller.run_to(self.now, before)
            self.samples += self.driver.read(self.now)
            self.driver.write(self.now, command(self) if callable(command) else command)

    def grip(self, joints):
        return self._geometry.pose(tuple(joints.tolist()))[:3]

    def speeds(self, since=0):
        """The grip's true m/s, in each cycle from that one on."""
        grips = list(map(self.grip, self.controller.track[since:]))
        return np.array(list(map(dist, grips, grips[1:]))) / 0.004


@contextmanager
def connected(settings=(), stock=None, stalls=0.0, stall=0.0, **network):
    settings = dict(settings)
    with ExitStack() as stack:
        ports = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(2)]
        motion, state = (port.getsockname()[1] for port in ports)
        chosen = PLUGIN.settings(host="127.0.0.1", motion_port=motion, state_port=state, **settings)
        driver = PLUGIN.driver(chosen)
        links = [stack.enter_context(port.accept()[0]) for port in ports]
        stack.enter_context(closing(driver))
        for link in links:
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        controller = Controller(links, not chosen.servos if stock is None else stock, **network)
        host = Host(driver, controller, chosen, stalls, stall)
        host.run(0.1)
        yield host
