"""Each visit: what was done, the scores, the ratings and the therapist's notes."""

from collections.abc import Iterator

from brachia.export.report.sheet import INK, LEADING, LEFT, MUTED, RULE, SMALL, WIDTH, Sheet
from brachia.results.overview import Overview
from brachia.results.summary import visits_text
from brachia.results.trends import day_text
from brachia.results.visits import Visit
from brachia.words import counted

TITLE = "Visits and notes"
INDENT, STEP = 24.0, SMALL * LEADING  # mm
MOST_VISITS, MOST_LINES = 60, 40  # the latest; and of one session's notes
CUT_SHORT = "… The notes go on in Brachia’s Progress tab."


def draw_visits(sheet: Sheet, contents: Overview) -> None:
    if not (visits := contents.visits):
        return
    simulated = any(each.simulated for each in visits)
    sheet.section(TITLE, 6 * STEP, visits_text(contents), simulated)
    if earlier := visits[:-MOST_VISITS]:
        sheet.say(f"For the {counted(len(earlier), 'earlier visit')}, choose their dates.", SMALL)
    for visit in visits[-MOST_VISITS:]:
        for at, (line, tint) in enumerate(lines := list(_lines(sheet, visit))):
            if sheet.room < STEP * (min(len(lines), 4) if at == 0 else 1) + 2:
                sheet.section(f"{TITLE}, continued", 5 * STEP, simulated=simulated)
            if at == 0:
                sheet.text(LEFT, 3, day_text(visit.day), SMALL, bold=True)
            sheet.text(LEFT + INDENT, 3, line, SMALL, tint, width=WIDTH - INDENT + 0.1)
            sheet.cursor += STEP
        sheet.box(LEFT, 1, WIDTH, 0.1, RULE)
        sheet.cursor += 1.5


def _lines(sheet: Sheet, visit: Visit) -> Iterator[tuple[str, str]]:
    """And the colour of each."""
    facts = [", ".join(visit.done)]
    facts += [f"{max(round(visit.seconds / 60), 1)} min recorded"] * bool(visit.trials)
    for session in visit.sessions:
        ratings = {"pain": session.pain, "effort": session.effort}
        facts += [f"{name} {given} of 10" for name, given in ratings.items() if given is not None]
    scores = "; ".join(f"{score.title}: {score.text}" for score in visit.scores)
    paragraphs = [(" · ".join(filter(None, facts)), MUTED), (scores, MUTED)]
    paragraphs += [(session.notes.strip(), INK) for session in visit.sessions]
    if not any(words for words, _ in paragraphs):
        yield "A session was begun, and nothing was played.", MUTED
    for words, tint in paragraphs:
        lines, whole = sheet.lettering.wrapped(words, WIDTH - INDENT, SMALL, MOST_LINES)
        yield from ((line, tint) for line in lines)
        if not whole:
            yield CUT_SHORT, MUTED
