"""Exchanged energy with swivel support against without, for each target set."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean, stdev

from brachia.controllers.help import SWIVEL, TRANSPARENT
from brachia.exercises.targets import TOUR
from brachia.exercises.timed import DOOR_KNOB
from brachia.records.store import Store
from brachia.records.studies import Studies
from brachia.records.subjects import Subject
from brachia.records.trials import Trial


@dataclass(frozen=True)
class Comparison:
    """Joules for each complete trial of one task."""

    name: str
    simulated: bool
    course: str = ""
    with_support: list[float] = field(default_factory=list)
    without_support: list[float] = field(default_factory=list)

    @property
    def saving(self) -> float | None:
        """The share by which support lowers the mean; negative if it raises it."""
        if not (self.with_support and any(self.without_support)):
            return None
        return 1 - fmean(self.with_support) / fmean(self.without_support)

    def cells(self) -> list[str]:
        saving = "–" if self.saving is None else f"{100 * self.saving:.1f} %".replace("-", "−")
        return [self.name, _summary(self.without_support), _summary(self.with_support), saving]


HEADINGS = ["Target set", "Without support", "With support", "Saving"]


def comparable(store: Store, subject: Subject, trials: Iterable[Trial]) -> list[Trial]:
    """Without calibration exercises, and a study's familiarisation and set-aside trials."""
    studies = Studies(store)
    attempts = (each for study in studies.all() for each in studies.attempts(study, subject))
    uncounted = {each.trial.id for each in attempts if not each.counts}
    return [t for t in trials if t.id not in uncounted and t.task not in (TOUR, DOOR_KNOB)]


def compare(trials: Iterable[Trial]) -> list[Comparison]:
    """Only like with like: one source, arm and course, since a longer course takes more energy.

    A target set has a row for each course that was played both ways, or else for its latest.
    """
    sets: dict[tuple[object, ...], dict[str, Comparison]] = defaultdict(dict)
    for trial in trials:
        compared = trial.status == "complete" and trial.mode in (TRANSPARENT, SWIVEL)
        if compared and trial.results and trial.energy is not None:
            courses = sets[trial.task, trial.bench, trial.simulated, trial.results.side]
            course = _describe(trial.results.course)
            row = courses.pop(course, None) or Comparison(trial.task, trial.simulated, course)
            courses[course] = row  # the latest comes last
            joules = row.with_support if trial.mode == SWIVEL else row.without_support
            joules.append(trial.energy)
    found = []
    for *earlier, latest in (courses.values() for courses in sets.values()):
        found += [row for row in (*earlier, latest) if row.saving is not None] or [latest]
    return found


def _describe(course: tuple[int, int] | None) -> str:
    return f"{course[0]} reaches, {course[1] / 1000:.2f} m" if course else ""


def _summary(joules: list[float]) -> str:
    if not joules:
        return "–"
    spread = f" ± {stdev(joules):.2f}" if len(joules) > 1 else ""
    return f"{fmean(joules):.2f}{spread} J (n = {len(joules)})"
