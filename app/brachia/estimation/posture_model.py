"""An arm's usual posture at each place of the wrist, and what the hand's rotation adds to it.

swivel = other people's swivel + this person's difference. Both are Gaussian processes over the
wrist's position in arm lengths. The hand's rotation helps twice. The difference carries over less
to a movement with another roll of the forearm. And a wrist stays near its usual bend, so the way
that the hand points tells where the forearm lies: that corrects the sum, as in a Kalman filter.

Everything here is relative to the shoulder, and mirrored to a right arm. Stored models are
evaluated by these formulas and constants, so a change to them needs a new class.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import cos, exp, hypot, inf, isfinite, nan, radians, sin, sqrt

import numpy as np

from brachia.arrays import Array, as_rows, kernel
from brachia.geometry import wrap

SHARED_SCALE, OWN_SCALE = 0.5, 0.3  # arm lengths, over which posture changes
# The scale and share of a person's fine detail, which holds only where it was seen.
DETAIL_SCALE, DETAIL = 0.08, 0.3
ROLL_WEIGHT = 0.5  # arm lengths that a radian of the forearm's roll counts for
# Arm lengths from the nearest place that was seen, between which it ceases to count as seen.
SHARED_NEAR, SHARED_FAR, OWN_NEAR, OWN_FAR = 0.12, 0.55, 0.03, 0.3
# Standard deviations of the swivel: between one person's repeats, and where nothing is known.
REPEATS, UNKNOWN = radians(4.5), radians(20)
MOST_DOUBT = radians(9)  # caps the say of the wrist's bend, at under two thirds
FLEXION, DEVIATION = radians(11), radians(7)  # standard deviations about the usual bend
UNUSUAL = 5.0  # of those, at which the bend counts half
NO_HAND = (nan,) * 9

Four = tuple[float, float, float, float]


@dataclass(frozen=True)
class PostureModel:
    """It holds its own copy of the population, so a later one cannot change its predictions.

    The wrist's bend is the forearm's direction along the hand's x and y. The forearm's roll is a
    unit vector: the way that this direction moves as the elbow swivels.
    """

    upper_arm: float
    forearm: float
    levels: Four  # the swivel, the bend's two parts, and the swivel's standard deviation
    # A place, and its coefficient for each of those.
    shared: tuple[tuple[float, float, float, float, float, float, float], ...]
    own_levels: tuple[float, float] = (0.0, 0.0)  # of the difference, without and with the roll
    own: tuple[Four, ...] = ()  # a place, and its coefficient
    rolled: tuple[tuple[float, float, float, float, float, float], ...] = ()  # and a roll between

    @cached_property
    def _tables(self) -> tuple[Array, Array, Array, Array]:
        figures = self.upper_arm, self.forearm, *self.levels, *self.own_levels
        own, rolled = np.reshape(self.own, (-1, 4)), np.reshape(self.rolled, (-1, 6))
        return np.array(figures, float), np.array(self.shared, float), own * 1.0, rolled * 1.0

    def predict(self, wrist: Array, hand: Array | None = None) -> tuple[Array, Array]:
        """Swivel and confidence. `hand` is (..., 3, 3), and a gap in it counts as none."""
        hands = np.array(NO_HAND) if hand is None else hand.reshape(*hand.shape[:-2], 9)
        batch = np.broadcast_shapes(wrist.shape[:-1], hands.shape[:-1])
        rows = as_rows(wrist, batch, (3,)), as_rows(hands, batch, (9,))
        swivel, confidence = _predict_each(*rows, *self._tables)
        return swivel.reshape(batch), confidence.reshape(batch)

    def predict_one(
        self, wrist: Sequence[float], hand: Sequence[float] = NO_HAND, turn: float = 0.0
    ) -> tuple[float, float]:
        """`hand` is row by row. It counts as it was before the arm swivelled by `turn`."""
        return _predict(wrist, hand, turn, *self._tables)

    def usual(self, wrist: Array) -> Array:
        """(frames, 3): the population's swivel, and the usual bend."""
        figures, shared, _, _ = self._tables
        weights = matern(wrist / (self.upper_arm + self.forearm), shared[:, :3], SHARED_SCALE)
        return np.asarray(figures[2:5] + weights @ shared[:, 3:6])


def bend_and_roll(
    wrist: Array, swivel: Array, hand: Array, lengths: tuple[float, float]
) -> tuple[Array, Array]:
    """Each (frames, 2), with the elbow at `swivel`."""
    batch = swivel.shape
    rows = as_rows(wrist, batch, (3,)), as_rows(swivel, batch, ())
    found = _bend_each(*rows, as_rows(hand.reshape(-1, 9), batch, (9,)), *lengths)
    return found[:, :2], found[:, 2:]


def matern(first: Array, second: Array, scale: float) -> Array:
    """Matérn 3/2: smooth enough to steer by, and it overshoots less than a Gaussian."""
    scaled = np.linalg.norm(first[:, None] - second, axis=-1) * (sqrt(3) / scale)
    return np.asarray((1 + scaled) * np.exp(-scaled))


def own_weights(places: Array) -> Array:
    return matern(places, places, OWN_SCALE) + DETAIL * matern(places, places, DETAIL_SCALE)


@kernel
def _weight(squared: float, scale: float) -> float:
    scaled = sqrt(3 * squared) / scale
    return (1 + scaled) * exp(-scaled)


@kernel
def _own_weight(squared: float) -> float:
    return _weight(squared, OWN_SCALE) + DETAIL * _weight(squared, DETAIL_SCALE)


@kernel
def _unseen(squared: float, near: float, far: float) -> float:
    share = min(max((sqrt(squared) - near) / (far - near), 0.0), 1.0)
    return share * share * (3 - 2 * share)


@kernel
def _bend(
    wrist: Sequence[float], swivel: float, hand: Sequence[float], upper_arm: float, forearm: float
) -> tuple[float, float, float, float, float]:
    """The bend, the roll, and the size of the bend's slope against the swivel."""
    level = max(hypot(wrist[0], wrist[1]), 1e-9)
    reach = hypot(level, wrist[2])
    nx, ny, nz = wrist[0] / reach, wrist[1] / reach, wrist[2] / reach
    ux, uy, uz = nz * wrist[0] / level, nz * wrist[1] / level, -level / reach
    vx, vy = -wrist[1] / level, wrist[0] / level
    along = min(max((forearm**2 + reach**2 - upper_arm**2) / (2 * forearm * reach), -1.0), 1.0)
    across, c, s = sqrt(1 - along * along), cos(swivel), sin(swivel)
    fx, fy = along * nx - across * (c * ux + s * vx), along * ny - across * (c * uy + s * vy)
    fz = along * nz - across * c * uz
    dx, dy, dz = s * ux - c * vx, s * uy - c * vy, s * uz
    x, y = hand[0] * dx + hand[3] * dy + hand[6] * dz, hand[1] * dx + hand[4] * dy + hand[7] * dz
    size = hypot(x, y) + 1e-9
    return (
        hand[0] * fx + hand[3] * fy + hand[6] * fz,
        hand[1] * fx + hand[4] * fy + hand[7] * fz,
        x / size,
        y / size,
        across * size,
    )


@kernel
def _predict(
    wrist: Sequence[float], hand: Sequence[float], turn: float,
    figures: Array, shared: Array, own: Array, rolled: Array,
) -> tuple[float, float]:  # fmt: skip
    upper_arm, forearm, usual, flexion, deviation, spread, level, rolled_level = figures
    length = upper_arm + forearm
    x, y, z = wrist[0] / length, wrist[1] / length, wrist[2] / length
    if not isfinite(x + y + z):
        return nan, nan
    nearest = inf
    for row in shared:
        squared = (x - row[0]) ** 2 + (y - row[1]) ** 2 + (z - row[2]) ** 2
        weight, nearest = _weight(squared, SHARED_SCALE), min(nearest, squared)
        usual, spread = usual + weight * row[3], spread + weight * row[6]
        flexion, deviation = flexion + weight * row[4], deviation + weight * row[5]
    spread = min(max(spread, REPEATS), UNKNOWN)
    spread += (UNKNOWN - spread) * _unseen(nearest, SHARED_NEAR, SHARED_FAR)

    # Turning the hand back about the reach is the same as turning the forearm on.
    _, _, roll_x, roll_y, _ = _bend(wrist, usual + turn, hand, upper_arm, forearm)
    has_hand = isfinite(roll_x + roll_y)
    by_roll = has_hand and len(rolled) > 0
    swivel, nearest = usual + (rolled_level if by_roll else level), inf
    for row in own:
        squared = (x - row[0]) ** 2 + (y - row[1]) ** 2 + (z - row[2]) ** 2
        nearest = min(nearest, squared)
        if not by_roll:
            swivel += row[3] * _own_weight(squared)
    if by_roll:
        for row in rolled:
            squared = (x - row[0]) ** 2 + (y - row[1]) ** 2 + (z - row[2]) ** 2
            squared += (ROLL_WEIGHT * roll_x - row[3]) ** 2 + (ROLL_WEIGHT * roll_y - row[4]) ** 2
            swivel += row[5] * _own_weight(squared)
    spread = REPEATS + (spread - REPEATS) * _unseen(nearest, OWN_NEAR, OWN_FAR)

    if has_hand:
        x, y, roll_x, roll_y, slope = _bend(wrist, swivel + turn, hand, upper_arm, forearm)
        x, y = (x - flexion) / FLEXION, (y - deviation) / DEVIATION
        slope_x, slope_y = slope * roll_x / FLEXION, slope * roll_y / DEVIATION
        # A wrist far from its usual bend is bent on purpose, or by tone, and says less.
        doubt = min(spread, MOST_DOUBT) ** 2 / (1 + ((x * x + y * y) / UNUSUAL**2) ** 2)
        swivel -= doubt * (slope_x * x + slope_y * y) / (1 + doubt * (slope_x**2 + slope_y**2))
    return wrap(swivel), max((UNKNOWN - spread) / (UNKNOWN - REPEATS), 0.0)


@kernel
def _predict_each(
    wrists: Array, hands: Array, figures: Array, shared: Array, own: Array, rolled: Array
) -> tuple[Array, Array]:
    swivel, confidence = np.empty(len(wrists)), np.empty(len(wrists))
    for i in range(len(wrists)):
        swivel[i], confidence[i] = _predict(wrists[i], hands[i], 0.0, figures, shared, own, rolled)
    return swivel, confidence


@kernel
def _bend_each(
    wrists: Array, swivels: Array, hands: Array, upper_arm: float, forearm: float
) -> Array:
    found = np.empty((len(wrists), 4))
    for i in range(len(wrists)):
        parts = _bend(wrists[i], swivels[i], hands[i], upper_arm, forearm)
        found[i, 0], found[i, 1], found[i, 2], found[i, 3], _ = parts
    return found
