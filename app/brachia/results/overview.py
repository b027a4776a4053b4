"""Whether one arm is getting better: the figures of Results' first page, and of the report.

Where there are real figures of a kind, simulated ones are left out.
"""

from dataclasses import dataclass, replace
from functools import partial

from brachia.exercises.centre_out import CENTRE_OUT
from brachia.records.disk.writing import Progress, unwatched
from brachia.records.sessions import Session, Sessions
from brachia.records.store import SavedCalibration, Store
from brachia.records.subjects import Subject
from brachia.results.comparison import CALIBRATING
from brachia.results.progress import Period, range_progress, reach_progress, workspace_progress
from brachia.results.reach_pictures import ReachPictures, reach_pictures
from brachia.results.report_scope import USUAL, Scope, known_exercises
from brachia.results.score_progress import score_progress
from brachia.results.series import Series
from brachia.results.trends import Topic, topics
from brachia.results.trial_repeats import own_measures
from brachia.results.visits import Visit, visits


@dataclass(frozen=True)
class Overview:
    subject: Subject  # whose `side` is the arm that is shown
    scope: Scope
    scores: list[Series]
    calibration: SavedCalibration | None  # the latest with a measured range, by the period's end
    ranges: dict[str, Series]  # the active ones, by joint
    charted: list[Topic]  # the main exercise's reaches, and each standard test
    listed: list[Topic]  # the rest of the therapy
    pictures: ReachPictures | None
    sessions: list[Session]  # oldest first
    visits: list[Visit]  # likewise
    other_arm: str  # its side, if it has records in the period
    volume: Series | None = None  # of the active workspace, once `with_volume` has found it

    @property
    def simulated(self) -> bool:
        """Whether any figure is."""
        arm = self.calibration and self.calibration.calibration
        parts = [arm, *self.scores, *self.charted, *self.sessions, *self.visits]
        return any(part.simulated for part in parts if part)


def overview(
    store: Store, subject: Subject, scope: Scope = USUAL, progress: Progress = unwatched
) -> Overview:
    """New trials are analysed, which is slow."""
    scope = replace(scope, exercises=known_exercises(store, subject, scope.exercises))
    treated, period = subject.treated.side, scope.period
    subject = subject.with_arm(scope.side or treated)
    saved = _latest_measured(store, subject, period)
    ranges = _active(range_progress(store, subject, period), saved)
    reaches = topics(reach_progress(store, subject, progress, period))
    # After the reaches, whose analysis tells an older session's arm.
    held = [each for each in Sessions(store).of(subject) if period.holds(each.started)]
    sessions = _sessions([each for each in held if (each.side or treated) == subject.side], scope)
    charted, listed = _choose(reaches, scope, sessions)
    drawn = next((topic for topic in charted if not topic.series[0].own), None)
    scored = _real_if_any(topics(score_progress(store, subject, period)))
    return Overview(
        subject, scope, [each for topic in scored for each in topic.series], saved, ranges,
        charted, listed, reach_pictures(store, drawn) if drawn else None, sessions,
        visits(store, subject, scope, sessions), _other_arm(store, subject, period),
    )  # fmt: skip


def with_volume(store: Store, found: Overview, progress: Progress = unwatched) -> Overview:
    """It is apart, as it takes up to a second for each calibration."""
    every = workspace_progress(store, found.subject, progress, found.scope.period)
    return replace(found, volume=_active(every, found.calibration).get("volume"))


def _active(series: list[Series], saved: SavedCalibration | None) -> dict[str, Series]:
    wanted = "active", bool(saved and saved.calibration.simulated)
    return {each.key: each for each in series if (each.context, each.simulated) == wanted}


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
    # A test's own measures speak for it, and not the reaches that it happens to hold.
    rest = [topic for topic in therapy if topic.exercise not in {t.exercise for t in tests}]
    best = {topic.exercise: topic for topic in reversed(tests)}
    latest = [best[name] for name in sorted(best)]
    return [*rest[:1], *latest], [*rest[1:], *(topic for topic in tests if topic not in latest)]


def _real_if_any(found: list[Topic]) -> list[Topic]:
    return [topic for topic in found if not topic.simulated] or found


def _worth(planned: set[str], topic: Topic) -> tuple[object, ...]:
    """Not a test's reaches; from a session; the patient's own; repeated; recent; the assessment."""
    days = {day.date for each in topic.series for day in each.days}
    own, assessment = topic.series[0].leading != "always", topic.exercise == CENTRE_OUT
    reaching = not own_measures(topic.exercise)
    return reaching, topic.exercise in planned, own, len(days) > 1, max(days), assessment, len(days)


def _other_arm(store: Store, subject: Subject, period: Period) -> str:
    found = [(saved.made, saved.calibration.side) for saved in store.calibrations(subject)]
    found += [
        (t.started, t.results.side) for t in store.trials(subject) if t.results and t.results.side
    ]
    return next((side for day, side in found if side != subject.side and period.holds(day)), "")
