"""What a therapist means to do in one session."""

from dataclasses import dataclass

from brachia.controllers.guidance import Mode
from brachia.errors import InputError
from brachia.exercises.catalogue import CENTRE_OUT, EDGE, exercise_named
from brachia.exercises.difficulty import check_difficulty
from brachia.exercises.targets import kim_sets
from brachia.signals.limits import SafetyLimits

LONGEST_NAME = 80
LONGEST_REST = 900.0  # s
SPEEDS = (0.01, 0.25)  # m/s; the safety limits may allow less
USUAL_SPEED = 0.1  # m/s
LEADING = (Mode.GUIDED, Mode.AS_NEEDED)  # the modes in which that speed matters


@dataclass(frozen=True)
class Step:
    """One exercise. Each of its sets is one trial, and each repetition goes along every line."""

    exercise: str
    sets: int = 2
    repetitions: int = 3
    rest: float = 30.0  # s after each set
    mode: Mode = Mode.TRANSPARENT
    speed: float = USUAL_SPEED  # m/s, when the robot leads
    difficulty: float | None = None  # to begin with; None goes on from last time

    def __post_init__(self) -> None:
        exercise_named(self.exercise)
        object.__setattr__(self, "mode", Mode(self.mode))  # a form may give the plain word
        check_count("sets", self.sets, 1, 20)
        check_count("repetitions", self.repetitions, 1, 20)
        check_rest(self.rest)
        if not SPEEDS[0] <= self.speed <= SPEEDS[1]:
            raise InputError(
                f"The guided speed must be {1000 * SPEEDS[0]:g} to {1000 * SPEEDS[1]:g} mm/s, "
                f"not {1000 * self.speed:g}."
            )
        if self.difficulty is not None:
            check_difficulty(self.difficulty)


@dataclass(frozen=True)
class Plan:
    name: str
    steps: tuple[Step, ...]
    success_rate: float | None = 0.8  # that difficulty adapts to hold; None leaves it alone

    def __post_init__(self) -> None:
        check_name("plan", self.name)
        object.__setattr__(self, "steps", tuple(self.steps))
        if not self.steps:
            raise InputError("The plan is empty. Add an exercise.")
        if self.success_rate is not None and not 0.5 <= self.success_rate <= 0.95:
            raise InputError(f"The success rate must be 50 to 95 %, not {self.success_rate:.0%}.")

    def check_speeds(self, limits: SafetyLimits) -> None:
        """Apart from the other checks, so that a stored plan still opens under a lower limit."""
        for number, step in enumerate(self.steps, 1):
            try:
                if step.mode in LEADING:
                    limits.check_speed(step.speed)
            except InputError as error:
                raise InputError(f"Exercise {number}, {step.exercise}. {error}") from error


def first_plan() -> Plan:
    """For a patient with no earlier session. It needs no power."""
    steps = Step(CENTRE_OUT, 1, 1), Step(kim_sets()[0]), Step(EDGE, repetitions=2)
    return Plan("First session", steps)


def check_name(kind: str, name: str) -> None:
    if not name.strip() or len(name) > LONGEST_NAME or not name.isprintable():
        raise InputError(f"Give the {kind} a name of 1 to {LONGEST_NAME} characters, on one line.")


def check_count(what: str, count: int, least: int, most: int) -> None:
    if not (isinstance(count, int) and least <= count <= most):
        raise InputError(f"The {what} must be a whole number from {least} to {most}, not {count}.")


def check_rest(seconds: float) -> None:
    if not 0 <= seconds <= LONGEST_REST:
        raise InputError(f"A rest must be 0 to {LONGEST_REST:g} s long, not {seconds}.")
