"""The plane in which a pointer moves the hand: a screen, taken as if it lay on a table.

The screen's right is the body's x, and its top is forward. No shoulder is seen, so the middle of
the surface is given one usual place in the body frame.
"""

from dataclasses import dataclass

from brachia.geometry import Vector

MIDDLE: Vector = (0.0, 0.35, -0.2)


@dataclass(frozen=True)
class Surface:
    """The part of a screen that targets may take up, about its `middle`.

    Args:
        width: Metres along the body's x.
        depth: Metres along its y.
    """

    width: float
    depth: float

    @property
    def middle(self) -> Vector:
        return MIDDLE


USUAL_SURFACE = Surface(0.48, 0.22)  # of a 24-inch monitor; the simulated person has this one


def on_surface(right: float, up: float) -> Vector:
    """The point so many metres from the middle."""
    return MIDDLE[0] + right, MIDDLE[1] + up, MIDDLE[2]
