"""What goes into a report. Where there are real figures of a kind, simulated ones are left out."""

from dataclasses import dataclass

from brachia.exercises.centre_out import CENTRE_OUT
from brachia.records.sessions import Session, Sessions
from brachia.records.store import SavedCalibration, Store
from brachia.records.subjects import Subject
from brachia.records.writing import Progress
from brachia.results.progress import Series, range_progress, reach_progress, workspace_progress
from brachia.results.trends import Topic, topics
from brachia.results.workspace_answer import answer
from brachia.results.workspace_question import Question, calibrated_case
from brachia.workspace.zones import ReachMap


@dataclass(frozen=True)
class Contents:
    subject: Subject
    calibration: SavedCalibration | None  # the latest with a measured range
    ranges: dict[str, Series]  # the active ones, by joint
    zones: ReachMap | None
    volume: Series | None  # of the active workspace
    reaches: Topic | None
    other_exercises: int
    sessions: list[Session]  # oldest first

    @property
    def simulated(self) -> bool:
        """Whether any figure is."""
        parts = [self.calibration and self.calibration.calibration, self.reaches, *self.sessions]
        return any(part.simulated for part in parts if part)

    @property
    def days(self) -> list[str]:
        """ISO dates of all that is reported, in order."""
        series = [*self.ranges.values(), *(self.reaches.series if self.reaches else ())]
        found = [day.date.isoformat() for each in series for day in each.days]
        found += [session.started[:10] for session in self.sessions]
        return sorted(found + ([self.calibration.made[:10]] if self.calibration else []))


def gather(store: Store, subject: Subject, progress: Progress) -> Contents:
    saved, zones, volume, ranges = _latest_measured(store, subject), None, None, {}
    if saved:
        arm = saved.calibration
        every = range_progress(store, subject) + workspace_progress(store, subject, progress)
        wanted = "active", arm.simulated
        ranges = {each.key: each for each in every if (each.context, each.simulated) == wanted}
        volume = ranges.pop("volume", None)
        zones = answer(Question(calibrated_case("", arm))).reach
    exercises = topics(reach_progress(store, subject, progress))
    reaches = max(exercises, key=_worth, default=None)
    sessions = Sessions(store).of(subject)
    if any(each.sets and not each.simulated for each in sessions):
        sessions = [each for each in sessions if not each.simulated]
    others = max(len(exercises) - 1, 0)
    return Contents(subject, saved, ranges, zones, volume, reaches, others, sessions)


def _latest_measured(store: Store, subject: Subject) -> SavedCalibration | None:
    measured = [
        saved
        for saved in store.calibrations(subject)
        if (arm := saved.calibration).side == subject.side
        and any(each and each.source != "assumed" for each in (*arm.active, *arm.passive))
    ]
    return min(measured, key=lambda saved: saved.calibration.simulated, default=None)


def _worth(topic: Topic) -> tuple[object, ...]:
    """Real, then the patient's own, then repeated, then recent; then the assessment."""
    days = {day.date for each in topic.series for day in each.days}
    own = topic.series[0].leading != "always"
    return not topic.simulated, own, len(days) > 1, max(days), CENTRE_OUT in topic.name, len(days)
