"""Kim's four target sets, each scaled as a whole to fit the patient."""

from brachia.exercises.exercise import Exercise, ExerciseContext
from brachia.exercises.placement import PalmRegions, TargetLines, fit_shape, place_targets, points
from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import target_set
from brachia.signals.settings import Settings


class KimSet(Reaching):
    """Only the palm's place counts, so people turn the hand as they like."""

    free_hand = True


def _make(settings: Settings, context: ExerciseContext) -> Reaching:
    def fit(regions: PalmRegions) -> TargetLines | None:
        usual = target_set(context.name, regions.active.segments.reach, "right")
        return fit_shape(regions, points(usual.ends - usual.centre), fixed=False)

    return KimSet.fitted(place_targets(context, fit), context)


KIM_SET = Exercise("One of Kim's sets: out along each line, and back.", _make, rank=0)
