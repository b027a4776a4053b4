"""Of the seven-joint arm's solutions for one pose, the one nearest to given angles."""

from math import pi

from brachia.arrays import Array, kernel
from brachia.geometry import wrap


@kernel
def to_nearest_branch(angles: Array, near: Array) -> None:
    """In place. `near` has one row for each pose, or one for all.

    Shoulder and wrist each have a second solution, (a + π, π − b, c + π).
    """
    for i in range(len(angles)):
        pose, guess = angles[i], near[min(i, len(near) - 1)]
        pose[3] = guess[3] + wrap(pose[3] - guess[3])
        for first in (0, 4):
            a, b, c = pose[first], pose[first + 1], pose[first + 2]
            natural = _steps(guess, first, a, b, c)
            other = _steps(guess, first, a + pi, pi - b, c + pi)
            steps = other if _squared(other) < _squared(natural) else natural
            for joint in range(3):
                pose[first + joint] = guess[first + joint] + steps[joint]


@kernel
def _steps(guess: Array, first: int, a: float, b: float, c: float) -> tuple[float, float, float]:
    return wrap(a - guess[first]), wrap(b - guess[first + 1]), wrap(c - guess[first + 2])


@kernel
def _squared(steps: tuple[float, float, float]) -> float:
    return steps[0] ** 2 + steps[1] ** 2 + steps[2] ** 2
