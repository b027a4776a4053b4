"""The diagnosis, the verdict on each chief measure, and the clinical scores over time."""

from brachia.export.report.sheet import INK, LEFT, LINE, MUTED, NAVY, SMALL, VERDICT_TINTS, Sheet
from brachia.export.report.trend import ABREAST, draw_trends, trends_height
from brachia.results.overview import Overview
from brachia.results.summary import CHANGE_HEADINGS, HOW, change_rows, diagnosis_text, headline
from brachia.results.trends import series_name, verdict

TITLE, SCORES = "Is the arm getting better?", "Clinical scores"
COLUMNS = dict(zip(CHANGE_HEADINGS, (0, 72, 89, 106, 123, 153), strict=True))
MOST_LINES = 12  # of a diagnosis, or of precautions


def draw_record(sheet: Sheet, contents: Overview) -> None:
    subject = contents.subject
    for name, words in (
        ("Diagnosis", diagnosis_text(subject)),
        ("Precautions", subject.precautions),
    ):
        if words.strip():
            sheet.say(f"{name}: {' '.join(words.split())}", tint=INK, most=MOST_LINES)


def draw_summary(sheet: Sheet, contents: Overview) -> None:
    rows = change_rows(contents)
    if not rows:
        return
    simulated = any(row.series.simulated for row in rows)
    sheet.section(TITLE, 7 + 2 * LINE, "The count includes the ranges of movement", simulated)
    sheet.text(LEFT, 3.5, f"{headline(contents)}.", 9.5, NAVY, bold=True)
    sheet.cursor += 6
    sheet.table_row(COLUMNS, CHANGE_HEADINGS, MUTED)
    for row in rows:
        if sheet.room < LINE:
            sheet.section("Change, continued", 2 * LINE, simulated=simulated)
            sheet.table_row(COLUMNS, CHANGE_HEADINGS, MUTED)
        sheet.table_row(COLUMNS, row.cells(), INK, VERDICT_TINTS[verdict(row.series).better])
    bands = ((series_name(row.series), verdict(row.series).band) for row in rows)
    sources = [f"{name}, {noise.source}." for name, noise in bands if noise and noise.published]
    sheet.cursor += 1
    sheet.say(" ".join([HOW, *sources]), SMALL, most=5)


def draw_scores(sheet: Sheet, contents: Overview) -> None:
    """One that was taken only once is in the summary, and needs no plot."""
    repeated, most = [each for each in contents.scores if len(each.days) > 1], 2 * ABREAST
    for start in range(0, len(repeated), most):
        some = repeated[start : start + most]
        aside = "Dashed: the baseline. Shaded: its band of noise"
        sheet.section(SCORES, trends_height(some), aside, some[0].simulated)
        draw_trends(sheet, some)
