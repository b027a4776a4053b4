"""The standard battery: a plan of assessments, which is played alike at every visit."""

from collections.abc import Set

from brachia.controllers.help import TRANSPARENT, Help
from brachia.exercises.arm_sweeps import ARM_SWEEPS
from brachia.exercises.centre_out import CENTRE_OUT
from brachia.exercises.difficulty import USUAL
from brachia.exercises.elbow_stiffness import ELBOW_STIFFNESS
from brachia.exercises.exercise import exercise_refusal, exercises
from brachia.exercises.position_sense import POSITION_SENSE
from brachia.exercises.work_area import WORK_AREA
from brachia.records.plan import Plan, Step
from brachia.signals.capabilities import Capability

BATTERY = "Standard battery"
GUIDED, SUPPORT = "guided", "weight support"
# Each test's repetitions, and the help that it takes where the bench has it. Stiffness comes before
# any effort, which raises tone, and the most tiring test comes last.
TESTS = {
    ELBOW_STIFFNESS: (3, (GUIDED, SUPPORT)),
    POSITION_SENSE: (2, (GUIDED,)),
    CENTRE_OUT: (2, ()),
    "Drinking": (3, ()),
    ARM_SWEEPS: (1, ()),
    WORK_AREA: (1, (SUPPORT,)),
}


def standard_battery(capabilities: Set[Capability]) -> Plan | None:
    """Of the tests that this bench can do; None if it can do none."""
    steps = []
    for name, (repetitions, wanted) in TESTS.items():
        if name in exercises().plugins and not exercise_refusal(name, capabilities):
            given = [each for each in wanted if not Help.of(each).refusal(capabilities, True)]
            if not given and Capability.FOLLOW not in capabilities:
                continue  # the patient could not move the handle
            options = {"weight_support": 100} if SUPPORT in given else {}
            step = Step(name, 1, repetitions, difficulty=USUAL)
            steps.append(step.helped(Help.of(given or TRANSPARENT, **options)))
    return Plan(BATTERY, tuple(steps), success_rate=None) if steps else None
