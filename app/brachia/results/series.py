"""One measure of one arm, day by day, and the baseline that it is judged against."""

from dataclasses import dataclass, field
from datetime import date
from statistics import fmean
from typing import NamedTuple

from brachia.analysis import Measure, Summary, summarise
from brachia.calibration import JointRange
from brachia.records.trials import NO_ARRIVALS, Arrivals, Leading, Trial


class Published(NamedTuple):
    """A minimal detectable change between days, in the series' own units."""

    change: float
    source: str  # the paper, and whom it measured


@dataclass(frozen=True)
class Day:
    date: date
    values: tuple[float, ...]  # the repeats, in metres, radians and seconds
    arrivals: Arrivals = NO_ARRIVALS  # of all the day's outward reaches, with a value or not
    ends: tuple[JointRange, ...] = ()  # of a joint: the ranges whose arcs are the `values`
    trials: tuple[Trial, ...] = field(default=(), compare=False, repr=False)  # of reaches

    @property
    def summary(self) -> Summary:
        return summarise(self.values)


@dataclass(frozen=True)
class Series:
    key: str  # a joint's, "volume", "score", one of REACH_MEASURES, or one of the exercise's own
    measure: Measure
    context: str  # "active" or "passive"; or the task, the mode of help and the bench
    simulated: bool
    days: tuple[Day, ...]  # oldest first
    obstacle: str = ""  # why its baseline and its last day cannot be compared
    leading: Leading = "never"
    exercise: str = ""  # of reaches
    date_query: str = ""  # why one of its days may be wrong
    own: bool = False  # whether it is the exercise's own measure, and not one of reaches
    baseline_end: date = date.min  # the last day of the patient's baseline
    published: Published | None = None
    limits: tuple[float, float] | None = None  # that no value can pass, as a scale's
    grades: tuple[tuple[float, str], ...] = ()  # the values of an ordinal scale, and their names
    other_arm: Day | None = None  # its latest in the same measure. No verdict uses it

    @property
    def baseline_days(self) -> tuple[Day, ...]:
        """Those up to `baseline_end`, or else the first alone. Grades cannot be averaged."""
        days = tuple(day for day in self.days if day.date <= self.baseline_end)
        return (days[-1:] if self.grades else days) or self.days[:1]

    @property
    def baseline(self) -> float:
        """Each day counts once, however many repeats it has."""
        return fmean(fmean(day.values) for day in self.baseline_days)

    @property
    def followed_up(self) -> bool:
        """Whether it was measured after its baseline."""
        return self.days[-1].date > self.baseline_days[-1].date

    @property
    def difference(self) -> float | None:
        """The last day's mean less the baseline, once it is followed up."""
        return fmean(self.days[-1].values) - self.baseline if self.followed_up else None

    def text(self, value: float) -> str:
        return dict(self.grades).get(value) or self.measure.text(value)
