"""The dose and the pain of therapy, by exercise, session and week.

Nothing is summed ahead: it all comes from the sessions as they stand, and so follows corrections.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from brachia.records.dates import day_of
from brachia.records.disk.writing import Progress, unwatched
from brachia.records.dose import Dose, DoseGoal
from brachia.records.sessions import PlayedSet, Session, Sessions
from brachia.records.store import Store
from brachia.records.subjects import Subject
from brachia.results.trial_analysis import analysed_all


@dataclass(frozen=True)
class ExerciseDose:
    name: str
    sets: tuple[PlayedSet, ...]
    planned_sets: int
    goal: DoseGoal

    @property
    def dose(self) -> Dose:
        return dose_of(self.sets)


@dataclass(frozen=True)
class Week:
    monday: date
    sessions: tuple[Session, ...]  # oldest first, and at least one

    @property
    def dose(self) -> Dose:
        return Dose.total(dose_of(each.sets) for each in self.sessions)

    @property
    def goal(self) -> DoseGoal:
        """Of its latest plan that has one, so that a day of assessments does not take it away."""
        goals = [each.plan.goal for each in reversed(self.sessions)]
        return next((each for each in goals if each.met_by(Dose()) is not None), goals[0]).weekly

    @property
    def worst_pain(self) -> int | None:
        return max((each.pain for each in self.sessions if each.pain is not None), default=None)


@dataclass(frozen=True)
class SessionSummary:
    session: Session
    week: Week  # up to and with this session

    @property
    def dose(self) -> Dose:
        return dose_of(self.session.sets)


def dose_of(sets: Sequence[PlayedSet]) -> Dose:
    """They must have been analysed."""
    results = (each.trial.results for each in sets)
    return Dose.total(each.dose for each in results if each and each.dose)


def uncounted(sets: Sequence[PlayedSet]) -> int:
    """How many have no recording that can be read."""
    return sum(not (each.trial.results and each.trial.results.dose) for each in sets)


def by_exercise(session: Session) -> list[ExerciseDose]:
    """In the plan's order, with those that were never played."""
    steps = session.plan.steps
    names = [*(step.trial_name for step in steps), *(each.trial.task for each in session.sets)]
    return [
        ExerciseDose(
            name,
            tuple(each for each in session.sets if each.trial.task == name),
            sum(step.sets for step in steps if step.trial_name == name),
            DoseGoal(sum(step.goal or 0 for step in steps if step.trial_name == name) or None),
        )
        for name in dict.fromkeys(names)
    ]


def by_week(sessions: Sequence[Session]) -> list[Week]:
    """Oldest first."""
    weeks: defaultdict[date, list[Session]] = defaultdict(list)
    for session in sessions:
        weeks[monday_of(session)].append(session)
    return [Week(monday, tuple(weeks[monday])) for monday in sorted(weeks)]


def monday_of(session: Session) -> date:
    day = day_of(session.started)
    return day - timedelta(day.weekday())


def treated_sessions(
    store: Store, subject: Subject, progress: Progress = unwatched
) -> list[Session]:
    """Analysed, of the arm in use. If any is real, the simulated ones are left out."""
    sessions = _analysed(store, Sessions(store).of(subject), progress)
    sessions = [each for each in sessions if (each.side or subject.treated.side) == subject.side]
    real = any(each.sets and not each.simulated for each in sessions)
    return [each for each in sessions if not (real and each.simulated)]


def session_summary(store: Store, subject: Subject, session: Session) -> SessionSummary:
    """Its week has the same arm's sessions, and never both real and simulated ones."""
    before = [
        each
        for each in Sessions(store).of(subject)
        if monday_of(each) == monday_of(session)
        and (each.started, each.id) < (session.started, session.id)
        and each.simulated == session.simulated
    ]
    *before, session = _analysed(store, [*before, session], unwatched)
    before = [each for each in before if (each.side or subject.treated.side) == session.side]
    return SessionSummary(session, Week(monday_of(session), (*before, session)))


def _analysed(store: Store, sessions: list[Session], progress: Progress) -> list[Session]:
    trials = [each.trial for session in sessions for each in session.sets]
    fresh = {trial.id: trial for trial in analysed_all(store, trials, progress)}
    found = []
    for session in sessions:
        sets = tuple(replace(each, trial=fresh[each.trial.id]) for each in session.sets)
        sides = (each.trial.results.side for each in sets if each.trial.results)
        found.append(replace(session, sets=sets, side=next(filter(None, sides), session.side)))
    return found
