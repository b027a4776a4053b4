"""What goes into a report. Where there are real figures of a kind, simulated ones are left out."""

from dataclasses import dataclass, replace
from functools import partial

from brachia.exercises.centre_out import CENTRE_OUT
from brachia.records.sessions import Session, Sessions
from brachia.records.store import SavedCalibration, Store
from brachia.records.subjects import Subject
from brachia.records.writing import Progress
from brachia.results.comparison import CALIBRATING
from brachia.results.progress import (
    Period,
    range_progress,
    reach_progress,
    workspace_progress,
)
from brachia.results.report_scope import Scope, known_exercises
from brachia.results.series import Series
from brachia.results.trends import Topic, topics
from brachia.results.workspace_answer import answer
from brachia.results.workspace_question import Question, calibrated_case
from brachia.workspace.zones import ReachMap


@dataclass(frozen=True)
class Contents:
    subject: Subject  # whose `side` is the arm that is reported
    scope: Scope
    calibration: SavedCalibration | None  # the latest with a measured range, by the period's end
    ranges: dict[str, Series]  # the active ones, by joint
    zones: ReachMap | None
    volume: Series | None  # of the active workspace
    charted: list[Topic]  # of reaches
    listed: list[Topic]  # the rest of the therapy, a line for each
    sessions: list[Session]  # oldest first
    other_arm: str  # its side, if it has records in the period

    @property
    def simulated(self) -> bool:
        """Whether any figure is."""
        parts = [self.calibration and self.calibration.calibration, *self.charted, *self.sessions]
        return any(part.simulated for part in parts if part)

    @property
    def days(self) -> list[str]:
        """ISO dates of all that is reported from the period, in order."""
        reaches = (each for topic in self.charted + self.listed for each in topic.series)
        found = [
            day.date.isoformat() for each in (*self.ranges.values(), *reaches) for day in each.days
        ]
        found += [session.started[:10] for session in self.sessions]
        found += [self.calibration.made[:10]] if self.calibration else []
        return sorted(filter(self.scope.period.holds, found))


def gather(store: Store, subject: Subject, scope: Scope, progress: Progress) -> Contents:
    scope = replace(scope, exercises=known_exercises(store, subject, scope.exercises))
    treated, period = subject.treated.side, scope.period
    subject = subject.with_arm(scope.side or treated)
    saved, zones, volume, ranges = _latest_measured(store, subject, period), None, None, {}
    if saved:
        arm = saved.calibration
        every = range_progress(store, subject, period)
        every += workspace_progress(store, subject, progress, period)
        wanted = "active", arm.simulated
        ranges = {each.key: each for each in every if (each.context, each.simulated) == wanted}
        volume = ranges.pop("volume", None)
        zones = answer(Question(calibrated_case("", arm))).reach
    reaches = topics(reach_progress(store, subject, progress, period))
    # After the reaches, whose analysis tells an older session's arm.
    held = [each for each in Sessions(store).of(subject) if period.holds(each.started)]
    sessions = _sessions([each for each in held if (each.side or treated) == subject.side], scope)
    charted, listed = _choose(reaches, scope, sessions)
    other = _other_arm(store, subject, period)
    return Contents(subject, scope, saved, ranges, zones, volume, charted, listed, sessions, other)


def _latest_measured(store: Store, subject: Subject, period: Period) -> SavedCalibration | None:
    measured = [
        saved
        for saved in store.calibrations(subject)
        if (arm := saved.calibration).side == subject.side
        and saved.made[:10] <= period.last.isoformat()
        and any(each and each.source != "assumed" for each in (*arm.active, *arm.passive))
    ]
    return min(measured, key=lambda saved: saved.calibration.simulated, default=None)


def _sessions(sessions: list[Session], scope: Scope) -> list[Session]:
    if scope.exercises:
        cut = (
            replace(each, sets=tuple(s for s in each.sets if s.trial.task in scope.exercises))
            for each in sessions
        )
        sessions = [each for each in cut if each.sets]
    if any(each.sets and not each.simulated for each in sessions):
        return [each for each in sessions if not each.simulated]
    return sessions


def _choose(
    reaches: list[Topic], scope: Scope, sessions: list[Session]
) -> tuple[list[Topic], list[Topic]]:
    """Those to chart, and those to list."""
    planned = {played.trial.task for session in sessions for played in session.sets}
    ranked = sorted(reaches, key=partial(_worth, planned), reverse=True)
    if scope.exercises:
        chosen = ([t for t in ranked if t.exercise == name] for name in scope.exercises)
        return [topic for each in chosen for topic in _real_if_any(each)], []
    therapy = _real_if_any([topic for topic in ranked if topic.exercise not in CALIBRATING])
    tests = [topic for topic in therapy if topic.series[0].own]
    rest = [topic for topic in therapy if not topic.series[0].own]
    latest = {topic.exercise: topic for topic in reversed(tests)}.values()  # the best of each
    return [*rest[:1], *latest], [*rest[1:], *(topic for topic in tests if topic not in latest)]


def _real_if_any(found: list[Topic]) -> list[Topic]:
    return [topic for topic in found if not topic.simulated] or found


def _worth(planned: set[str], topic: Topic) -> tuple[object, ...]:
    """From a session, then the patient's own, then repeated, then recent; then the assessment."""
    days = {day.date for each in topic.series for day in each.days}
    own, assessment = topic.series[0].leading != "always", topic.exercise == CENTRE_OUT
    return topic.exercise in planned, own, len(days) > 1, max(days), assessment, len(days)


def _other_arm(store: Store, subject: Subject, period: Period) -> str:
    found = [(saved.made, saved.calibration.side) for saved in store.calibrations(subject)]
    found += [
        (t.started, t.results.side) for t in store.trials(subject) if t.results and t.results.side
    ]
    return next((side for day, side in found if side != subject.side and period.holds(day)), "")
