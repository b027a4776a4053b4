"""The host's end of the robot's two connections: motion and state."""

import socket
from collections import deque
from math import inf, isfinite, nan, radians
from operator import gt

from brachia.control import Command, Driver, Handle, Role, Sample
from brachia.errors import DeviceError, InputError
from brachia_devices.sockets import due
from brachia_devices.staubli.channel import Channel
from brachia_devices.staubli.codec import HAS_POSITION, HAS_TIME, STOP, Kind, Message, Reply, Status
from brachia_devices.staubli.geometry import Geometry
from brachia_devices.staubli.geometry_kernels import Pose, Six
from brachia_devices.staubli.path import Path
from brachia_devices.staubli.settings import Settings

CONNECT_WITHIN = 3.0  # s
FLANGE_SPEED, FLANGE_SPIN = 0.75, 3.0  # m/s and rad/s: the controller's own caps, behind ours
PRECISE_UNTIL = 4096.0  # s; beyond it a float32 cannot tell the time to half a millisecond
BEYOND = radians(5)  # past a joint's limit, where no robot of this model can be
STILL = (0.0,) * 6


class StaubliDriver(Driver):
    """After any failure it closes both sockets, since that stops the robot and silence does not."""

    def __init__(self, settings: Settings) -> None:
        if not settings.host:
            raise DeviceError("The Stäubli robot has no address. Set it in the Devices panel.")
        self._settings, self._geometry = settings, Geometry(settings)
        self.period = settings.period
        self._lowest = [low - BEYOND for low in self._geometry.low]
        self._highest = [high + BEYOND for high in self._geometry.high]
        self.handle = Handle(
            settings.servos,
            settings.grip - settings.sensor,
            settings.handle_mass,
            settings.handle_centre,
            settings.felt_mass,
            settings.felt_damping,
        )
        self._joints: Six | None = None
        self._path: Path | None = None
        self._moving = self._closed = False
        self._count = self._sequence = 0
        self._heard = self._sent = self._stamp = -inf
        self._offset: float | None = None  # from the controller's clock to ours
        self._unanswered: deque[int] = deque()  # the count of positions after each request
        self._just_sent = 0
        self._reported: str | None = None  # by the last status
        self._refused = ""
        self._state = _connect(settings, settings.state_port)
        try:
            self._motion = _connect(settings, settings.motion_port)
        except DeviceError:
            self._state.close()
            raise

    def read(self, now: float) -> list[Sample]:
        if self._closed:
            raise DeviceError("the connection is closed. Connect again.")
        awaited = self.patience and due(now, self._heard, self.period)
        try:
            messages = self._state.receive(self.patience if awaited else 0.0)
            samples = [sample for each in messages if (sample := self._take(now, each))]
            if messages or self._just_sent or self._unanswered:
                self._take_replies()
        except DeviceError:
            self.close()
            raise
        self.fault = self._reported or self._refused
        return [] if self._reported is None else samples  # live only once its status is known

    def write(self, now: float, command: Command | None) -> None:
        if self._closed:
            return
        try:
            if command is None:
                self._refused = ""  # the supervisor has seen it, or the power would be on
            if command is None or self._joints is None or self._reported or self._refused:
                self._stop()
            elif command.twist and self._settings.servos:
                self._servo(now, self._joints, tuple(map(float, command.twist)))
            elif command.waypoint and not self._settings.servos:
                self._follow(now, self._joints, tuple(map(float, command.waypoint)))
            else:
                self._stop()
        except DeviceError:
            self.close()
            raise

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            try:
                self._stop()
            except DeviceError as error:
                self.fault = str(error)  # losing the socket stops it too
            self._motion.close()
            self._state.close()

    def _take(self, now: float, message: Message) -> Sample | None:
        body, time = message.body, nan
        if message.kind == Kind.STATUS:
            self._reported = _fault(Status(*body))
            return None
        if message.kind == Kind.FEEDBACK and int(body[1]) & HAS_POSITION:
            joints, time = body[3:9], body[2] if int(body[1]) & HAS_TIME else nan
        elif message.kind == Kind.POSITION:
            joints = body[1:7]
        else:
            return None
        if (message.kind == Kind.FEEDBACK) != self._settings.servos:
            server = "stock" if self._settings.servos else "velocity"
            return self._reject(f"it looks like the {server} server. Choose that in its settings.")
        values: tuple[float, ...] = (nan,) * 12
        self._joints = None
        if isfinite(sum(joints)):
            if any(map(gt, self._lowest, joints)) or any(map(gt, joints, self._highest)):
                return self._reject("a joint is far outside its range. Check the robot's model.")
            self._joints, values = joints, self._geometry.pose(joints)
        self._count, self._heard, self.rejection = self._count + 1, now, ""
        return Sample(Role.HAND_POSE, self._count % 2**32, self._stamped(now, time), values)

    def _reject(self, reason: str) -> Sample | None:
        self.rejected, self.rejection = self.rejected + 1, reason
        return None

    def _stamped(self, now: float, time: float) -> float:
        """The controller's time where it has one, and else the arrival, evened out."""
        if 0 <= time < PRECISE_UNTIL:
            if self._offset is None or time + self._offset < self._stamp:
                self._offset = now - time
            stamp = time + self._offset
        else:
            stamp = min(max(self._stamp + self.period, now - self.period / 2), now)
        self._stamp = max(stamp, self._stamp + self.period / 2)
        return self._stamp

    def _take_replies(self) -> None:
        """Time is counted in positions, so that a stall of our own is not blamed on the robot."""
        self._unanswered.extend([self._count] * self._just_sent)
        self._just_sent = 0
        for message in self._motion.receive():
            if self._unanswered:
                self._unanswered.popleft()
            if message.reply != Reply.SUCCESS:
                self._refused = "it refused a command. Check its emergency stop and its pendant."
        waited = (self._count - self._unanswered[0]) * self.period if self._unanswered else 0
        if waited > self._settings.reply_within:
            raise DeviceError("it does not answer commands. Restart its server, and connect again.")

    def _servo(self, now: float, joints: Six, twist: Six) -> None:
        """A command lasts one of the controller's cycles, so each position is answered by one."""
        codec = self._motion.codec
        if not self._moving:
            self._moving, self._sequence = True, 0
            self._request(codec.velocity_setup(FLANGE_SPEED, FLANGE_SPIN))
        if self._heard > self._sent or now - self._sent > 1.5 * self.period:
            self._request(codec.velocity(self._sequence, self._geometry.safe_rates(joints, twist)))
            self._sequence, self._sent = (self._sequence + 1) % 2**31, now

    def _follow(self, now: float, joints: Six, waypoint: Pose) -> None:
        if self._path is None:
            self._path, self._sequence = Path(self._geometry, now, joints), 0
        try:
            ready = self._path.next_point(now, joints, waypoint)
        except InputError as error:
            self._refused = str(error)
            self._stop()
            return
        if ready:
            point, rate, seconds = ready
            speed = min(rate / radians(self._settings.full_speed), 1.0)
            self._request(self._motion.codec.point(self._sequence, point, speed, seconds))
            self._moving, self._sequence = True, self._sequence + 1

    def _stop(self) -> None:
        moving, self._moving, self._path = self._moving, False, None
        if moving and self._settings.servos:
            self._request(self._motion.codec.velocity(STOP, STILL))
        elif moving:
            self._request(self._motion.codec.point(STOP, STILL, 0.0, 0.0))

    def _request(self, frame: bytes) -> None:
        self._motion.send(frame)
        self._just_sent += 1


def _connect(settings: Settings, port: int) -> Channel:
    try:
        connection = socket.create_connection((settings.host, port), CONNECT_WITHIN)
    except (OSError, UnicodeError) as error:
        raise DeviceError(
            f"Cannot reach the Stäubli robot at {settings.host}:{port}: {error}. "
            "Check its address, and start the server on its pendant."
        ) from error
    return Channel(connection, settings.codec())


def _fault(status: Status) -> str:
    if status.e_stopped == 1:
        return "its emergency stop is pressed. Release it when that is safe."
    if status.in_error == 1:
        return f"it reports error {status.error_code}. See its pendant."
    if status.powered == 0:
        return "its arm has no power. Switch that on at the pendant."
    if status.motion_possible == 0:
        return "it cannot move now. Check the mode and the hold button on its pendant."
    return ""
