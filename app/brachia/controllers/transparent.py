"""No help at all."""

from brachia.controllers.controller import Controller
from brachia.signals.arm_state import ArmState
from brachia.signals.capabilities import Capability
from brachia.signals.effort import NO_EFFORT, Effort, Goal


class Transparent(Controller):
    title, description, rank = "None (transparent)", "The robot only follows.", 0
    needs, needs_power = frozenset({Capability.FOLLOW}), False

    def effort(self, now: float, arm: ArmState, goal: Goal | None) -> Effort:
        return NO_EFFORT
