"""Record any movement, such as drinking, with nothing on the screen to aim for."""

from typing import Any

from pydantic import Field

from brachia.exercises.exercise import Exercise, ExerciseContext
from brachia.exercises.timed import Timed
from brachia.phrases import tr
from brachia.signals.capabilities import Capability
from brachia.signals.cues import Rest, Wander
from brachia.signals.settings import Settings

UNPROMPTED = "unprompted"  # in a recording's setup: its reaches are found in the movement itself


class FreeMovementSettings(Settings):
    seconds: float = Field(
        10, ge=2, le=600, title="Time (s)", description="That each repetition is recorded for."
    )


class FreeMovement(Timed):
    free = True

    def describe(self) -> dict[str, Any]:
        return {UNPROMPTED: True}


def _make(settings: FreeMovementSettings, context: ExerciseContext) -> FreeMovement:
    seconds = settings.seconds * context.rounds
    return FreeMovement(context.name, tr("Move as you were asked to"), Rest(), Wander(), seconds)


FREE_MOVEMENT = Exercise(
    "Any movement that you ask for. Its reaches are found and measured afterwards.",
    _make,
    frozenset({Capability.HAND, Capability.JOINTS, Capability.FOLLOW}),
    FreeMovementSettings,
    assessment=True,
    rank=200,
)
