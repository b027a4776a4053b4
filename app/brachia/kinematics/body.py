"""Which arm, and how long its segments are."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from brachia.arrays import Array, as_number
from brachia.errors import InputError

Side = Literal["right", "left"]
SIDES: tuple[Side, ...] = ("right", "left")


def side_sign(side: str) -> float:
    """The sign of x on the arm's own side of the body."""
    if not isinstance(side, str) or side not in SIDES:
        raise InputError(f"The side must be 'right' or 'left', not {side!r}.")
    return 1.0 if side == "right" else -1.0


def other_side(side: Side) -> Side:
    return "left" if side == "right" else "right"


def mirror(side: str) -> Array:
    """Multiply points by this to go between the given arm and a right arm."""
    return np.array([side_sign(side), 1.0, 1.0])


def check_length(name: str, metres: float) -> float:
    metres = as_number(metres, f"The {name}")
    if not 0 < metres < 2:
        raise InputError(f"The {name} must be between 0 and 2 m long, not {metres}. Give metres.")
    return metres


@dataclass(frozen=True)
class Segments:
    """Lengths between joint centres.

    Args:
        clavicle: Sternoclavicular joint to shoulder, in metres.
        upper_arm: Shoulder to elbow, in metres.
        forearm: Elbow to wrist, in metres.
        palm: Wrist to the centre of the palm, in metres.
    """

    clavicle: float
    upper_arm: float
    forearm: float
    palm: float

    def __post_init__(self) -> None:
        for name, metres in vars(self).items():
            object.__setattr__(self, name, check_length(name.replace("_", " "), metres))

    def __str__(self) -> str:
        lengths = vars(self).items()
        return ", ".join(f"{name.replace('_', ' ')} {1000 * m:.0f} mm" for name, m in lengths)

    @classmethod
    def from_height(cls, height: float) -> "Segments":
        """Drillis and Contini's proportions; clavicle and palm scale as in DeBoon's subject.

        Args:
            height: The person's, in metres.
        """
        height = as_number(height, "The height")
        if not 0 < height < 4:
            raise InputError(f"The height must be between 0 and 4 m, not {height:g}. Give metres.")
        return cls(0.109 * height, 0.186 * height, 0.146 * height, 0.043 * height)

    @property
    def reach(self) -> float:
        """Shoulder to palm, with the arm straight."""
        return self.upper_arm + self.forearm + self.palm
