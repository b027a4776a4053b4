"""Reaching to the edge of the arm's own workspace."""

from brachia.exercises.exercise import Exercise, ExerciseContext
from brachia.exercises.placement import fit_edge, place_targets
from brachia.exercises.reaching import Reaching
from brachia.signals.settings import Settings

EDGE = "Edge of reach"


def _make(settings: Settings, context: ExerciseContext) -> Reaching:
    return Reaching.fitted(place_targets(context, fit_edge), context)


EDGE_OF_REACH = Exercise(
    "To the edge of the arm's own reach, in the directions that were lost.", _make, rank=1
)
