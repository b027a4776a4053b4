"""The controller's end: a robot with a person at its handle, behind the same two ports."""

import socket
from math import inf

import numpy as np

from brachia.arrays import Array
from brachia.control import STEP, Simulator, Stage, next_place
from brachia.errors import DeviceError
from brachia_devices.sockets import listen
from brachia_devices.staubli.channel import Channel
from brachia_devices.staubli.codec import (
    HAS_POSITION,
    HAS_TIME,
    HAS_VELOCITY,
    UNUSED_SLOTS,
    Comm,
    Kind,
    Reply,
)
from brachia_devices.staubli.geometry import Geometry
from brachia_devices.staubli.holder import Holder
from brachia_devices.staubli.server import MotionServer
from brachia_devices.staubli.settings import Settings

# The flange points sideways, so that raising the forearm turns joint 6 and straightens nothing.
HOME = np.radians([0, 40, 95, -90, 75, 0])  # for a right arm
MIRRORED = np.array([-1, 1, 1, -1, 1, -1])
GRAVITY = np.array([0.0, 0.0, -9.80665])
FIRST_STATE = 1.0  # s after connecting
STATUS_EVERY = 100  # steps
SPLIT = 19  # bytes
AUTOMATIC = 2
JOG = 0.3  # rad/s
# A desktop holds a host up as no real-time computer would be, and each missed cycle jolts the arm.
GRACE = 0.1  # s of real time for which the physics waits, once, for a velocity that is due


class Port:
    """Serves one host at a time."""

    def __init__(self, stage: Stage, settings: Settings) -> None:
        self._settings, self._listener = settings, listen(next_place(stage), socket.SOCK_STREAM)
        self.host, self.number = self._listener.getsockname()
        self.channel: Channel | None = None
        self.since = inf

    def accept(self, now: float) -> None:
        if self.channel is None and self._listener.fileno() >= 0:
            try:
                connection, _ = self._listener.accept()
            except (BlockingIOError, ConnectionError):
                return  # nobody yet
            self.channel, self.since = Channel(connection, self._settings.codec()), now

    def hang_up(self) -> None:
        if self.channel:
            self.channel.close()
        self.channel, self.since = None, inf

    def close(self) -> None:
        self.hang_up()
        self._listener.close()


class StaubliSimulator(Simulator):
    """The robot is placed so that its handle, at HOME, lies in the hand at the starting posture."""

    def __init__(self, stage: Stage, settings: Settings) -> None:
        self._stage, self._given, self._codec = stage, settings, settings.codec()
        self._geometry = Geometry(settings)
        self.person = stage.person = Holder(stage.wearer)
        home = HOME if stage.wearer.side == "right" else HOME * MIRRORED
        self.server = MotionServer(settings, self._geometry, home)
        self.e_stopped = False
        self._home = home
        grip, sensor = self._pose(tuple(home.tolist()))
        self._grip = palm, hand = self.person.starting_grip
        self._base, self._hand = palm - grip, sensor.T @ hand  # the hand, in the sensor's axes
        self.twist, self._sensor = np.zeros(6), sensor
        self._steps = 0
        self._unsent = b""
        self.motion = Port(stage, settings)
        try:
            self.state = Port(stage, settings)
        except DeviceError:
            self.motion.close()
            raise
        ports = {"motion_port": self.motion.number, "state_port": self.state.number}
        self.settings = settings.model_copy(update={"host": self.motion.host, **ports})

    def step(self, now: float) -> None:
        self.motion.accept(now)
        self.state.accept(now)
        try:
            self._serve()
            self._move()
            self._report(now)
        except DeviceError:  # the host has gone or lost step: the server waits for the next
            self.hang_up()

    def send(self, frames: bytes) -> None:
        if self.state.channel:
            self.state.channel.send(frames)

    def hang_up(self) -> None:
        """A lost socket stops the robot."""
        self.motion.hang_up()
        self.state.hang_up()
        self.server.stop()
        self._unsent = b""

    def close(self) -> None:
        self.server.stop()
        self.motion.close()
        self.state.close()

    def _serve(self) -> None:
        if self.e_stopped:
            self.server.stop()
        if self.state.channel and self._steps % round(self._given.period / STEP) == 0:
            self.state.channel.receive()  # only to notice that it has closed
        if channel := self.motion.channel:
            able = bool(self.state.channel) and not self.e_stopped
            for request in channel.receive(GRACE if self.server.hungry else 0.0):
                done = self.server.obey(request, able)
                if done is not None:
                    reply = Reply.SUCCESS if done else Reply.FAILURE
                    channel.send(self._codec.encode(request.kind, Comm.REPLY, request.body, reply))

    def _move(self) -> None:
        settings, server, earlier = self._given, self.server, self.twist
        if self.person.awaits_handle and not server.queue:  # the operator jogs the robot there
            if np.abs(server.joints - self._home).max() > 1e-3:
                server.queue.append((self._home, JOG))
        server.step()
        if any(server.rates.tolist()) or any(earlier.tolist()):
            joints = tuple(server.joints.tolist())
            grip, self._sensor = self._pose(joints)
            self._grip = grip + self._base, self._sensor @ self._hand
            self.twist = self._geometry.jacobian(joints) @ server.rates
        self.person.feel(server.servoing, bool(server.queue))
        self.person.carry(*self._grip, self.twist)
        self.person.step()
        self._steps += 1
        force, torque = self.person.wrench()
        weight = settings.handle_mass * (GRAVITY - (self.twist[:3] - earlier[:3]) / STEP)
        loads = np.array([-force, -torque, weight]) @ self._sensor
        (fx, fy, fz), (tx, ty, tz), (wx, wy, wz) = loads.tolist()
        lever, centre = settings.grip - settings.sensor, settings.handle_centre
        tx -= lever * fy + centre * wy  # z × the forces, each by its lever
        ty += lever * fx + centre * wx
        self._stage.handle_wrench[:] = fx + wx, fy + wy, fz + wz, tx, ty, tz

    def _pose(self, joints: tuple[float, ...]) -> tuple[Array, Array]:
        pose = np.array(self._geometry.pose(joints))
        return pose[:3], pose[3:].reshape(3, 3)

    def _report(self, now: float) -> None:
        if now - self.state.since < FIRST_STATE - STEP / 2:
            return
        if self._steps % round(self._given.period / STEP) != 0:
            return
        status = self._status() if self._steps % STATUS_EVERY == 0 else b""
        # Frames arrive in pieces: here, the tail of a status comes with the next position.
        frames, self._unsent = self._unsent + self._position(now) + status[:SPLIT], status[SPLIT:]
        self.send(frames)

    def _position(self, now: float) -> bytes:
        joints = (*self.server.joints.tolist(), *UNUSED_SLOTS)
        if not self._given.servos:
            return self._codec.encode(Kind.POSITION, Comm.TOPIC, (0, *joints))
        rates = (*self.server.rates.tolist(), *UNUSED_SLOTS)
        body = (0, HAS_TIME | HAS_POSITION | HAS_VELOCITY, now, *joints, *rates, *[0.0] * 10)
        return self._codec.encode(Kind.FEEDBACK, Comm.TOPIC, body)

    def _status(self) -> bytes:
        able, moving = not self.e_stopped, bool(np.abs(self.server.rates).max() > 1e-4)
        body = (able, self.e_stopped, 0, 0, moving, AUTOMATIC, able)
        return self._codec.encode(Kind.STATUS, Comm.TOPIC, body)
