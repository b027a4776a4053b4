"""A controller's motion server: what it answers, and where that sends the joints. No I/O."""

from collections import deque
from math import isfinite, radians

import numpy as np

from brachia.arrays import Array
from brachia.control import STEP
from brachia_devices.staubli.codec import JOINT_VELOCITIES, STOP, Kind, Message
from brachia_devices.staubli.geometry import Geometry
from brachia_devices.staubli.settings import Settings

SLOTS = 10  # points in the queue
CYCLE, PHASE = 4, 2  # steps: a velocity is taken up half-way between two positions
LAG = 0.006  # s by which the drives' speed follows the command: a guess


class MotionServer:
    """Queued points run until a stop, whether or not the host still speaks."""

    def __init__(self, settings: Settings, geometry: Geometry, joints: Array) -> None:
        self.joints, self.rates = joints.copy(), np.zeros(6)
        self.queue: deque[tuple[Array, float]] = deque()  # joints, and the fastest one's rad/s
        self.servoing = False
        self._servos, self._low, self._high = settings.servos, geometry.low, geometry.high
        self._per_speed = radians(settings.full_speed) / settings.codec().full_speed
        self._planned = joints.copy()
        self._wanted = np.zeros(6)
        self._next: Array | None = None
        self._steps, self._fed = 0, False

    @property
    def hungry(self) -> bool:
        """Whether a cycle is about to go without a velocity, though the last one had its own."""
        return self._fed and self._next is None and self._steps % CYCLE == PHASE

    def obey(self, request: Message, able: bool) -> bool | None:
        """Whether it succeeded. None for what this server does not know, and never answers."""
        kind, body = request.kind, request.body
        if kind != Kind.POINT and not (self._servos and kind >= Kind.VELOCITY_SETUP and body):
            return None
        if kind != Kind.VELOCITY_SETUP and body[0] == STOP:
            self.stop()
            return True
        if not (able and isfinite(sum(body))):
            return False
        if kind == Kind.POINT:
            return self._enqueue(np.array(body[1:7]), body[11])
        if kind == Kind.VELOCITY_SETUP:
            self.servoing = body[0] == JOINT_VELOCITIES and not self.queue
            return self.servoing
        if taken := self.servoing and body[7] == JOINT_VELOCITIES:
            self._next = np.array(body[1:7])
        return taken

    def stop(self) -> None:
        self.queue.clear()
        self.servoing, self._fed, self._next, self._wanted = False, False, None, np.zeros(6)

    def step(self) -> None:
        if not self.servoing:
            self._wanted = self._along_queue()
        elif self._steps % CYCLE == PHASE:  # a velocity lasts one cycle, and is then zeroed
            self._wanted = np.zeros(6) if self._next is None else self._next
            self._fed, self._next = self._next is not None, None
            if not self._in_range(self._planned + CYCLE * STEP * self._wanted):
                self.stop()
        self._steps += 1
        self._planned += STEP * self._wanted
        self.rates = (self._planned - self.joints) / (LAG + STEP)
        self.joints += STEP * self.rates

    def _enqueue(self, point: Array, speed: float) -> bool:
        taken = speed > 0 and len(self.queue) < SLOTS and self._in_range(point)
        if taken := taken and not self.servoing:
            self.queue.append((point, speed * self._per_speed))  # the duration is ignored
        return taken

    def _along_queue(self) -> Array:
        if not self.queue:
            return np.zeros(6)
        point, rate = self.queue[0]
        left = point - self._planned
        seconds = float(np.abs(left).max()) / rate
        if seconds <= STEP:
            self.queue.popleft()
        return left / max(seconds, STEP)

    def _in_range(self, joints: Array) -> bool:
        limits = zip(self._low, joints.tolist(), self._high, strict=True)
        return all(low <= angle <= high for low, angle, high in limits)
