"""Every exercise by name, with its targets placed for one patient."""

from dataclasses import dataclass, replace

import numpy as np

from brachia.arrays import Array
from brachia.calibration import Calibration
from brachia.controllers.guidance import Mode
from brachia.errors import InputError
from brachia.exercises.centre_out import CentreOut
from brachia.exercises.difficulty import USUAL, check_difficulty
from brachia.exercises.palm_region import PalmRegion
from brachia.exercises.placement import (
    SHORTEST,
    PalmRegions,
    Point,
    TargetLines,
    fit_edge,
    fit_shape,
)
from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import BALLS_PER_LINE, RADIUS, TargetSet, kim_sets, target_set
from brachia.kinematics.body import mirror
from brachia.kinematics.clinical import NORMAL_RANGES
from brachia.signals.limits import SafetyLimits

CENTRE_OUT, EDGE = "Centre-out", "Edge of reach"
RADII = (4 / 3 * RADIUS, RADIUS, 2 / 3 * RADIUS)  # at the difficulties 0, ½ and 1
ASSESSED_LENGTH, ASSESSED_RADIUS = 0.1, 0.015  # m
JOINT_MARGIN = np.radians(3)  # kept from the ends of the passive range
BOUNDS_MARGIN = 0.04  # m kept from where the supervisor would stop the robot
PATIENCE = 6.0  # s for a reach, besides the time that the robot needs to lead it


@dataclass(frozen=True)
class Exercise:
    name: str
    description: str
    assessment: bool = False  # the same every time, so difficulty does not apply


def exercises() -> dict[str, Exercise]:
    listed = [
        *(
            Exercise(name, "One of Kim's sets: out along each line, and back.")
            for name in kim_sets()
        ),
        Exercise(EDGE, "To the edge of the arm's own reach, in the directions that were lost."),
        Exercise(CENTRE_OUT, "Eight level targets, each on a go cue, to measure reaching.", True),
    ]
    return {exercise.name: exercise for exercise in listed}


def exercise_named(name: str) -> Exercise:
    if name not in (known := exercises()):
        raise InputError(f"There is no exercise {name!r}. Choose from: {', '.join(known)}.")
    return known[name]


def place_targets(
    name: str,
    calibration: Calibration,
    difficulty: float = USUAL,
    limits: SafetyLimits | None = None,
) -> TargetSet:
    """Whole lines lie within the passive range and the robot's `limits`, and clear of the body."""
    assessment, difficulty = exercise_named(name).assessment, check_difficulty(difficulty)
    regions = _regions(calibration, limits or SafetyLimits())
    # A led hand does not steer its elbow, so lines that need it steered are the last resort.
    fitted = _fit(name, replace(regions, passive=regions.passive.at_ease())) or _fit(name, regions)
    if fitted is None:
        raise InputError(
            f"{name} does not fit this arm: its passive range leaves no room for lines of "
            f"{1000 * SHORTEST:.0f} mm in front of the body. Choose another exercise, or measure "
            "the passive ranges of shoulder and elbow in Calibration."
        )
    lines = fitted.lines(difficulty)
    radius = ASSESSED_RADIUS if assessment else float(np.interp(difficulty, [0, 0.5, 1], RADII))
    # A hand on the centre ball must not be on a far one too.
    radius = min(radius, float(np.linalg.norm(lines, axis=1).min()) / 3)
    per_line = 1 if assessment else BALLS_PER_LINE
    right = TargetSet(name, fitted.centre, fitted.centre + lines, radius, per_line=per_line)
    beyond = frozenset(np.flatnonzero(~regions.active.contains(right.balls)).tolist())
    flip = mirror(calibration.side)
    return replace(right, centre=right.centre * flip, ends=right.ends * flip, beyond_reach=beyond)


def make_task(
    targets: TargetSet, rounds: int = 1, mode: Mode = Mode.TRANSPARENT, speed: float = 0.1,
    spare: float = 0.0,
) -> Reaching:  # fmt: skip
    """The game for these targets, with time for the robot to lead at `speed` m/s if it may.

    Each reach may take `spare` seconds more.
    """
    leads, led = mode in (Mode.GUIDED, Mode.AS_NEEDED), mode is Mode.GUIDED
    patience = PATIENCE + spare + leads * targets.longest / speed
    rules = CentreOut if targets.name == CENTRE_OUT else Reaching
    return rules(targets, rounds, patience=patience, led=led)


def _fit(name: str, regions: PalmRegions) -> TargetLines | None:
    like = name if name in kim_sets() else kim_sets()[0]  # all share one centre
    usual = target_set(like, regions.active.segments.reach, "right")
    [centre] = _points(usual.centre[None])
    if name == EDGE:
        return fit_edge(regions, centre)
    fixed = name == CENTRE_OUT
    return fit_shape(
        regions, centre, _points(_compass() if fixed else usual.ends - usual.centre), fixed
    )


def _regions(calibration: Calibration, limits: SafetyLimits) -> PalmRegions:
    def region(ranges: Array, margin: float = 0.0) -> PalmRegion:
        bounds = limits.nearest + BOUNDS_MARGIN, limits.farthest - BOUNDS_MARGIN
        return PalmRegion.within(calibration.segments, ranges, margin, *bounds)

    helped = region(calibration.ranges("passive"), JOINT_MARGIN)
    return PalmRegions(region(calibration.ranges("active")), helped, region(NORMAL_RANGES))


def _compass() -> Array:
    turns = np.radians(np.arange(0, 360, 45))
    return ASSESSED_LENGTH * np.column_stack([np.sin(turns), np.cos(turns), np.zeros(8)])


def _points(rows: Array) -> tuple[Point, ...]:
    return tuple((x, y, z) for x, y, z in rows.tolist())
