"""The supervisor's limits on a robot that is told how to move, and not how hard to push."""

from math import dist, hypot, inf, isfinite, radians
from operator import add, sub

from brachia.errors import DeviceError
from brachia.safety.walls import Walls
from brachia.signals.arm_state import ArmState
from brachia.signals.effort import AT_REST, Motion, Twist
from brachia.signals.limits import SafetyLimits
from brachia.signals.poses import Pose, along, product, scaled, turned, wrist_of

LONGEST_STEP = 0.008  # s; a late cycle earns no bigger a jump in speed, or along a path
RAMP = 0.1  # s: the shortest time in which the handle may reach its fastest turn
WAIT_FROM, WAIT_AT, MOST_AHEAD = 0.03, 0.04, 0.05  # m between a waypoint and the handle
BLOCKED = 0.05  # a path that a wall slows to this share ends at that wall


class MotionGuard:
    """Waypoints are made here, from twists that were allowed, so no other can reach a robot."""

    def __init__(self, limits: SafetyLimits) -> None:
        self._limits = limits
        self.halt()

    def halt(self) -> None:
        """The next movement starts from rest, and from wherever the hand then is."""
        self._motion: Motion | None = None
        self._twist, self._time = AT_REST, 0.0
        self._waypoint: Pose | None = None

    def limit(
        self, now: float, arm: ArmState, motion: Motion, leading: bool = False
    ) -> tuple[Twist, Pose | None]:
        """The twist that is allowed and, for a path, its waypoint. DeviceError means stop."""
        if motion is self._motion:
            return self._twist, self._waypoint
        if not isfinite(sum(motion.twist)):
            raise DeviceError("The controller asked for a speed that is not a number. Reconnect.")
        step = min(now - self._time, LONGEST_STEP) if self._motion else 0.0
        self._motion, self._time, limits = motion, now, self._limits
        speed = min(limits.handle_speed, limits.guided_speed if leading or motion.hand else inf)
        spin = radians(limits.handle_spin)
        change = tuple(map(sub, _within(motion.twist, speed, spin), self._twist))
        change = _within(change, limits.acceleration * step, spin * step / RAMP)
        twist = tuple(map(add, self._twist, change))
        if motion.hand:
            self._twist, self._waypoint = self._advance(arm, motion.hand, motion.twist, twist, step)
        else:
            walls = Walls(arm.arm, arm.angles, arm.frames, arm.palm, limits)
            twist = _within(walls.slide(twist), speed, spin)
            self._twist, self._waypoint = _slowed(twist, walls.share(twist)[0]), None
        return self._twist, self._waypoint

    def _advance(
        self, arm: ArmState, actual: Pose, asked: Twist, twist: Twist, step: float
    ) -> tuple[Twist, Pose]:
        """A path is slowed but never bent, and is judged where it leads, not where the arm is."""
        pose = self._waypoint or actual
        palm, hand = (pose[0], pose[1], pose[2]), pose[3:]
        if (ahead := dist(palm, actual[:3])) > MOST_AHEAD:
            raise DeviceError("The robot has left its path. Check its model in the Devices panel.")
        angles = arm.quick.inverse(wrist_of(pose, arm.segments.palm), hand, arm.swivel, arm.angles)
        walls = Walls(arm.arm, angles, arm.quick.forward(angles)[0], palm, self._limits)
        share, what = walls.share(asked)
        if share < BLOCKED and hypot(*asked[:3]) > 0.005:
            raise DeviceError(
                f"The path would have taken {what}. Move the targets, or calibrate again."
            )
        if ahead > WAIT_FROM:  # the path waits for a slow robot, as when its pendant slows it
            speed = self._limits.guided_speed * max(WAIT_AT - ahead, 0.0) / (WAIT_AT - WAIT_FROM)
            twist = _within(twist, speed, inf)
        twist = _slowed(twist, walls.share(twist)[0])
        return twist, along(palm, step, twist[:3]) + product(turned(scaled(step, twist[3:])), hand)


def _within(twist: Twist, linear: float, angular: float) -> Twist:
    """Both parts are scaled alike, so that the hand turns in step with its travel."""
    speed, spin = max(hypot(*twist[:3]), 1e-12), max(hypot(*twist[3:]), 1e-12)
    return _slowed(twist, min(linear / speed, angular / spin))


def _slowed(twist: Twist, share: float) -> Twist:
    """A share that is not a number is passed on."""
    return twist if share >= 1 else scaled(share, twist[:3]) + scaled(share, twist[3:])
