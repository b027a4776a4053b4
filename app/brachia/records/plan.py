"""What a therapist means to do in one session."""

from collections.abc import Set
from dataclasses import dataclass, field, replace
from random import getrandbits
from typing import Any

from brachia.calibration import Calibration
from brachia.controllers.guidance import USUAL_SPEED
from brachia.controllers.help import TRANSPARENT, Help
from brachia.errors import InputError
from brachia.exercises.centre_out import CENTRE_OUT
from brachia.exercises.difficulty import USUAL, check_difficulty
from brachia.exercises.edge_of_reach import EDGE
from brachia.exercises.exercise import ExerciseContext, exercise_refusal, exercises, make_task
from brachia.exercises.targets import kim_sets
from brachia.exercises.task import Task
from brachia.records.dose import NO_GOAL, DoseGoal
from brachia.signals.capabilities import Capability
from brachia.signals.coaching import USUAL_COACHING, Coaching
from brachia.signals.limits import SafetyLimits
from brachia.signals.settings import checked
from brachia.signals.surface import Surface

LONGEST_NAME = 80
LONGEST_REST = 900.0  # s
SPEEDS = (0.01, 0.25)  # m/s; the safety limits may allow less
SEVERE_PAIN = 7  # of 10; a plan may take less than this as high


@dataclass(frozen=True)
class Step:
    """One exercise. Each of its sets is one trial, and each repetition goes along every line."""

    exercise: str
    sets: int = 2
    repetitions: int = 3
    rest: float = 30.0  # s after each set
    mode: str = TRANSPARENT  # its controllers, as a trial stores them
    speed: float = USUAL_SPEED  # m/s, when the robot leads
    difficulty: float | None = None  # to begin with; None goes on from last time
    options: dict[str, Any] = field(default_factory=dict)  # the controllers' other settings
    settings: dict[str, Any] = field(default_factory=dict)  # the exercise's
    goal: int | None = None  # movements, over all its sets
    coaching: Coaching = USUAL_COACHING  # an assessment gets none

    def __post_init__(self) -> None:
        check_count("sets", self.sets, 1, 20)
        check_count("repetitions", self.repetitions, 1, 20)
        check_rest(self.rest)
        DoseGoal(self.goal).check()
        if not SPEEDS[0] <= self.speed <= SPEEDS[1]:
            raise InputError(
                f"The guided speed must be {1000 * SPEEDS[0]:g} to {1000 * SPEEDS[1]:g} mm/s, "
                f"not {1000 * self.speed:g}."
            )
        if self.difficulty is not None:
            check_difficulty(self.difficulty)

    @property
    def help(self) -> Help:
        return Help.of(self.mode, **{"speed": self.speed} | self.options)

    @property
    def trial_name(self) -> str:
        return self.coaching.trial_name(self.exercise)

    def check_mirror(self) -> None:
        if self.coaching.mirror and exercises()[self.exercise].assessment:
            raise InputError("An assessment measures the treated arm. Turn the mirror off.")

    def helped(self, help: Help) -> "Step":
        options = dict(help.options)
        return replace(
            self, mode=help.mode, speed=options.pop("speed", self.speed), options=options
        )

    def task(
        self, calibration: Calibration, limits: SafetyLimits, difficulty: float = USUAL,
        rounds: int = 1, spare: float = 0.0, surface: Surface | None = None,
        seed: int | None = None,
    ) -> Task:  # fmt: skip
        """Without a `seed`, a game is different each time."""
        seed = getrandbits(32) if seed is None else seed
        fit = calibration, limits, difficulty, rounds, self.help.speed, self.help.passive, spare
        context = ExerciseContext(
            self.exercise, *fit, surface=surface, support=self.help.support, seed=seed
        )
        self.check_mirror()
        task = make_task(context, self.settings)
        if not exercises()[self.exercise].assessment:
            task.name, task.coaching = self.trial_name, self.coaching
        return task


@dataclass(frozen=True)
class Plan:
    name: str
    steps: tuple[Step, ...]
    success_rate: float | None = 0.8  # that difficulty adapts to hold; None leaves it alone
    goal: DoseGoal = NO_GOAL
    high_pain: int = SEVERE_PAIN  # the least rating that is high

    def __post_init__(self) -> None:
        check_name("plan", self.name)
        object.__setattr__(self, "steps", tuple(self.steps))
        if not self.steps:
            raise InputError("The plan is empty. Add an exercise.")
        if self.success_rate is not None and not 0.5 <= self.success_rate <= 0.95:
            raise InputError(f"The success rate must be 50 to 95 %, not {self.success_rate:.0%}.")
        self.goal.check()
        check_count("rating of high pain", self.high_pain, 1, SEVERE_PAIN)

    @property
    def sets(self) -> int:
        return sum(step.sets for step in self.steps)

    def is_high(self, pain: int | None) -> bool:
        return pain is not None and pain >= self.high_pain

    def check(self, limits: SafetyLimits) -> None:
        """Not on loading: a plan still opens under a lower limit, or with a plugin gone."""
        for number, step in enumerate(self.steps, 1):
            try:
                checked(exercises()[step.exercise].settings_class, step.settings)
                step.help.check(limits)
                step.check_mirror()
            except InputError as error:
                raise InputError(f"Exercise {number}, {step.exercise}. {error}") from error


def first_plan(capabilities: Set[Capability] = frozenset(Capability)) -> Plan:
    """Plain reaching to measure a new patient by, with no help: as much as the bench can play."""
    steps = Step(CENTRE_OUT, 1, 1), Step(kim_sets()[0]), Step(EDGE, repetitions=2)
    playable = tuple(step for step in steps if not exercise_refusal(step.exercise, capabilities))
    return Plan("First session", playable or steps)


def check_name(kind: str, name: str) -> None:
    if not name.strip() or len(name) > LONGEST_NAME or not name.isprintable():
        raise InputError(f"Give the {kind} a name of 1 to {LONGEST_NAME} characters, on one line.")


def check_count(what: str, count: int, least: int, most: int) -> None:
    if not (isinstance(count, int) and least <= count <= most):
        raise InputError(f"The {what} must be a whole number from {least} to {most}, not {count}.")


def check_rest(seconds: float) -> None:
    if not 0 <= seconds <= LONGEST_REST:
        raise InputError(f"A rest must be 0 to {LONGEST_REST:g} s long, not {seconds}.")
