"""What an exercise wants of the hand, and what a controller asks of the robot for it."""

from operator import add
from typing import NamedTuple

from brachia.geometry import Floats, Vector
from brachia.signals.poses import ZERO, Pose

Twist = tuple[float, ...]  # the palm's velocity and the hand's angular velocity, in the body frame
AT_REST: Twist = (0.0,) * 6


class Goal(NamedTuple):
    """Where the palm should go.

    Args:
        palm: (3,) metres from the shoulder, in the body frame.
        beyond_reach: Whether the patient cannot get there alone.
        pace: The share of the guided speed at which to lead the hand there, above 0 and up to 1.
    """

    palm: Vector
    beyond_reach: bool = False
    pace: float = 1.0


class Lead(NamedTuple):
    """The robot is taking the palm to `palm`, at `speed` m/s."""

    palm: Vector
    speed: float


class Effort(NamedTuple):
    """One controller's help for one cycle, in the body frame. The supervisor limits the sum.

    Args:
        force: (3,) N at the wrist, or at a handle's grip. Needs `PUSH`.
        torque: (3,) N·m on the hand. Needs `PUSH`.
        damping: N·s/m against the wrist's velocity. No rate limit delays it. Needs `PUSH`.
        moment: N·m about the line from shoulder to wrist, towards positive swivel. Needs `TORQUES`.
        torques: (7,) N·m at the joints, as for a right arm, or empty. Needs `TORQUES`.
        twist: (6,) m/s and rad/s added to a handle's movement, or empty. Needs `TWIST`.
        lead: The workstation's own: where a bench that follows paths is to go.
    """

    force: Vector = ZERO
    torque: Vector = ZERO
    damping: float = 0.0
    moment: float = 0.0
    torques: Floats = ()
    twist: Floats = ()
    lead: Lead | None = None


NO_EFFORT = Effort()


class Motion(NamedTuple):
    """How a bench would move its handle. Giving the same object again asks nothing new."""

    twist: Twist
    hand: Pose | None = None  # for a path: the palm's pose as it is


def summed(first: Effort, second: Effort) -> Effort:
    if first is NO_EFFORT or second is NO_EFFORT:
        return second if first is NO_EFFORT else first
    (a, b, c), (d, e, f) = (
        map(add, first.force, second.force),
        map(add, first.torque, second.torque),
    )
    return Effort(
        (a, b, c),
        (d, e, f),
        first.damping + second.damping,
        first.moment + second.moment,
        _either_or_both(first.torques, second.torques),
        _either_or_both(first.twist, second.twist),
        first.lead or second.lead,
    )


def _either_or_both(first: Floats, second: Floats) -> Floats:
    if len(first) and len(second):
        return [a + b for a, b in zip(first, second, strict=True)]
    return first if len(first) else second
