"""An arm's weight as torques at its joints: from body mass, or fitted to a relaxed arm."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from math import cos

import numpy as np

from brachia.arrays import Array, as_number
from brachia.errors import InputError
from brachia.geometry import GRAVITY, Floats
from brachia.kinematics import Segments, SevenJointArm
from brachia.kinematics.body import side_sign

Frames = Sequence[Sequence[Floats]]  # of an ArmPose, as lists

USUAL_MASS, LIGHTEST, HEAVIEST = 70.0, 10.0, 300.0  # kg
SHARES = (0.028, 0.016, 0.006)  # Winter's: of body mass, for upper arm, forearm and hand
CENTRES = (0.436, 0.430)  # of the first two's lengths; the hand's is the palm
LEAST_SPREAD = 0.4  # the fit's smallest singular value; the guided poses give twice that
MOST_MISFIT = 0.15  # of the torques, RMS
PLAUSIBLE = (0.55, 1.7)  # times the tables' figure


@dataclass(frozen=True)
class ArmWeight:
    """N·m that each segment needs at its own joint when it is level, and those beyond it hang."""

    upper_arm: float
    forearm: float
    hand: float

    @classmethod
    def from_mass(cls, mass: float, segments: Segments) -> "ArmWeight":
        """`mass` is the whole body's, in kilograms."""
        if not LIGHTEST <= (mass := as_number(mass, "The mass")) <= HEAVIEST:
            raise InputError(
                f"The body's mass must be {LIGHTEST:g} to {HEAVIEST:g} kg, not {mass:g}."
            )
        upper, fore, hand = (share * mass * GRAVITY for share in SHARES)
        return cls(
            segments.upper_arm * (CENTRES[0] * upper + fore + hand),
            segments.forearm * (CENTRES[1] * fore + hand),
            segments.palm * hand,
        )

    @property
    def level(self) -> float:
        """N·m at the shoulder, with the arm straight and level."""
        return self.upper_arm + self.forearm + self.hand

    def newtons(self, segments: Segments) -> float:
        """The whole arm's weight, if it is spread as in the tables."""
        usual = ArmWeight.from_mass(USUAL_MASS, segments)
        return sum(SHARES) * USUAL_MASS * GRAVITY * self.level / usual.level

    def torques(self, frames: Frames, first: float, sign: float) -> list[float]:
        """The seven that carry it. `first` is that joint's angle, and `sign` the side's."""
        (ux, uy, _), (fx, fy, _), (hx, hy, _) = frames
        wx, wy = -self.hand * hy[2], self.hand * hx[2]  # the moment about the wrist: it is level
        ex, ey = wx - self.forearm * fy[2], wy + self.forearm * fx[2]
        sx, sy = ex - self.upper_arm * uy[2], ey + self.upper_arm * ux[2]
        return [
            sx,
            sign * cos(first) * sy,
            sign * (ux[2] * sx + uy[2] * sy),
            ux[0] * ex + uy[0] * ey,
            sign * (fx[2] * wx + fy[2] * wy),
            sign * (fx[1] * wx + fy[1] * wy),
            hx[0] * wx + hy[0] * wy,
        ]


def fit_weight(arm: SevenJointArm, angles: Array, torques: Array, expected: ArmWeight) -> ArmWeight:
    """From (poses, 7) angles, and the torques that the cuffs put on the relaxed arm in each.

    A steady torque at the elbow is taken for muscle tone. `expected` is from the body's mass.
    """
    sign, parts = side_sign(arm.side), [ArmWeight(*row) for row in np.eye(3).tolist()]
    rows = [
        [*(part.torques(arm.forward(pose).frames.tolist(), pose[0], sign) for part in parts),
         np.eye(7)[3]]
        for pose in angles
    ]  # fmt: skip
    model, felt = np.transpose(rows, (0, 2, 1)).reshape(-1, 4), torques.ravel()
    fitted, _, _, spread = np.linalg.lstsq(model, felt)
    if spread[-1] < LEAST_SPREAD:
        raise InputError("The poses are too alike to weigh the arm. Start again, and vary them.")
    if np.linalg.norm(model @ fitted - felt) > MOST_MISFIT * np.linalg.norm(felt):
        raise InputError(
            "The poses do not agree on one weight, so the arm was not relaxed in them all. "
            "Start again, and hold the robot, not the arm."
        )
    ratios = fitted[:2] / astuple(expected)[:2]
    if not (PLAUSIBLE[0] < ratios.min() and ratios.max() < PLAUSIBLE[1]):
        raise InputError(
            f"The arm seems to weigh {fitted[:3].sum() / expected.level:.0%} of what the body's "
            "mass suggests. Check that and the cuffs' zero, let the arm relax, and start again."
        )
    upper, fore, hand = fitted[:3].tolist()
    return ArmWeight(upper, fore, min(max(hand, 0.0), PLAUSIBLE[1] * expected.hand))
