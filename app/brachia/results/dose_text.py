"""Dose and pain in the therapist's words, for the window, the report and the command line."""

from brachia.records.dose import Dose, DoseGoal
from brachia.records.sessions import Session
from brachia.results.dose import SessionSummary, Week, by_exercise, dose_of, uncounted
from brachia.results.trends import day_text, rating_text
from brachia.words import counted

FIGURES = ("Movements", "Active time", "Unaided", "Goal")
SUMMARY_HEADINGS = ("Exercise", "Sets", *FIGURES)
WEEK_HEADINGS = ("Week of", "Sessions", *FIGURES, "Worst pain")
SESSION_HEADINGS = ("Session", "Sets", *FIGURES, "Pain")
MET = {True: "Met", False: "Not met", None: "–"}
HOW_COUNTED = (
    "A movement counts if the arm moved, whether or not it succeeded. Active time leaves out "
    "waits, countdowns and rests. Unaided means that the robot neither pulled nor led the hand."
)


def minutes_text(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"


def dose_cells(dose: Dose, goal: DoseGoal) -> list[str]:
    """As FIGURES, each with its goal."""
    share = "–" if dose.unaided_share is None else f"{100 * dose.unaided_share:.0f} %"
    return [
        str(dose.movements) + (f" of {goal.movements}" if goal.movements else ""),
        minutes_text(dose.seconds) + (f" of {goal.minutes} min" if goal.minutes else ""),
        share + (f" (goal {100 * goal.unaided:.0f} %)" if goal.unaided else ""),
        MET[goal.met_by(dose)],
    ]


def goal_text(goal: DoseGoal) -> str:
    """Empty if there is none."""
    parts = [
        goal.movements and counted(goal.movements, "movement"),
        goal.minutes and f"{goal.minutes} min active",
        goal.unaided and f"{100 * goal.unaided:.0f} % unaided",
    ]
    wanted = ", ".join(map(str, filter(None, parts)))
    return (
        wanted and f"Goal: {wanted}, in each of {counted(goal.sessions_a_week, 'session')} a week."
    )


def summary_rows(summary: SessionSummary) -> list[list[str]]:
    """As SUMMARY_HEADINGS: each exercise, then the session, then its week so far."""
    session, week = summary.session, summary.week
    return [
        *exercise_rows(session),
        ["Whole session", session.sets_done, *dose_cells(summary.dose, session.plan.goal)],
        [f"Week so far ({_held(week)})", "", *dose_cells(week.dose, week.goal)],
    ]


def exercise_rows(session: Session) -> list[list[str]]:
    return [
        [
            each.name,
            f"{sum(played.finished for played in each.sets)} of {each.planned_sets}",
            *dose_cells(each.dose, each.goal),
        ]
        for each in by_exercise(session)
    ]


def week_cells(week: Week) -> list[str]:
    pain = _pain(week.worst_pain, any(each.painful for each in week.sessions))
    held = str(sum(bool(each.sets) for each in week.sessions))
    if week.goal.met_by(week.dose) is not None:
        held += f" of {week.goal.sessions_a_week}"
    return [day_text(week.monday), held, *dose_cells(week.dose, week.goal), pain]


def session_cells(session: Session) -> list[str]:
    figures = dose_cells(dose_of(session.sets), session.plan.goal)
    started = f"{day_text(session.started)}, {session.started[11:16]}"
    return [started, session.sets_done, *figures, _pain(session.pain, session.painful)]


def uncounted_text(*sessions: Session) -> str:
    """Empty if all are counted."""
    lost = sum(uncounted(each.sets) for each in sessions)
    return f"Not counted: {counted(lost, 'trial')} with no readable recording." if lost else ""


def _pain(rating: int | None, high: bool) -> str:
    return rating_text(rating) + ", high" * high


def _held(week: Week) -> str:
    return counted(sum(bool(each.sets) for each in week.sessions), "session")
