"""Save what the panel shows, at full detail, and marked where it is no measurement."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from brachia.arrays import Array
from brachia.export.plots.chart import Axis, Chart, Look, Panel, Series
from brachia.export.workspace import files
from brachia.results.workspace_answer import answer
from brachia.results.workspace_crank import CrankResult
from brachia.results.workspace_question import Question
from brachia.workspace import Gain, limit_gains
from brachia.workspace.region import Plane
from brachia.workspace.zones import SHEET


def caveats(question: Question, simulated_palms: bool = False) -> list[str]:
    marks = {
        "simulated": question.simulated or simulated_palms,
        "limits changed": question.tried is not None,
        "elbow braced": question.braced,
    }
    return [mark for mark, applies in marks.items() if applies]


def caption(code: str, question: Question) -> str:
    who = [] if question.case.published else [f"{code}, {question.active.side} arm"]
    return " · ".join([*["LIMITS CHANGED"] * (question.tried is not None), *who, question.title])


def save_slices(
    path: Path, text: str, question: Question, plane: Plane, position: float | None,
    palms: Array | None, simulated_palms: bool,
) -> list[str]:  # fmt: skip
    """As a figure, or its outlines as CSV. With no `position`, the sheet of 13."""
    from brachia.export.plots.page import printing
    from brachia.export.workspace.figures import sheet_figure, slice_figure

    zones, simulated = answer(question).zones, question.simulated or simulated_palms
    if path.suffix.lower() == ".csv":
        positions = SHEET if position is None else [position]
        files.save_outlines(path, zones, plane, positions, palms, simulated)
        return []
    with printing(f"{text} · {question.comparison}", simulated) as page:
        if position is None:
            sheet_figure(page, zones, plane, palms)
        else:
            slice_figure(page, zones, plane, position, palms)
        return page.save(path)


def save_crank_picture(
    path: Path, text: str, results: Sequence[CrankResult], simulated: bool
) -> list[str]:
    from brachia.export.plots.page import printing
    from brachia.export.workspace.figures import crank_figure

    with printing(text, simulated) as page:
        crank_figure(page, results)
        return page.save(path)


def gains_chart(text: str, question: Question, gains: Sequence[Gain]) -> Chart:
    """A bar for each limit, the first at the top."""
    names = [f"{gain.movement.capitalize()} +{np.degrees(gain.angle):.0f}°" for gain in gains]
    places, litres = np.arange(len(gains), dtype=float), [1e3 * gain.volume for gain in gains]
    bars = Series(Look("bar", "#009e73", size=0.7), "Wins", places, np.array(litres), sideways=True)
    ticks = list(enumerate(names))
    up = Axis(span=(len(gains) - 0.5, -0.5), ticks=ticks, categories=ticks)
    panel = Panel("", [bars], Axis("Reach won (L)"), up)
    return Chart([panel], question.simulated, f"{text} · {question.comparison}")


def save_mesh(path: Path, question: Question) -> None:
    files.save_surface(path, answer(question).reach.active)


def save_table(path: Path, question: Question) -> None:
    found, gains = answer(question), limit_gains(question.active, question.reference)
    rows = files.measures(found.reach, gains, found.zones if question.other_date else None)
    rows += map(files.caveat, caveats(question))
    files.save_measures(path, rows)
