"""Fit lines of targets onto a pointer's surface. Its size is the limit, and not the arm's range."""

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.exercises.exercise import ExerciseContext
from brachia.exercises.placement import LARGEST, RADII
from brachia.exercises.targets import BALLS_PER_LINE, TargetSet
from brachia.kinematics.body import mirror

SHORTEST = 0.03  # m; a shorter movement is not measured as a reach
LEVELS = (0, 0.5, 1)  # of difficulty, at which the next two hold
SIZES = (0.6, 0.85, 1.0)  # of the most that fits
BALLS = (0.2, 0.15, 0.1)  # the largest radius, as a share of the shortest line


def place_on_surface(
    context: ExerciseContext, shape: Array, radius: float | None = None,
    per_line: int = BALLS_PER_LINE,
) -> TargetSet:  # fmt: skip
    """`shape` is (lines, 3), in metres, for a right arm. An upright one is laid down.

    With a `radius` it is an assessment, which keeps its size unless it must shrink.
    """
    assert context.surface is not None
    _, deep, tall = np.abs(shape).max(axis=0)
    lines = shape[:, [0, 2 if tall > deep else 1]] * mirror(context.calibration.side)[:2]
    if context.distance:
        lines = context.distance * lines / np.linalg.norm(lines, axis=1, keepdims=True)
    shortest = float(np.linalg.norm(lines, axis=1).min())
    level = 0.0 if radius else context.difficulty
    ball = shortest * float(np.interp(level, LEVELS, BALLS))
    largest_ball = radius or float(np.interp(level, LEVELS, RADII))
    low, high = np.minimum(lines.min(axis=0), 0), np.maximum(lines.max(axis=0), 0)
    room = np.array([context.surface.width, context.surface.depth])
    most = float((room / (high - low + 2 * ball)).min())
    if context.distance and most < 1:
        raise InputError(
            f"{context.name} is fixed at {1000 * context.distance:.0f} mm, but this screen has "
            f"room for {1000 * most * context.distance:.0f} mm. Use a larger screen, or a study "
            "with a shorter distance."
        )
    if most * shortest < SHORTEST:
        raise InputError(
            f"{context.name} does not fit this screen, which has no room for lines of "
            f"{1000 * SHORTEST:.0f} mm. Use a larger screen, or calibrate this one again."
        )
    if radius or context.distance:
        size = min(most, 1.0)
    else:
        share = float(np.interp(level, LEVELS, SIZES))
        size = max(share * min(most, LARGEST), SHORTEST / shortest)
    centre = context.surface.middle - np.append(size * (low + high) / 2, 0)
    ends = centre + np.pad(size * lines, [(0, 0), (0, 1)])
    return TargetSet(context.name, centre, ends, min(size * ball, largest_ball), per_line=per_line)
