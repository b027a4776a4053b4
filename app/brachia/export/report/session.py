"""The last session: its ratings, its sets, and as much of its notes as the page holds."""

from brachia.export.report.contents import Contents
from brachia.export.report.sheet import (
    BODY,
    INK,
    LEADING,
    LEFT,
    MUTED,
    NAVY,
    RULE,
    SMALL,
    WASH,
    WIDTH,
    Sheet,
)
from brachia.records.sessions import Session
from brachia.results.comparability import distinctions, pools
from brachia.results.progress import ALWAYS
from brachia.results.trends import day_text, rating_text
from brachia.words import counted

TITLE = "Last session"
TILES, ROW, NOTES = 19.0, 5.4, 22.0  # mm; the last is the least that notes get
MOST_ROWS = 6
COLUMNS = {"Exercise": 0, "Help": 58, "Sets": 100, "Reached": 116, "Unaided": 142, "Score": 164}
CUT_SHORT = "The notes go on in Brachia’s Progress tab."


def draw_session(sheet: Sheet, contents: Contents) -> None:
    if not contents.sessions:
        whole = contents.scope.period == ALWAYS and not contents.scope.exercises
        sheet.say(
            f"No therapy session of this arm {'has been run yet' if whole else 'fits the choice'}."
        )
        return
    session = contents.sessions[-1]
    rows = _exercises(session)
    height = TILES + ROW * (min(len(rows), MOST_ROWS) + 2) + NOTES
    aside = f"{day_text(session.started)}, {session.started[11:16]} · {session.plan.name}"
    aside += " · the chosen exercises only" * bool(contents.scope.exercises)
    sheet.section(TITLE, height, aside, session.simulated)
    _tiles(sheet, session)
    if rows:
        _row(sheet, list(COLUMNS), SMALL, MUTED)
        for cells in rows[:MOST_ROWS]:
            _row(sheet, cells, 8, INK)
    if more := rows[MOST_ROWS:]:
        sheet.say(f"And {counted(len(more), 'more exercise')}.", SMALL)
    _notes(sheet, session.notes)


def _tiles(sheet: Sheet, session: Session) -> None:
    minutes, seconds = divmod(round(session.seconds), 60)
    figures = {"Score": str(session.score), "Exercise time": f"{minutes} min {seconds} s"}
    figures |= {"Pain": rating_text(session.pain), "Effort": rating_text(session.effort)}
    step = (WIDTH + 3) / len(figures)
    for at, (name, figure) in enumerate(figures.items()):
        x = LEFT + at * step
        sheet.box(x, 1, step - 3, TILES - 4, WASH)
        sheet.text(x + 3, 6, name, SMALL, MUTED)
        sheet.text(x + 3, 12.5, figure, 13, NAVY, bold=True)
    sheet.cursor += TILES


def _exercises(session: Session) -> list[list[str]]:
    played, rows = {each.trial.id: each for each in session.sets}, []
    alike = sorted(pools((each.trial for each in session.sets), "reaches"), key=lambda p: p[0].id)
    firsts = [pool[0] for pool in alike]
    for first, pool in zip(firsts, alike, strict=True):
        sets = [played[trial.id] for trial in pool]
        task = first.task + " (simulated)" * (
            first.simulated and not all(t.simulated for t in firsts)
        )
        mode = ", ".join([first.mode, *distinctions(first, firsts)])
        reached, tried, unaided, score = (
            sum(getattr(each.tally, name) for each in sets)
            for name in ("reached", "tried", "unaided", "score")
        )
        figures = len(sets), f"{reached} of {tried}", unaided, score
        rows.append([task, mode.capitalize(), *map(str, figures)])
    return rows


def _row(sheet: Sheet, cells: list[str], size: float, tint: str) -> None:
    for x, cell in zip(COLUMNS.values(), cells, strict=True):
        sheet.text(LEFT + x, 3.7, cell, size, tint, width=55)
    sheet.box(LEFT, ROW, WIDTH, 0.1, RULE)
    sheet.cursor += ROW


def _notes(sheet: Sheet, notes: str) -> None:
    sheet.text(LEFT, 7, "Notes", 8, bold=True)
    sheet.cursor += 9
    step = BODY * LEADING
    most = int(sheet.room / step) - 1
    lines, whole = sheet.lettering.wrapped(notes.strip() or "None.", WIDTH, BODY, most)
    for at, line in enumerate(lines):
        sheet.text(LEFT, 3 + at * step, line)
    if not whole:
        sheet.text(LEFT, 3 + most * step, f"… {CUT_SHORT}", SMALL, MUTED)
