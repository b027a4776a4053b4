"""A subject's measures day by day, with the spread between repeats, for plots and reports.

Each function gives the arm that `subject.side` names, and puts only like beside like.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from math import isfinite, nan

import numpy as np

from brachia.analysis import MEASURES, Measure
from brachia.analysis.reach_measures import DEGREES
from brachia.calibration import Calibration, JointRange
from brachia.calibration.ranges import EFFORTS, Effort
from brachia.errors import InputError
from brachia.kinematics import NineJointArm, Segments
from brachia.kinematics.body import Side
from brachia.kinematics.clinical import JOINTS
from brachia.kinematics.shoulder import ShoulderLimit
from brachia.records.changes.entries import Kind
from brachia.records.changes.queries import date_queries
from brachia.records.dates import day_of
from brachia.records.disk.writing import Progress, unwatched
from brachia.records.store import Store
from brachia.records.studies import Studies
from brachia.records.subjects import Subject
from brachia.records.trials import Arrivals, Leading, MeasuredReach, Trial
from brachia.results.comparability import (
    NOT_THE_ROBOTS,
    day_difference,
    distinctions,
    moved_by_robot,
    pools,
    robot_leads,
)
from brachia.results.series import Day, Series
from brachia.results.trial_analysis import analysed
from brachia.results.trial_repeats import own_measures
from brachia.workspace import reach_map

REACH_MEASURES = MEASURES | {
    "reached": Measure("Targets reached", "%", 100, 0, "higher"),
    "distance": Measure("Length of reach", "mm", 1000, 0, None),
}
SHARES = ("reached", "robot_work_share")
RANGE_MEASURES = {
    j.key: Measure(f"{j.part.capitalize()} {j.negative}–{j.positive}", "°", DEGREES, 0, "higher")
    for j in JOINTS
}


@dataclass(frozen=True)
class Period:
    """Both ends count."""

    first: date = date.min
    last: date = date.max

    def __post_init__(self) -> None:
        if self.first > self.last:
            raise InputError(
                f"The period ends on {self.last}, before {self.first}. Swap the dates."
            )

    def holds(self, day: date | str) -> bool:
        """Of a date or an ISO timestamp."""
        return self.first <= (day_of(day) if isinstance(day, str) else day) <= self.last


ALWAYS = Period()


Reading = tuple[str, str, bool, date, float]  # key, context, simulated, day, value
Shape = tuple[Segments, bytes, Side, ShoulderLimit | None]  # an arm, as a cache's key


def range_progress(store: Store, subject: Subject, period: Period = ALWAYS) -> list[Series]:
    """The arc of each joint that was measured. A day's different readings are its repeats.

    A calibration carries the ranges that were not measured again, so one that is exactly as it
    was before is no reading.
    """
    readings: list[Reading] = []
    latest: dict[tuple[str, str, bool], JointRange] = {}
    ends: defaultdict[tuple[str, str, bool, date], tuple[JointRange, ...]] = defaultdict(tuple)
    for day, calibration in _calibrations(store, subject):
        for effort in EFFORTS:
            for joint, found in zip(JOINTS, _measured(calibration, effort), strict=True):
                which = joint.key, effort, calibration.simulated
                if found and found != latest.get(which):
                    latest[which] = found
                    if period.holds(day):
                        readings.append((*which, day, found.high - found.low))
                        ends[*which, day] += (found,)

    def with_ends(series: Series) -> Series:
        which = series.key, series.context, series.simulated
        return replace(
            series, days=tuple(replace(d, ends=ends[*which, d.date]) for d in series.days)
        )

    arcs = list(map(with_ends, _series(readings, RANGE_MEASURES)))
    return _dated(arcs, store, subject, "calibration")


def workspace_progress(
    store: Store, subject: Subject, progress: Progress = unwatched, period: Period = ALWAYS
) -> list[Series]:
    """The volume outside the body. It takes about a second for each new set of ranges.

    A day's repeats are the calibrations with the same joints measured as its last, since a
    half-finished one takes the other joints to be normal. One that changes nothing is no reading.
    Every day takes the latest lengths, so that correcting them does not show as a change.
    """
    readings: list[Reading] = []
    latest: dict[tuple[str, str, bool], object] = {}
    saved = _calibrations(store, subject)
    last = {(day, calibration.simulated): calibration for day, calibration in saved}
    lengths = {calibration.simulated: calibration.segments for _, calibration in saved}
    for done, (day, calibration) in enumerate(saved):
        progress(done, len(saved))
        for effort in EFFORTS:
            known = list(map(bool, _measured(calibration, effort)))
            final = list(map(bool, _measured(last[day, calibration.simulated], effort)))
            if any(known) and known == final:
                shapes = {
                    e: _shape(calibration, e, lengths[calibration.simulated]) for e in EFFORTS
                }
                shape = shapes[effort]
                which = "volume", effort, calibration.simulated
                if shape != latest.get(which):
                    latest[which] = shape
                    if period.holds(day):
                        readings.append((*which, day, _volumes(*shapes.values())[effort]))
    found = _series(readings, {"volume": Measure("Workspace", "L", 1000, 0, "higher")})
    return _dated(found, store, subject, "calibration")


def reach_progress(
    store: Store, subject: Subject, progress: Progress = unwatched, period: Period = ALWAYS
) -> list[Series]:
    """Each outward reach of a reliable trial is a repeat. New trials are analysed, which is slow.

    A measure that the robot set is left out, and a reach that needed its pull did not arrive.
    An exercise's own measures come before those of its reaches.
    """
    set_aside, usable = Studies(store).set_aside_trials(), []
    trials = [t for t in store.trials(subject) if period.holds(t.started) and _may_be(t, subject)]
    for done, trial in enumerate(trials):
        progress(done, len(trials))
        results = None if trial.id in set_aside else (trial := analysed(store, trial)).results
        measured = results and results.reliable and (results.reaches or results.repeats)
        if results and measured and results.side == subject.side:
            usable.append(trial)
    alike = pools(usable, "reaches")
    firsts, found = [pool[0] for pool in alike], list[Series]()
    for first, pool in zip(firsts, alike, strict=True):
        context = [first.task, first.mode, first.bench, *distinctions(first, firsts)]
        found += _reach_series(pool, ", ".join(context), subject.baseline_day)
        found += _own_series(pool, ", ".join(context))
    found = _dated(found, store, subject, "trial")
    return sorted(found, key=lambda each: (each.simulated, each.context, not each.own))


def _dated(series: list[Series], store: Store, subject: Subject, kind: Kind) -> list[Series]:
    """With the baseline's end, and any query: out of order, a gain would be reported as a loss."""
    queries, end = date_queries(store, subject, kind), subject.baseline_day

    def doubt(days: tuple[Day, ...]) -> str:
        return next((q.text for q in queries if any(day.date in q.days for day in days)), "")

    return [replace(each, date_query=doubt(each.days), baseline_end=end) for each in series]


def _may_be(trial: Trial, subject: Subject) -> bool:
    """Whether it may be of that arm, which saves reading the reaches of the other."""
    return trial.results is None or trial.results.side in (None, subject.side)


def _reach_series(pool: list[Trial], context: str, baseline_end: date) -> Iterator[Series]:
    leads, trials = robot_leads(pool[-1]), defaultdict[date, list[Trial]](list)
    for trial in sorted(pool, key=lambda trial: day_of(trial.started)):
        trials[day_of(trial.started)].append(trial)
    reaches = {
        day: [_own_values(reach, leads) for reach in _outward(played)]
        for day, played in trials.items()
    }
    arrivals = {day: _arrivals(each["reached"] for each in own) for day, own in reaches.items()}
    for key, measure in REACH_MEASURES.items():
        days = tuple(
            Day(day, values, arrivals[day], trials=tuple(trials[day]))
            for day, own in reaches.items()
            if (values := tuple(each[key] for each in own if isfinite(each[key])))
        )
        if not days:
            continue
        series = Series(key, measure, context, pool[0].simulated, days, baseline_end=baseline_end)
        baseline = [trial for day in series.baseline_days for trial in trials[day.date]]
        obstacle = day_difference(baseline, trials[days[-1].date], key) * series.followed_up
        if (latest := max(trials)) != days[-1].date and arrivals[latest].missed:
            obstacle = (
                f"On {latest}, {arrivals[latest].missed} of {arrivals[latest].tried} reaches did "
                "not arrive, and none gave this measure."
            )
        if key in SHARES:
            series = replace(series, limits=(0, 1))
        if key == "reached" and leads == "as needed":
            measure = replace(measure, title="Targets reached unaided")
        yield replace(
            series, measure=measure, obstacle=obstacle, leading=leads, exercise=pool[0].task
        )


def _own_series(pool: list[Trial], context: str) -> Iterator[Series]:
    first = pool[0]
    measures = dict(own_measures(first.task))
    readings = (
        (key, context, first.simulated, day_of(trial.started), value)
        for trial in pool
        for repeat in (trial.results.repeats if trial.results else ())
        for key, value in repeat.values.items()
        if key in measures
    )
    return (replace(each, exercise=first.task, own=True) for each in _series(readings, measures))


def _outward(trials: list[Trial]) -> list[MeasuredReach]:
    measured = (trial.results.reaches or () for trial in trials if trial.results)
    return [reach for reaches in measured for reach in reaches if reach.outward]


def _own_values(reach: MeasuredReach, leads: Leading) -> dict[str, float]:
    """By measure. NaN where there is none, or it is the robot's."""
    values = vars(reach.measures) | {"distance": reach.distance}
    values["reached"] = nan if reach.reached is None else float(reach.reached)
    if reach.reached is False and not isfinite(values["movement_time"]):
        values["movement_time"] = reach.seconds  # it would have taken longer still
    if moved_by_robot(leads, reach):
        values = {key: values[key] if key in NOT_THE_ROBOTS else nan for key in REACH_MEASURES}
        if leads == "as needed" and reach.reached is not None:
            values["reached"] = 0.0
    return values


def _arrivals(reached: Iterable[float]) -> Arrivals:
    judged = list(filter(isfinite, reached))
    return Arrivals(judged.count(0.0), len(judged))


def _shape(calibration: Calibration, effort: Effort, lengths: Segments) -> Shape:
    arm = calibration.nine_joint_arm(effort)
    return lengths, arm.limits.tobytes(), arm.side, arm.shoulder


@lru_cache(maxsize=4096)
def _volumes(active: Shape, passive: Shape) -> dict[Effort, float]:
    """From the map that Workspace shows. On a grid of its own, a volume differs by a litre."""
    alone, helped = (
        NineJointArm(segments, np.frombuffer(limits).reshape(9, 2), side, shoulder=shoulder)
        for segments, limits, side, shoulder in (active, passive)
    )
    found = reach_map(alone, helped)
    return {"active": found.active.volume, "passive": found.passive.volume}


def _series(readings: Iterable[Reading], measures: dict[str, Measure]) -> list[Series]:
    grouped: dict[tuple[str, str, bool], dict[date, list[float]]] = {}
    for key, context, simulated, day, value in readings:
        if isfinite(value):
            grouped.setdefault((key, context, simulated), defaultdict(list))[day].append(value)
    series = [
        Series(key, measures[key], context, simulated, _days(days))
        for (key, context, simulated), days in grouped.items()
    ]
    order = list(measures)
    return sorted(series, key=lambda each: (each.simulated, each.context, order.index(each.key)))


def _days(values: dict[date, list[float]]) -> tuple[Day, ...]:
    return tuple(Day(day, tuple(values[day])) for day in sorted(values))


def _calibrations(store: Store, subject: Subject) -> list[tuple[date, Calibration]]:
    saved = reversed(store.calibrations(subject))
    return [(day_of(s.made), s.calibration) for s in saved if s.calibration.side == subject.side]


def _measured(calibration: Calibration, effort: Effort) -> list[JointRange | None]:
    ranges = calibration.active if effort == "active" else calibration.passive
    return [each if each and each.source != "assumed" else None for each in ranges]
