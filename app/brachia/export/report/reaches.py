"""The quality of reaches over time: charts of some exercises, and a line for each of the rest."""

from brachia.export.report.contents import Contents
from brachia.export.report.sheet import INK, LEFT, MUTED, RULE, SMALL, VERDICT_TINTS, WIDTH, Sheet
from brachia.export.report.trend import draw_trend, first_to_last
from brachia.results.progress import ALWAYS
from brachia.results.series import Series
from brachia.results.trends import METHOD, Topic, verdict
from brachia.words import counted

TITLE = "Reach quality"
# The first six that the exercise has. The list is fixed, so that no report picks its best news.
SHOWN = (
    *("movement_time", "sparc", "path_length_ratio", "trunk_displacement"),
    *("initial_direction_error", "reaction_time", "reached", "movement_units", "max_speed"),
    *("robot_work_share", "distance"),
)
ROW, GAP, NOTE, LINE = 48.0, 7.0, 18.0, 5.0  # mm
MOST_LISTED = 4
COLUMNS = {"Other exercises": 0, "Days": 80, "Measure": 91, "First → last": 124, "Change": 155}


def draw_reaches(sheet: Sheet, contents: Contents) -> None:
    for topic in contents.charted:
        _chart(
            sheet,
            topic,
            LINE * (min(len(contents.listed), MOST_LISTED) + 2) * bool(contents.listed),
        )
    if contents.listed:
        _list(sheet, contents.listed)
    charted = {topic.exercise for topic in contents.charted}
    if absent := [name for name in contents.scope.exercises if name not in charted]:
        sheet.section(TITLE, 10)
        sheet.say(f"This arm has no measured reaches in this period of: {', '.join(absent)}.")
    elif not charted:
        sheet.section(TITLE, 6)
        if contents.scope.period == ALWAYS:
            sheet.say("No reaches are recorded yet in therapy. Play a game, or import a recording.")
        else:
            sheet.say("No reaches of therapy were recorded in this period.")


def _chart(sheet: Sheet, topic: Topic, below: float) -> None:
    shown = _shown(topic)
    height, width = ROW * (1 + (len(shown) > 3)), (WIDTH - 2 * GAP) / 3
    title = topic.exercise if topic.series[0].own else TITLE
    sheet.section(title, height + NOTE + below, topic.series[0].context, topic.simulated)
    for at, series in enumerate(shown):
        draw_trend(sheet, series, LEFT + at % 3 * (width + GAP), 1 + at // 3 * ROW, width, ROW - 3)
    sheet.cursor += height
    obstacle = next((each.obstacle for each in shown if each.obstacle), topic.caution)
    notes = [METHOD, "Verdicts compare the last day with the baseline.", topic.counting, obstacle]
    sheet.say(" ".join(filter(None, notes)), SMALL, most=4)


def _list(sheet: Sheet, listed: list[Topic]) -> None:
    _line(sheet, list(COLUMNS), MUTED, MUTED)
    for topic in listed[:MOST_LISTED]:
        series = _shown(topic)[0]
        judged, days = verdict(series), str(len(series.days))
        cells = [series.context, days, series.measure.title, first_to_last(series), judged.brief]
        _line(sheet, cells, INK, VERDICT_TINTS[judged.better])
    if more := listed[MOST_LISTED:]:
        sheet.say(f"And {counted(len(more), 'other')}. Choose exercises to chart them.", SMALL)


def _line(sheet: Sheet, cells: list[str], tint: str, last_tint: str) -> None:
    starts = list(COLUMNS.values())
    for x, end, cell in zip(starts, [*starts[1:], WIDTH], cells, strict=True):
        sheet.text(
            LEFT + x, 3.4, cell, SMALL, last_tint if end == WIDTH else tint, width=end - x - 1
        )
    sheet.box(LEFT, LINE, WIDTH, 0.1, RULE)
    sheet.cursor += LINE


def _shown(topic: Topic) -> list[Series]:
    found = {each.key: each for each in topic.series if not each.own}
    return [found[key] for key in SHOWN if key in found][:6] or list(topic.series[:6])
