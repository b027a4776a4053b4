"""Weeks of therapy and whole studies, stored as results with no recordings behind them."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from brachia.analysis import ReachMeasures, Work
from brachia.calibration import Calibration, JointRange
from brachia.exercises.centre_out import CENTRE_OUT
from brachia.kinematics.clinical import JOINT_INDEX
from brachia.records.plan import first_plan
from brachia.records.protocol import StudyProtocol
from brachia.records.sessions import Sessions, Tally
from brachia.records.studies import Studies, Study
from brachia.records.trials import MeasuredReach, Results
from brachia.results.trial_analysis import ANALYSIS_VERSION
from brachia.sessions.demo import DEMO

FIRST_DAY = datetime(2025, 3, 3, 10)


def week(number):
    return FIRST_DAY + timedelta(weeks=number)


def add_trial(
    store, subject, task, mode="transparent", joules=5.0, reaches=(), simulated=False,
    when=FIRST_DAY, status="complete", reason="", problem="",
):  # fmt: skip
    trial = store.begin_trial(subject, None, task, mode, "Exoskeleton", simulated, when)
    trial = store.end_trial(trial.id, status, reason, 95.0, 0)
    work = Work((0.0, 0.0, joules), (0.0, 0.0, 0.0))
    return store.save_results(
        trial, Results(ANALYSIS_VERSION, work, problem, subject.side, reaches)
    )


def add_calibration(store, subject, when, active, passive=None, simulated=False):
    """Ranges are degrees, by joint."""
    calibration = Calibration(subject.side, subject.segments, simulated=simulated)
    for effort, ranges in (("active", active), ("passive", passive or {})):
        for key, ends in ranges.items():
            found = JointRange(*np.radians(ends).tolist())
            calibration = calibration.with_range(JOINT_INDEX[key], effort, found)
    saved = store.save_calibration(subject, calibration)
    with store.transaction() as db:
        db.execute("UPDATE calibrations SET made = ? WHERE id = ?", [when.isoformat(), saved.id])


def reaches_in_week(number):
    """They get quicker and smoother, but reaction time is only noise."""
    noise, left = np.random.default_rng(number).normal, 0.8**number
    measures = (
        ReachMeasures(
            movement_time=1.1 + left + noise(0, 0.12),
            sparc=-1.6 - 0.7 * left + noise(0, 0.1),
            path_length_ratio=1.15 + 0.2 * left + noise(0, 0.05),
            initial_direction_error=0.2 + 0.05 * left + noise(0, 0.06),
            reaction_time=0.4 + 0.03 * ((leg + number) % 8 - 3.5) + 0.001 * number,
        )
        for leg in range(8)
    )
    return tuple(
        MeasuredReach(each, 0.1, leg, reached=leg >= 3 * left - 1)
        for leg, each in enumerate(measures)
    )


def add_session(store, subject, number, notes="", simulated=False, tasks=(CENTRE_OUT,)):
    sessions, when = Sessions(store), week(number)
    session = sessions.begin(subject, first_plan())
    for task in tasks:
        reaches = reaches_in_week(number)
        trial = add_trial(store, subject, task, reaches=reaches, simulated=simulated, when=when)
        sessions.save_set(session, trial, 0.5, 0.5, Tally(60 + 10 * number, 8, 7, 6))
    with store.transaction() as db:
        db.execute("UPDATE sessions SET started = ? WHERE id = ?", [when.isoformat(), session])
    return sessions.annotate(session, notes, 2, 6)


def add_study(store, name, joules, people=3, simulated=False, **design):
    """`joules` gives a trial's energy from the subject's place and the slot."""
    studies = Studies(store)
    known = {each.name: each for each in studies.all()}
    study = known.get(name) or studies.save(Study(name, StudyProtocol(**design)))
    for place in range(people):
        code = f"S{place + 1:02}"
        subject = store.subject(code) or store.save_subject(replace(DEMO, code=code))
        for slot in study.protocol.schedule(studies.enrol(study, subject)):
            mode, energy = study.protocol.conditions[slot.condition].mode, joules(place, slot)
            trial = add_trial(store, subject, slot.exercise, mode, energy, simulated=simulated)
            studies.add_attempt(study, trial, slot)
    return study
