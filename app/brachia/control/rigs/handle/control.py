"""The two ways in which a robot that cannot be pushed moves its handle. Body frame throughout."""

from math import acos, atan2, cos, hypot, sin

import numpy as np

from brachia.arrays import Array
from brachia.control.arm_state import ArmState
from brachia.control.plugins.roles import Handle, Vector
from brachia.control.poses import turn_of, turned

GYRATION = 0.09  # m: the felt mass and damping times its square are those of turning
DEAD_FORCE, DEAD_TORQUE = 0.5, 0.02  # N and N·m, so that a sensor's drift moves nothing
ARRIVAL = 4.0  # 1/s: the path slows into its goal
LOOK_AHEAD = 0.1  # s


def admittance(handle: Handle, twist: Array, push: Array, helping: Vector, step: float) -> Array:
    """One implicit step of M v̇ + B v = push + help, from the twist that was last allowed.

    `push` is the hand's force and torque on the handle.
    """
    x, y, z, *torque = push.tolist()
    pushing, turning = _beyond(hypot(x, y, z), DEAD_FORCE), _beyond(hypot(*torque), DEAD_TORQUE)
    drive = [pushing * x + helping[0], pushing * y + helping[1], pushing * z + helping[2]]
    drive += [turning * part / GYRATION**2 for part in torque]
    mass, damped = handle.felt_mass, handle.felt_mass + step * handle.felt_damping
    axes = zip(twist.tolist(), drive, strict=True)
    return np.array([(mass * speed + step * force) / damped for speed, force in axes])


class Leading:
    """Straight to each goal, turning the handle so that wrist and swivel stay as they began.

    The hand's rotation depends on the palm's position alone, so it cannot creep over many rounds.
    """

    def __init__(self, arm: ArmState, palm: Array, hand: Array) -> None:
        elbow, frame = arm.pose.elbow, _facing(palm)
        self._upper, self._lower = arm.arm.upper_arm, hypot(*(palm - elbow).tolist())
        hinge = np.cross(elbow, palm) @ frame
        self._hinge = hinge / max(hypot(*hinge.tolist()), 1e-9)
        self._hand = turned((-self._lift(palm) * self._hinge).tolist()) @ frame.T @ hand

    def twist(self, palm: Array, hand: Array, goal: Array, speed: float) -> Array:
        """From the last waypoint."""
        ahead = goal - palm
        velocity = ahead * min(speed / max(hypot(*ahead.tolist()), 1e-9), ARRIVAL)
        soon = palm + LOOK_AHEAD * velocity
        wanted = _facing(soon) @ turned((self._lift(soon) * self._hinge).tolist()) @ self._hand
        return np.concatenate([velocity, turn_of(wanted @ hand.T) / LOOK_AHEAD])

    def _lift(self, palm: Array) -> float:
        """The angle from the shoulder–palm line to the elbow–palm line."""
        span, lower = max(hypot(*palm.tolist()), 1e-6), self._lower
        return acos(max(-1.0, min(1.0, (span**2 + lower**2 - self._upper**2) / (2 * span * lower))))


def _facing(palm: Array) -> Array:
    """The frame whose y points at the palm and whose x is level, in which swivel is measured."""
    x, y, z = palm.tolist()
    azimuth, elevation = atan2(-x, y), atan2(z, hypot(x, y))
    a, b, c, d = cos(azimuth), sin(azimuth), cos(elevation), sin(elevation)
    return np.array([[a, -b * c, b * d], [b, a * c, -a * d], [0.0, d, c]])


def _beyond(size: float, dead: float) -> float:
    """The share of a force or torque that lies outside the dead band."""
    return 1 - dead / size if size > dead else 0.0
