"""The therapy that is offered until a therapist has made a plan."""

from collections.abc import Sequence, Set
from typing import Any

from brachia.exercises.exercise import exercise_refusal
from brachia.records.dose import DoseGoal
from brachia.records.plan import Plan, Step
from brachia.signals.capabilities import Capability

THERAPY = "Therapy games"
# The fewest movements of one repetition, and any settings. One joint warms the arm up, the longest
# reaches come before it tires, and the quickest game has calm ones after it.
GAMES: dict[str, tuple[int, dict[str, Any]]] = {
    "Garden": (12, {"movement": "elbow extension"}),
    "Orchard": (14, {}),
    "Falling leaves": (10, {}),
    "River": (2, {}),
    "Misted window": (12, {}),
}
GOAL = 0.9  # of the movements that are asked for, so that a few lapses do not lose it


def therapy_plan(
    capabilities: Set[Capability] = frozenset(Capability), sets: int = 2, repetitions: int = 3,
    games: Sequence[str] = tuple(GAMES),
) -> Plan:  # fmt: skip
    """Of the games that this bench can play. It gives no help."""
    steps = []
    for name in [n for n in games if not exercise_refusal(n, capabilities)] or games:
        movements, settings = GAMES[name]
        goal = int(GOAL * sets * repetitions * movements)
        steps.append(Step(name, sets, repetitions, settings=dict(settings), goal=goal))
    return Plan(THERAPY, tuple(steps), goal=DoseGoal(sum(step.goal or 0 for step in steps)))
