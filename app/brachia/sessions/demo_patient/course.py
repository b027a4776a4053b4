"""The demo patient's record and visits."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np

from brachia.benches.exoskeleton import ExoskeletonBench
from brachia.calibration import Calibration, JointRange
from brachia.exercises.centre_out import CENTRE_OUT
from brachia.exercises.difficulty import USUAL
from brachia.kinematics import Segments
from brachia.kinematics.clinical import JOINT_INDEX
from brachia.records.battery import standard_battery
from brachia.records.dates import day_of
from brachia.records.disk.writing import Progress, unwatched
from brachia.records.plan import Plan, Step
from brachia.records.scales import ARAT, ASHWORTH, BOX_AND_BLOCK, FUGL_MEYER
from brachia.records.scores import Score, add_score, scores
from brachia.records.sessions import Sessions
from brachia.records.store import Store
from brachia.records.subjects import Subject
from brachia.results.trial_analysis import analysed
from brachia.sessions.demo import demo_subject
from brachia.sessions.demo_patient.ability import RANGES, ability, measured_arm
from brachia.sessions.demo_patient.recordings import FILMED, Sitting


class Appointment(NamedTuple):
    day: int  # from the first
    recovery: float  # from 0 to 1
    assessed: bool  # with ranges, scores and the battery
    pain: int
    effort: int
    notes: str


COURSE = (
    Appointment(0, 0.0, True, 3, 8, "First baseline day. Leans forward to reach the cup."),
    Appointment(2, 0.0, True, 3, 7, "Second baseline day."),
    Appointment(4, 0.0, True, 2, 7, "Third baseline day. Therapy begins next week."),
    Appointment(14, 0.3, False, 2, 7, "Reaches in several surges. The shoulder tires early."),
    Appointment(21, 0.55, True, 2, 6, "Halfway review. The elbow opens further."),
    Appointment(28, 0.7, False, 1, 6, "Fewer corrections near the target."),
    Appointment(35, 0.85, False, 1, 5, "Drinks from a cup at home."),
    Appointment(42, 1.0, True, 1, 4, "Final review. Still unsure of the hand’s place unseen."),
)
BASELINE_DAYS, SINCE_ONSET = 4, 70  # after the first visit, and before it
SCORES = {FUGL_MEYER: (26, 40), ARAT: (14, 27), BOX_AND_BLOCK: (8, 12)}  # at first and at last
TONE, OTHER_HAND = (2.0, 1.5), 52  # Ashworth's grades likewise; and the left hand's blocks
PATIENT = Subject(
    "SIMULATED", "right", 1.70, 72.0, Segments.from_height(1.70),
    notes="No real person. Scores, ranges and notes are made up. The movements were generated "
    "kinematically, without physics or devices, and then recorded and analysed as any others.",
    diagnosis="Simulated stroke with a weak right arm, in no real person",
    precautions="Simulated: the shoulder hurts near the end of its passive range",
)  # fmt: skip
THERAPY = [Step(CENTRE_OUT, 1, 1)]
OPENING, BREAK = time(10), timedelta(minutes=5)  # of a visit, and from one exercise to the next


def demo_patient(store: Store, progress: Progress = unwatched) -> Subject:
    """Stored and analysed, with the last visit yesterday. A later call adds what is missing."""
    subject, battery = _subject(store), _short_battery()
    saved = store.calibrations(subject, aside=True)
    first = day_of(saved[-1].made) if saved else _first_day()
    held, done = Sessions(store).of(subject), 0
    if len(held) >= len(COURSE) and held[len(COURSE) - 1].ended:
        return subject
    every = [battery if each.assessed else THERAPY for each in COURSE]
    for appointment, steps in zip(COURSE, every, strict=True):
        for _ in _visit(store, subject, first, appointment, steps):
            progress(done := done + 1, sum(map(len, every)))
    return subject


def _first_day() -> date:
    return date.today() - timedelta(COURSE[-1].day + 1)


def _subject(store: Store) -> Subject:
    """Nobody's own record is ever taken over."""
    for each in store.subjects(PATIENT.code, archived=True):
        if (each.notes, each.side) == (PATIENT.notes, PATIENT.side):
            return each
    onset, end = (str(_first_day() + timedelta(days)) for days in (-SINCE_ONSET, BASELINE_DAYS))
    return demo_subject(store, replace(PATIENT, onset=onset, baseline_end=end))


def _short_battery() -> list[Step]:
    whole = standard_battery(ExoskeletonBench.capabilities)
    assert whole is not None
    return [replace(step, repetitions=1) for step in whole.steps]


def _visit(
    store: Store, subject: Subject, first: date, appointment: Appointment, steps: list[Step]
) -> Iterator[None]:
    """It yields after each exercise, where it may be cancelled."""
    day, random = first + timedelta(appointment.day), np.random.default_rng(appointment.day)
    opening, sessions = datetime.combine(day, OPENING), Sessions(store)
    if appointment.assessed:
        _assess(store, subject, opening, appointment, random)
    saved = store.latest_calibration(subject)
    assert saved is not None
    sitting = Sitting(store, subject, saved, ability(appointment.recovery, random), random)
    played = tuple(step for step in steps if step.exercise != FILMED)
    plan = Plan("Short battery" if appointment.assessed else "Reaching", played, None)
    begun = (each.id for each in sessions.of(subject) if day_of(each.started) == day)
    number = next(begun, 0) or sessions.begin(subject, plan, opening)
    kept = {t.task for t in store.trials(subject, aside=True) if day_of(t.started) == day}
    for at, step in enumerate(steps):
        if step.exercise not in kept:
            trial, tally = sitting.record(step, opening + at * BREAK)
            analysed(store, trial)
            if step in played:
                sessions.save_set(number, trial, USUAL, USUAL, tally)
        yield
    notes = f"Simulated. {appointment.notes}"
    sessions.annotate(number, notes, appointment.pain, appointment.effort)
    sessions.end(number, opening + len(steps) * BREAK)


def _assess(
    store: Store, subject: Subject, when: datetime, appointment: Appointment,
    random: np.random.Generator,
) -> None:  # fmt: skip
    """Ranges and scores. On the first day the other arm is measured too."""
    day, recovery = when.date(), appointment.recovery
    arms = [measured_arm(subject.segments, recovery, random)]
    given = [
        Score(scale, round(low + recovery * (high - low) + random.normal(0, 0.8)), day, "right")
        for scale, (low, high) in SCORES.items()
    ]
    given.append(Score(ASHWORTH, TONE[recovery > 0.8], day, "right", "elbow flexors"))
    if appointment.day == 0:
        arms.append(_other_arm(subject.segments))
        given.append(Score(BOX_AND_BLOCK, OTHER_HAND, day, "left"))
    measured = {(day_of(s.made), s.calibration.side) for s in store.calibrations(subject)}
    for arm in arms:
        if (day, arm.side) not in measured:
            store.save_calibration(subject, arm, when)
    scored = {(each.day, each.scale, each.side) for each in scores(store, subject)}
    for score in given:
        if (day, score.scale, score.side) not in scored:
            add_score(store, subject, replace(score, simulated=True))


def _other_arm(segments: Segments) -> Calibration:
    arm = Calibration("left", segments, simulated=True)
    for joint in map(JOINT_INDEX.__getitem__, RANGES):
        normal = arm.active[joint]
        arm = arm.with_range(joint, "active", JointRange(normal.low, normal.high))
    return arm
