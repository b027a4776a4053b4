"""The person does the moving, for as long as they can."""

from brachia.controllers.guidance import Guidance
from brachia.signals.capabilities import Capability


class AssistAsNeeded(Guidance):
    description, rank = "The robot helps only beyond reach, or after a stall.", 3
    needs = frozenset({Capability.FOLLOW, Capability.PUSH})
