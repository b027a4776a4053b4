"""The supervisor's limits on a robot that is told how to move, and not how hard to push."""

from dataclasses import dataclass
from math import hypot, inf, isfinite, radians

import numpy as np

from brachia.arrays import Array
from brachia.control.arm_state import ArmState
from brachia.control.poses import joined, turned
from brachia.control.safety.limits import SafetyLimits
from brachia.control.safety.walls import Walls
from brachia.errors import DeviceError
from brachia.estimation.handle import next_angles

LONGEST_STEP = 0.008  # s; a late cycle earns no bigger a jump in speed, or along a path
RAMP = 0.1  # s: the shortest time in which the handle may reach its fastest turn
WAIT_FROM, WAIT_AT, MOST_AHEAD = 0.03, 0.04, 0.05  # m between a waypoint and the handle
BLOCKED = 0.05  # a path that a wall slows to this share ends at that wall

Values = tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Motion:
    """What a controller asks of the handle. Giving the same object again asks nothing new."""

    twist: Array  # the palm's velocity and the hand's angular velocity, in the body frame
    hand: tuple[Array, Array] | None = None  # for a path: the palm and the rotation as they are


class MotionGuard:
    """Waypoints are made here, from twists that were allowed, so no other can reach a robot."""

    def __init__(self, limits: SafetyLimits) -> None:
        self._limits = limits
        self.halt()

    def halt(self) -> None:
        """The next movement starts from rest, and from wherever the hand then is."""
        self._motion: Motion | None = None
        self._twist, self._time = np.zeros(6), 0.0
        self._waypoint: tuple[Array, Array] | None = None
        self._answer: tuple[Values, Values | None] = ((), None)

    def limit(self, now: float, arm: ArmState, motion: Motion) -> tuple[Values, Values | None]:
        """The twist that is allowed and, for a path, its waypoint. DeviceError means stop."""
        if motion is self._motion:
            return self._answer
        if not all(map(isfinite, motion.twist.tolist())):
            raise DeviceError("The controller asked for a speed that is not a number. Reconnect.")
        step = min(now - self._time, LONGEST_STEP) if self._motion else 0.0
        self._motion, self._time, limits = motion, now, self._limits
        speed = (
            min(limits.handle_speed, limits.guided_speed) if motion.hand else limits.handle_speed
        )
        spin = radians(limits.handle_spin)
        change = _within(motion.twist, speed, spin) - self._twist
        twist = self._twist + _within(change, limits.acceleration * step, spin * step / RAMP)
        if motion.hand:
            self._twist, waypoint = self._advance(arm, motion.hand, motion.twist, twist, step)
        else:
            walls = Walls(arm.arm, arm.angles, arm.pose.frames, arm.palm, limits)
            twist = _within(walls.slide(twist), speed, spin)
            self._twist, self._waypoint, waypoint = twist * walls.share(twist)[0], None, None
        self._answer = tuple(self._twist.tolist()), waypoint
        return self._answer

    def _advance(
        self, arm: ArmState, actual: tuple[Array, Array], asked: Array, twist: Array, step: float
    ) -> tuple[Array, Values]:
        """A path is slowed but never bent, and is judged where it leads, not where the arm is."""
        palm, hand = self._waypoint or actual
        if (ahead := hypot(*(palm - actual[0]).tolist())) > MOST_AHEAD:
            raise DeviceError("The robot has left its path. Check its model in the Devices panel.")
        wrist = palm + arm.segments.palm * hand[:, 2]
        angles = next_angles(arm.arm, wrist, hand, arm.swivel, arm.angles)
        frames = arm.arm.forward_unchecked(angles).frames
        walls = Walls(arm.arm, angles, frames, palm, self._limits)
        share, what = walls.share(asked)
        if share < BLOCKED and hypot(*asked[:3].tolist()) > 0.005:
            raise DeviceError(
                f"The path would have taken {what}. Move the targets, or calibrate again."
            )
        if ahead > WAIT_FROM:  # the path waits for a slow robot, as when its pendant slows it
            speed = self._limits.guided_speed * max(WAIT_AT - ahead, 0.0) / (WAIT_AT - WAIT_FROM)
            twist = _within(twist, speed, inf)
        twist = twist * walls.share(twist)[0]
        self._waypoint = palm + step * twist[:3], turned((step * twist[3:]).tolist()) @ hand
        return twist, joined(*self._waypoint)


def _within(twist: Array, linear: float, angular: float) -> Array:
    """Both parts are scaled alike, so that the hand turns in step with its travel."""
    x, y, z, *spin = twist.tolist()
    share = min(linear / max(hypot(x, y, z), 1e-12), angular / max(hypot(*spin), 1e-12))
    return twist * share if share < 1 else twist
