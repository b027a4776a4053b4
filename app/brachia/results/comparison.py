"""Exchanged energy with each kind of help against transparent, for each target set."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from statistics import fmean, stdev

from brachia.controllers.help import TRANSPARENT, Help, controllers
from brachia.exercises.door_knob import DOOR_KNOB
from brachia.exercises.targets import TOUR
from brachia.records.store import Store
from brachia.records.studies import Studies
from brachia.records.subjects import Subject
from brachia.records.trials import NO_ARRIVALS, Arrivals, Trial
from brachia.results.comparability import course_text, distinctions, pools


@dataclass(frozen=True)
class Comparison:
    """Joules for each complete trial of one task."""

    name: str
    simulated: bool
    course: str = ""
    with_support: list[float] = field(default_factory=list)
    without_support: list[float] = field(default_factory=list)
    arrivals: tuple[Arrivals, Arrivals] = (NO_ARRIVALS, NO_ARRIVALS)  # without support, and with
    source: str = ""  # the bench and the arm
    mode: str = ""  # of the trials with support; empty if there are none

    @property
    def saving(self) -> float | None:
        """The share by which support lowers the mean; negative if it raises it."""
        if not (self.with_support and any(self.without_support)):
            return None
        return 1 - fmean(self.with_support) / fmean(self.without_support)

    def cells(self) -> list[str]:
        saving = "–" if self.saving is None else f"{100 * self.saving:.1f} %".replace("-", "−")
        means = map(_summary, (self.without_support, self.with_support))
        return [self.name, *map(Arrivals.beside, self.arrivals, means), saving]


CALIBRATING = (TOUR, DOOR_KNOB)  # exercises that are no therapy
HEADINGS = ["Target set", "Without support", "With support", "Saving"]


def comparable(store: Store, subject: Subject, trials: Iterable[Trial]) -> list[Trial]:
    """Without calibration exercises, and a study's familiarisation and set-aside trials."""
    studies = Studies(store)
    attempts = (each for study in studies.all() for each in studies.attempts(study, subject))
    uncounted = {each.trial.id for each in attempts if not each.counts}
    return [t for t in trials if t.id not in uncounted and t.task not in CALIBRATING]


def compare(trials: Iterable[Trial]) -> list[Comparison]:
    """A target set has a row for each help and way that it was also played transparently.

    A help that never was has a row for its latest way, and so has a set with no pair at all.
    """
    usable = [
        trial
        for trial in trials
        if trial.status == "complete" and _offered(trial.mode) and trial.energy is not None
    ]
    found, kinds = [], [pool[0] for pool in pools(usable, "reaches")]
    for one_set in sorted(pools(usable, "reaches", across_help=True), key=lambda pool: pool[0].id):
        ways = [list(_rows(pool, kinds)) for pool in pools(one_set, "energy", True)]
        rows = [row for way in ways for row in way]
        paired = [row for row in rows if row.saving is not None]
        shown = paired or ways[-1]
        modes = {"", *(row.mode for row in shown)}
        found += [*shown, *{row.mode: row for row in rows if row.mode not in modes}.values()]
    return found


def _offered(mode: str) -> bool:
    """A procedure's own controller is no help. One that has since been removed was."""
    kinds = map(controllers().plugins.get, Help.of(mode).names)
    return bool(mode) and all(kind is None or kind.offered for kind in kinds)


def _rows(pool: list[Trial], every: list[Trial]) -> Iterator[Comparison]:
    """Each help, and each setting of it, is compared with the same trials without it."""
    first, without = pool[0], [trial for trial in pool if trial.mode == TRANSPARENT]
    assert first.results is not None
    helps = pools((trial for trial in pool if trial.mode != TRANSPARENT), "energy")
    for helped in sorted(helps, key=lambda each: each[0].mode) or [[]]:
        shown = (helped or without)[0]
        yield Comparison(
            first.task,
            first.simulated,
            course_text(first.results.course),
            _joules(helped),
            _joules(without),
            (_arrivals(without), _arrivals(helped)),
            ", ".join([first.bench, f"{first.results.side} arm", *distinctions(shown, every)]),
            shown.mode if helped else "",
        )


def _joules(trials: list[Trial]) -> list[float]:
    return [trial.energy for trial in trials if trial.energy is not None]


def _arrivals(trials: list[Trial]) -> Arrivals:
    return Arrivals.total(trial.arrivals for trial in trials)


def _summary(joules: list[float]) -> str:
    if not joules:
        return "–"
    spread = f" ± {stdev(joules):.2f}" if len(joules) > 1 else ""
    return f"{fmean(joules):.2f}{spread} J (n = {len(joules)})"
