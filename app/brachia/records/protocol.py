"""An energy-exchange study's design, and the order in which each subject meets it."""

import random
from dataclasses import dataclass, field

from brachia.calibration.calibration import PREDICTORS, Predictor
from brachia.errors import InputError
from brachia.exercises.difficulty import USUAL, check_difficulty
from brachia.exercises.targets import kim_sets
from brachia.records.plan import check_count, check_rest


@dataclass(frozen=True)
class Slot:
    """One trial that a subject is to do. A block is one set in one condition."""

    number: int
    block: int
    exercise: str
    supported: bool
    repetition: int | None  # from 0; None for a familiarisation trial, which is never counted


@dataclass(frozen=True)
class StudyProtocol:
    """By default Kim's: four sets, five times each, with swivel support and without."""

    sets: tuple[str, ...] = field(default_factory=lambda: tuple(kim_sets()))
    repetitions: int = 5
    familiarisation: int = 1  # trials at the start of each block, in that block's condition
    predictor: Predictor = "criterion"
    rest: float = 5.0  # s between trials
    block_rest: float = 30.0  # and between blocks
    difficulty: float = USUAL
    seed: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "sets", tuple(self.sets))
        if not self.sets or len(set(self.sets)) < len(self.sets):
            raise InputError("A study needs one target set or more, each listed once.")
        if self.predictor not in PREDICTORS:
            raise InputError(
                f"There is no predictor {self.predictor!r}. Choose from: {', '.join(PREDICTORS)}."
            )
        check_count("repetitions", self.repetitions, 1, 50)
        check_count("familiarisation trials", self.familiarisation, 0, 10)
        check_count("seed", self.seed, 0, 2**31 - 1)
        check_rest(self.rest)
        check_rest(self.block_rest)
        check_difficulty(self.difficulty)

    @property
    def cycle(self) -> int:
        """The design is fully balanced after each so many subjects."""
        return 2 * len(_williams(len(self.sets)))

    def schedule(self, place: int) -> list[Slot]:
        """For the subject who was enrolled at this `place`, from 0.

        The sets follow a row of a Williams square. Each set's two conditions come together, and
        which is first goes by the set's number in the seeded order, odd or even, not by the order
        of play. So it changes from subject to subject, but two sets in a row may begin alike.
        """
        # Only random() is promised to give the same numbers in every version of Python.
        draw = random.Random(self.seed).random
        names = sorted(self.sets, key=lambda _: draw())
        rows = sorted(_williams(len(names)), key=lambda _: draw())
        lap, row = divmod(place, len(rows))
        turn = row + lap + (draw() < 0.5)
        blocks = [
            (names[index], (turn + index + second) % 2 == 0)
            for index in rows[row]
            for second in (0, 1)
        ]
        trials = [None] * self.familiarisation + list(range(self.repetitions))
        return [
            Slot(block * len(trials) + within, block, name, supported, repetition)
            for block, (name, supported) in enumerate(blocks)
            for within, repetition in enumerate(trials)
        ]


def _williams(count: int) -> list[list[int]]:
    """Orders in which each item takes each position, and follows each other, equally often."""
    first = [(n + 1) // 2 if n % 2 else -n // 2 for n in range(count)]
    rows = [[(item + shift) % count for item in first] for shift in range(count)]
    return rows + [row[::-1] for row in rows] if count % 2 else rows
