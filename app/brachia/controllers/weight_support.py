"""Carry a share of the arm's weight."""

from pydantic import Field

from brachia.controllers.controller import Controller
from brachia.signals.arm_state import ArmState
from brachia.signals.capabilities import Capability
from brachia.signals.effort import NO_EFFORT, Effort, Goal
from brachia.signals.settings import Settings


class WeightSettings(Settings):
    weight_support: float = Field(
        50, ge=0, le=100, title="Weight carried (%)", description="The robot's share of the arm."
    )


class WeightSupport(Controller):
    """The supervisor does the carrying, which has to outlast a pause and the trial.

    It takes the share from this class's setting. No `Effort` can ask for it, so its wider limits
    are closed to every other controller.
    """

    description, rank = "The robot carries part of the arm's weight.", 5
    needs, settings_class = frozenset({Capability.JOINTS, Capability.PUSH}), WeightSettings

    def effort(self, now: float, arm: ArmState, goal: Goal | None) -> Effort:
        return NO_EFFORT
