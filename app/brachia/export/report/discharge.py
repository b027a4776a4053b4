"""The date of discharge, and the whole summary."""

from brachia.export.report.sheet import BODY, LEADING, LEFT, WIDTH, Sheet
from brachia.results.overview import Overview
from brachia.results.trends import day_text

TITLE = "Discharge summary"


def draw_discharge(sheet: Sheet, contents: Overview) -> None:
    subject = contents.subject
    if not (subject.discharged and contents.scope.period.holds(subject.discharged)):
        return
    words, step = subject.summary.strip() or "No summary was written.", BODY * LEADING
    lines, _ = sheet.lettering.wrapped(words, WIDTH, BODY, len(words))
    sheet.section(TITLE, 2 * step, f"Discharged on {day_text(subject.discharged)}")
    for line in lines:
        if sheet.room < step:
            sheet.section(f"{TITLE}, continued", step)
        sheet.text(LEFT, 3, line, width=WIDTH + 0.1)
        sheet.cursor += step
    sheet.cursor += 2
