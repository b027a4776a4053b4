"""The robot does the moving."""

from brachia.controllers.guidance import Guidance
from brachia.signals.capabilities import Capability


class Guided(Guidance):
    description, rank = "The robot leads the hand all the way.", 2
    needs, passive = frozenset({Capability.LEAD}), True
