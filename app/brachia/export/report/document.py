"""The report's frame, and its file.

The first page says whether the arm is getting better. The rest shows how that is known.
"""

from datetime import date
from io import BytesIO

from matplotlib.backends.backend_pdf import PdfPages

from brachia import __version__
from brachia.export.plots.page import DRAWING
from brachia.export.report.discharge import draw_discharge
from brachia.export.report.dose import draw_dose, draw_high_pain
from brachia.export.report.paths import draw_paths
from brachia.export.report.ranges import draw_ranges
from brachia.export.report.reaches import draw_reaches
from brachia.export.report.session import draw_session
from brachia.export.report.sheet import (
    BOTTOM,
    INK,
    LEFT,
    MUTED,
    NAVY,
    PAGE,
    RIGHT,
    RULE,
    SMALL,
    WIDTH,
    Sheet,
)
from brachia.export.report.summary import draw_record, draw_scores, draw_summary
from brachia.export.report.visits import draw_visits
from brachia.export.report.workspace import draw_workspace
from brachia.motion.text import FilePath
from brachia.records.disk.writing import Progress, unwatched, whole_file
from brachia.records.store import Store
from brachia.records.subjects import Subject, typed_measure
from brachia.results.overview import Overview, overview, with_volume
from brachia.results.report_scope import USUAL, Scope
from brachia.results.trends import day_text
from brachia.words import counted

CAUTION = "Research software, not a medical device."
BAND, PALE = 34.0, "#d7e2ec"


def write_report(
    store: Store,
    subject: Subject,
    path: FilePath,
    personal: bool = False,
    progress: Progress = unwatched,
    scope: Scope = USUAL,
) -> list[str]:
    """Save it as a PDF, and return any remarks for the user.

    `personal` adds the name, birth or age, sex, dominant hand, height, mass and subject's notes.
    """
    contents = with_volume(store, overview(store, subject, scope, progress), progress)
    about = {"Title": f"Progress report: {subject.code}", "Creator": f"Brachia {__version__}"}
    with DRAWING:
        sheet = _draw(contents, personal, progress)
        with whole_file(path, secret=personal) as file:
            with PdfPages(file, metadata=about) as pdf:
                for page in sheet.pages:
                    pdf.savefig(page, bbox_inches=page.bbox_inches)
            progress(1, 1)  # the last chance to cancel, and so keep an earlier file
    return _remarks(sheet, contents)


def page_pictures(
    store: Store, subject: Subject, dpi: float, personal: bool, progress: Progress, scope: Scope
) -> tuple[list[bytes], list[str]]:
    """The same pages as PNG, for a preview or a printer, and the remarks. No file is written."""
    contents = with_volume(store, overview(store, subject, scope, progress), progress)
    pictures = []
    with DRAWING:
        sheet = _draw(contents, personal, progress)
        for done, page in enumerate(sheet.pages):
            progress(done, len(sheet.pages))
            page.savefig(png := BytesIO(), format="png", dpi=dpi, bbox_inches=page.bbox_inches)
            pictures.append(png.getvalue())
    return pictures, _remarks(sheet, contents)


def _draw(contents: Overview, personal: bool, progress: Progress) -> Sheet:
    sheet = Sheet()
    _head(sheet, contents)
    if personal:
        _details(sheet, contents.subject)
    sections = (
        *(draw_high_pain, draw_record, draw_discharge, draw_summary, draw_ranges, draw_scores),
        *(draw_workspace, draw_paths, draw_reaches, draw_dose, draw_session, draw_visits),
    )
    for done, draw in enumerate(sections):
        progress(done, len(sections))
        draw(sheet, contents)
    _feet(sheet, contents)
    return sheet


def _remarks(sheet: Sheet, contents: Overview) -> list[str]:
    remarks = sheet.lettering.remarks("report")
    if other := contents.other_arm:
        remarks.append(f"The {other} arm has records too. Choose that arm for its own report.")
    return remarks


def _head(sheet: Sheet, contents: Overview) -> None:
    subject, days = contents.subject, [visit.day.isoformat() for visit in contents.visits]
    facts = [f"{subject.side.capitalize()} arm"]
    period = contents.scope.period
    first = period.first.isoformat() if period.first > date.min else min(days, default="")
    last = period.last.isoformat() if period.last < date.max else max(days, default="")
    if first and last:
        facts.append(" to ".join(dict.fromkeys(map(day_text, (first, last)))))
    elif first or last:
        facts.append(f"{'from' if first else 'until'} {day_text(first or last)}")
    if contents.sessions:
        facts.append(counted(len(contents.sessions), "session"))
    if contents.other_arm:
        facts.append(f"the {contents.other_arm} arm is reported apart")
    sheet.cursor = 0
    sheet.box(0, 0, PAGE[0], BAND, NAVY)
    sheet.text(LEFT, 12, "Upper-limb progress report", 9.5, PALE)
    sheet.text(LEFT, 21.5, subject.code, 20 if len(subject.code) < 18 else 12, "white", bold=True)
    sheet.text(LEFT, 28.5, " · ".join(facts), 9.5, PALE)
    sheet.text(RIGHT, 12, "Brachia", 12, "white", bold=True, align="right")
    if contents.simulated:
        sheet.badge(RIGHT - 21, 24.8)
    sheet.cursor = BAND + 4


def _details(sheet: Sheet, subject: Subject) -> None:
    age = f"aged {subject.age} at enrolment" if subject.age else ""
    facts = [subject.name, f"born {subject.born}" if subject.born else age, subject.sex]
    hand = subject.dominant_hand
    facts.append(f"{hand}-handed" if hand in ("right", "left") else hand)
    facts += [f"{typed_measure('height', subject.height)} cm tall", f"{subject.mass:g} kg"]
    sheet.say(" · ".join(filter(None, facts)), tint=INK)
    if subject.notes.strip():
        sheet.say(" ".join(subject.notes.split()), SMALL)


def _feet(sheet: Sheet, contents: Overview) -> None:
    made = f"Brachia {__version__}, {day_text(date.today())}."
    for number, page in enumerate(sheet.pages, 1):
        sheet.go_to(page, BOTTOM + 3)
        sheet.box(LEFT, 0, WIDTH, 0.2, RULE)
        sheet.text(LEFT, 4.5, f"{CAUTION} {made}", SMALL, MUTED)
        sheet.text(RIGHT, 4.5, f"Page {number} of {len(sheet.pages)}", SMALL, MUTED, align="right")
        if number > 1:
            sheet.go_to(page, 12)
            whose = f"{contents.subject.code} · {contents.subject.side} arm"
            sheet.text(RIGHT, 0, whose, SMALL, MUTED, align="right")
            if contents.simulated:
                sheet.badge(LEFT, -3.5)
