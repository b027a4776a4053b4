"""The hand's paths and speed profiles on two visits, to be drawn side by side on one scale."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice
from math import isfinite

import numpy as np

from brachia.analysis.hand_path import HandPath, stretches
from brachia.arrays import Array
from brachia.errors import StorageError
from brachia.records.store import Store
from brachia.records.trials import MeasuredReach, Trial
from brachia.results.comparability import moved_by_robot, robot_leads
from brachia.results.samples.captured import captured_landmarks, is_captured
from brachia.results.samples.replay import trial_landmarks
from brachia.results.trends import Topic, day_text

MOST_DRAWN = 24  # the day's first; more would hide each other
MARGIN = 0.1  # s before the onset and after the end
# By the body's axis that is looked along: the view, and what runs across and up the picture.
VIEWS = (
    ("from the side", "Forward (mm)", "Up (mm)"),
    ("from behind", "To the right (mm)", "Up (mm)"),
    ("from above", "To the right (mm)", "Forward (mm)"),
)
LEVEL_BIAS = 0.5  # a single forward line is as flat from the side, but is better known from above
NONE_OWN = "No reach of this day was the patient’s own, from start to end."


@dataclass(frozen=True, eq=False)
class DrawnReach:
    time: Array  # s from the onset
    hand: Array  # (samples, 3) m
    speed: Array  # m/s, filtered as for the measures
    target: tuple[float, float, float] | None
    missed: bool


@dataclass(frozen=True, eq=False)
class DayOfReaches:
    name: str  # "First visit" or "Latest"
    day: date
    reaches: tuple[DrawnReach, ...]
    problem: str  # why there are none

    @property
    def title(self) -> str:
        return f"{self.name}, {day_text(self.day, year=False)}"


@dataclass(frozen=True, eq=False)
class ReachPictures:
    """Whatever is to be drawn is in millimetres, from where that day's reaches start."""

    topic: Topic
    days: tuple[DayOfReaches, ...]  # one or two

    @property
    def view(self) -> tuple[str, str, str]:
        return VIEWS[self._depth]

    def paths(self, day: DayOfReaches, missed: bool) -> Array:
        """(samples, 2), with a row of NaN after each reach."""
        return _joined([self._flat(day, r.hand) for r in day.reaches if r.missed == missed])

    def speeds(self, day: DayOfReaches, missed: bool) -> Array:
        """Likewise, of seconds and mm/s."""
        return _joined([np.c_[r.time, 1000 * r.speed] for r in day.reaches if r.missed == missed])

    def targets(self, day: DayOfReaches) -> Array:
        places = sorted({reach.target for reach in day.reaches if reach.target})
        return self._flat(day, np.array(places)) if places else np.empty((0, 2))

    @property
    def extent(self) -> Array:
        """(2, 2): opposite corners of a square around the paths and targets of both days."""
        parts = [self._flat(day, reach.hand) for day in self.days for reach in day.reaches]
        points = np.vstack([np.zeros(2), *parts, *map(self.targets, self.days)])
        middle, half = (points.min(0) + points.max(0)) / 2, 0.55 * np.ptp(points, axis=0).max()
        return np.array([middle - max(half, 10), middle + max(half, 10)])

    @property
    def longest(self) -> float:
        return max((r.time[-1] for day in self.days for r in day.reaches), default=1.0)

    @property
    def fastest(self) -> float:
        return 1050 * max((r.speed.max() for day in self.days for r in day.reaches), default=0.1)

    @property
    def _depth(self) -> int:
        """The axis along which the hand moved least."""
        moves = [r.hand[[0, -1]] - r.hand[0] for day in self.days for r in day.reaches]
        spread = np.ptp(np.vstack([np.zeros(3), *moves]), axis=0) + 0.02
        return int(np.argmin(spread * (1, 1, LEVEL_BIAS)))

    def _flat(self, day: DayOfReaches, points: Array) -> Array:
        start = np.median([reach.hand[0] for reach in day.reaches], axis=0)
        return 1000 * np.delete(points - start, self._depth, axis=1)


def reach_pictures(store: Store, topic: Topic) -> ReachPictures:
    """Of the outward reaches behind a topic's figures. It reads recordings, so it is slow."""
    trials = {day.date: day.trials for series in topic.series for day in series.days}
    named = {max(trials): "Latest", min(trials): "First visit"}
    days = (_day(store, named[day], day, trials[day]) for day in sorted(named))
    return ReachPictures(topic, tuple(days))


def _day(store: Store, name: str, day: date, trials: Sequence[Trial]) -> DayOfReaches:
    try:
        every = (reach for trial in trials for reach in _reaches(store, trial))
        drawn = tuple(islice(every, MOST_DRAWN))
    except StorageError as error:  # the stored figures still stand
        return DayOfReaches(name, day, (), str(error))
    return DayOfReaches(name, day, drawn, "" if drawn else NONE_OWN)


def _reaches(store: Store, trial: Trial) -> Iterator[DrawnReach]:
    measured, leads = trial.results and trial.results.reaches, robot_leads(trial)
    own = [each for each in measured or () if each.outward and not moved_by_robot(leads, each)]
    if not own:
        return
    recording = store.recording(trial)
    arm = trial_landmarks(recording)
    time, point = arm.time, arm.hand
    if point is None or not isfinite(own[0].cue):  # a reach that nobody asked for is the wrist's
        seen = captured_landmarks(recording, arm.side) if is_captured(recording) else arm
        time, point = seen.time, seen.wrist
    for reach in own:
        onset, end = _span(reach)
        rows = slice(*np.searchsorted(time, [onset - MARGIN, end + MARGIN]))
        if len(whole := stretches(time[rows], point[rows])) == 1:
            path = HandPath.through(time[rows][whole[0]], point[rows][whole[0]])
            missed = reach.reached is False
            yield DrawnReach(path.time - onset, path.position, path.speed, reach.target, missed)


def _span(reach: MeasuredReach) -> tuple[float, float]:
    """One that never set off, or never came to rest, lasts as long as the exercise gave it."""
    onset, end = reach.measures.onset, reach.measures.end
    if not isfinite(end) or (reach.reached is False and isfinite(reach.seconds)):
        end = reach.cue + reach.seconds - MARGIN
    span = onset if isfinite(onset) else reach.cue, end
    return span if isfinite(sum(span)) else (np.inf, np.inf)


def _joined(curves: list[Array]) -> Array:
    gap = np.full((1, 2), np.nan)
    return np.vstack([np.empty((0, 2)), *(part for curve in curves for part in (curve, gap))])
