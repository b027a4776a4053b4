"""The dose of therapy by week, and any high pain."""

from brachia.export.report.sheet import INK, LINE, MUTED, SMALL, VERDICT_TINTS, Sheet
from brachia.records.sessions import Session
from brachia.results.dose import by_exercise, by_week, dose_of
from brachia.results.dose_text import (
    HOW_COUNTED,
    WEEK_HEADINGS,
    dose_cells,
    uncounted_text,
    week_cells,
)
from brachia.results.overview import Overview
from brachia.results.trends import day_text, rating_text
from brachia.words import counted

TITLE = "Dose and pain"
COLUMNS = dict(zip(WEEK_HEADINGS, (0, 24, 42, 68, 106, 136, 154), strict=True))
MOST_WEEKS, MOST_PAINS = 12, 6  # the latest
HIGH = VERDICT_TINTS[False]


def draw_high_pain(sheet: Sheet, contents: Overview) -> None:
    """For the top of the first page."""
    if painful := [each for each in reversed(contents.sessions) if each.painful]:
        days = [f"{rating_text(each.pain)} on {day_text(each.started)}" for each in painful]
        if earlier := days[MOST_PAINS:]:
            days[MOST_PAINS:] = [f"and in {counted(len(earlier), 'earlier session')}"]
        sheet.say(f"High pain: {'; '.join(days)}.", tint=HIGH, most=3)


def draw_dose(sheet: Sheet, contents: Overview) -> None:
    if not (weeks := by_week(contents.sessions)):
        return
    shown, simulated = weeks[-MOST_WEEKS:], any(each.simulated for each in contents.sessions)
    aside = "The chosen exercises only" if contents.scope.exercises else "Against the plan’s goal"
    sheet.section(TITLE, LINE * (len(shown) + 5), aside, simulated)
    sheet.table_row(COLUMNS, WEEK_HEADINGS, MUTED)
    for week in shown:
        painful = any(each.painful for each in week.sessions)
        sheet.table_row(COLUMNS, week_cells(week), INK, HIGH if painful else "")
    earlier = len(weeks) - len(shown)
    remarks = [f"For the {counted(earlier, 'earlier week')}, choose their dates."] * bool(earlier)
    remarks += filter(None, [uncounted_text(*contents.sessions), HOW_COUNTED])
    sheet.cursor += 1
    sheet.say(_last(contents.sessions[-1]), SMALL, INK)
    sheet.say(" ".join(remarks), SMALL, most=3)


def _last(session: Session) -> str:
    movements, time, unaided, _ = dose_cells(dose_of(session.sets), session.plan.goal)
    parts = [f"{each.name} {each.dose.movements}" for each in by_exercise(session) if each.sets]
    return (
        f"Last session: sets {session.sets_done}; active time {time}; unaided {unaided}; "
        f"movements {movements}{': ' * bool(parts)}{', '.join(parts)}."
    )
