"""Progress in plain words, the same in the window and in the report."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from math import isfinite, radians
from typing import NamedTuple

import numpy as np

from brachia.analysis import Measure
from brachia.arrays import Array
from brachia.calibration.ranges import EFFORTS
from brachia.kinematics.body import SIDES, Side
from brachia.kinematics.clinical import JOINT_INDEX
from brachia.results.progress import Day, Series

METHOD = (
    "Small points are repeats; large ones are a day’s mean, with its 95 % interval. People also "
    "vary from day to day, so trust a change that lasts."
)
RANGE_ERROR = radians(5)  # a goniometer's usual error, which a day's repeats may happen to hide
FEWEST_ALIKE = 4  # identical repeats on each day; fewer differ by chance more than 1 time in 20
OTHER_LENGTHS = "The reaches changed in length too, which may account for some of the change."
BY_ROBOT = {
    "never": "",
    "as needed": "A reach that the robot pulled counts as missed, and its path and timing are left "
    "out.",
    "always": "The robot moved the hand, so speed, timing, smoothness and path are left out.",
}
MISSED = "A missed reach counts with all the time that it was given."


@dataclass(frozen=True)
class Verdict:
    """On the change from a series' first day to its last."""

    brief: str  # a sign and a word or two
    sentence: str
    exceeds_noise: bool = False
    better: bool | None = None  # None unless it exceeds the noise, and one way means recovery


@dataclass(frozen=True)
class Topic:
    """Series that were measured together, all real or all simulated."""

    name: str
    simulated: bool
    series: tuple[Series, ...]

    @property
    def title(self) -> str:
        return "SIMULATED · " * self.simulated + self.name

    @property
    def exercise(self) -> str:
        return self.series[0].exercise

    @property
    def caution(self) -> str:
        lengths = (verdict(each) for each in self.series if each.key == "distance")
        return OTHER_LENGTHS if any(each.exceeds_noise for each in lengths) else ""

    @property
    def counting(self) -> str:
        """What was done with reaches that were the robot's, or did not arrive."""
        timed = (each for each in self.series if each.key == "movement_time")
        missed = any(day.arrivals.missed for each in timed for day in each.days)
        return f"{BY_ROBOT[self.series[0].leading]} {MISSED * missed}".strip()


class Points(NamedTuple):
    """A series to plot, in its measure's unit. Days are ordinals."""

    days: Array
    means: Array
    lows: Array  # NaN on a day with no repeats, as are the highs
    highs: Array
    repeat_days: Array
    repeats: Array


def points(series: Series) -> Points:
    days, scale = series.days, series.measure.scale
    at = np.array([day.date.toordinal() for day in days], float)
    summaries = (day.summary for day in days)
    figures = scale * np.array([(each.mean, each.low, each.high) for each in summaries])
    if series.measure.unit == "%":
        figures = figures.clip(0, 100)
    means, lows, highs = figures.T
    repeats = scale * np.concatenate([day.values for day in days])
    return Points(at, means, lows, highs, at.repeat([len(day.values) for day in days]), repeats)


def topics(series: Iterable[Series]) -> list[Topic]:
    """Real ones first. Active and passive workspaces share a topic."""
    grouped: dict[tuple[str, bool], list[Series]] = {}
    for each in series:
        if each.own:
            name = each.context
        elif each.key == "volume":
            name = "Workspace volume"
        elif each.context in EFFORTS:
            name = f"Joint range, {each.context}"
        else:
            name = f"Reach quality: {each.context}"
        grouped.setdefault((name, each.simulated), []).append(each)
    found = (Topic(*which, tuple(members)) for which, members in grouped.items())
    return sorted(found, key=lambda topic: topic.simulated)


def topics_by_arm(series: Mapping[Side, Iterable[Series]], treated: Side) -> dict[str, Topic]:
    """By title, the treated arm's first. Titles name the arm if the other has any figures."""
    found = {side: topics(series.get(side, ())) for side in sorted(SIDES, key=treated.__ne__)}
    both = any(found[side] for side in SIDES if side != treated)
    return {
        f"{side.capitalize()} arm · " * both + topic.title: topic
        for side, own in found.items()
        for topic in own
    }


def series_name(series: Series) -> str:
    if series.key == "volume":
        return f"{series.context.capitalize()} workspace"
    return series.measure.title


def plot_title(series: Series) -> str:
    unit = series.measure.unit
    return series_name(series) + f" ({unit})" * bool(unit)


def mean_text(series: Series, day: Day) -> str:
    return day.arrivals.beside(series.measure.text(day.summary.mean))


def verdict(series: Series) -> Verdict:
    change, measure = series.change, series.measure
    if series.date_query and change:
        return Verdict("? Check dates", series.date_query)
    if series.obstacle:
        return Verdict("? Not alike", f"{series.obstacle} So the days cannot be compared.")
    if change is None:
        return Verdict("One day only", "Measured on one day only. Measure again to see a change.")
    moved = f"{signed(measure, change.difference)} since {day_text(series.days[0].date)}"
    fewest = min(len(series.days[at].values) for at in (0, -1))
    if not isfinite(change.low) or (change.low == change.high and fewest < FEWEST_ALIKE):
        return Verdict(
            "? Cannot tell",
            f"{moved}. There are too few repeats to tell this from noise. Measure several times "
            "on each day.",
        )
    moved += f" (95 % interval {signed(measure, change.low)} to {signed(measure, change.high)})."
    if not change.exceeds_noise:
        return Verdict(
            "≈ Within noise", f"{moved} The spread between repeats could account for this."
        )
    shown = 10.0**-measure.decimals / measure.scale  # one unit of the last digit
    least = RANGE_ERROR if series.key in JOINT_INDEX else shown
    if abs(change.difference) < least:
        return Verdict(
            "≈ Within noise", f"{moved} A change under {measure.text(least)} is too small to trust."
        )
    rose, beyond = change.difference > 0, "by more than the spread between repeats."
    better = None if measure.better is None else rose == (measure.better == "higher")
    if better and _rests_on_fewer(series):
        return Verdict(
            "? More missed",
            f"{moved} More reaches did not arrive, and this mean holds only those with a value.",
        )
    words = {True: "✓ Better", False: "✗ Worse", None: "↑ Higher" if rose else "↓ Lower"}
    return Verdict(words[better], f"{moved} {words[better][2:]}, {beyond}", True, better)


def _rests_on_fewer(series: Series) -> bool:
    """Whether the mean may have improved only since the worst reaches give it no value."""
    first, last = (
        min(day.arrivals.missed, day.arrivals.tried - len(day.values)) / max(day.arrivals.tried, 1)
        for day in (series.days[0], series.days[-1])
    )
    return last > max(first, 0)


def signed(measure: Measure, value: float) -> str:
    sign = "+" if round(value * measure.scale, measure.decimals) > 0 else ""
    return sign + measure.text(value)


def day_text(day: date | str, year: bool = True) -> str:
    """Of a date or an ISO timestamp, as in 3 Mar 2025."""
    day = date.fromisoformat(day[:10]) if isinstance(day, str) else day
    return f"{day.day} {day:%b}" + f" {day.year}" * year


def day_ticks(days: Iterable[date], most: int) -> list[tuple[int, str]]:
    """Ordinals and labels of measured days, the first and last among them, far enough apart."""
    first, *later = sorted(set(days))
    last = later[-1] if later else first
    long = (last - first).days > 330
    gap, kept = (last - first) / (most - 1 - long), [first]
    for day in later:
        if day == last or min(day - kept[-1], last - day) >= gap:
            kept.append(day)
    return [(day.toordinal(), day_text(day, long)) for day in kept]


def rating_text(rating: int | None) -> str:
    return "Not asked" if rating is None else f"{rating} of 10"
