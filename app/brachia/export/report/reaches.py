"""The quality of one exercise's reaches over time."""

from brachia.export.report.contents import Contents
from brachia.export.report.sheet import LEFT, SMALL, WIDTH, Sheet
from brachia.export.report.trend import draw_trend
from brachia.results.trends import METHOD
from brachia.words import counted

TITLE = "Reach quality"
# The first six that the exercise has. The list is fixed, so that no report picks its best events.
SHOWN = (
    *("movement_time", "sparc", "path_length_ratio", "initial_direction_error", "reaction_time"),
    *("reached", "movement_units", "max_speed", "trunk_displacement", "robot_work_share"),
    "distance",
)
ROW, GAP, NOTE = 48.0, 7.0, 18.0  # mm


def draw_reaches(sheet: Sheet, contents: Contents) -> None:
    if (topic := contents.reaches) is None:
        sheet.section(TITLE, 6)
        sheet.say("No reaches are recorded yet. Play a game, or import a recording.")
        return
    found = {each.key: each for each in topic.series}
    shown = [found[key] for key in SHOWN if key in found][:6]
    height, width = ROW * (1 + (len(shown) > 3)), (WIDTH - 2 * GAP) / 3
    sheet.section(TITLE, height + NOTE, topic.series[0].context, topic.simulated)
    for at, series in enumerate(shown):
        draw_trend(sheet, series, LEFT + at % 3 * (width + GAP), 1 + at // 3 * ROW, width, ROW - 3)
    sheet.cursor += height
    notes = [METHOD, "Verdicts compare the first day with the last.", topic.counting]
    notes += [*dict.fromkeys(each.obstacle for each in shown if each.obstacle)][:1] or [
        topic.caution
    ]
    if others := contents.other_exercises:
        notes.append(f"Brachia’s Progress tab shows {counted(others, 'other exercise')}.")
    sheet.say(" ".join(filter(None, notes)), SMALL, most=4)
