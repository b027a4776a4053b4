"""Save what the panel shows, at full detail, and marked where it is no measurement."""

from pathlib import Path
from textwrap import wrap
from typing import TYPE_CHECKING

from brachia.arrays import Array
from brachia.export.workspace import files
from brachia.results.workspace_answer import answer
from brachia.results.workspace_question import Question
from brachia.workspace import CrankCheck, limit_gains
from brachia.workspace.region import Plane

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CAPTION_WIDTH = 95  # characters


def caveats(question: Question, simulated_palms: bool = False) -> list[str]:
    marks = {
        "simulated": question.simulated or simulated_palms,
        "limits changed": question.tried is not None,
    }
    return [mark for mark, applies in marks.items() if applies]


def caption(code: str, question: Question, simulated_palms: bool = False) -> str:
    who = [] if question.case.published else [f"{code}, {question.active.side} arm"]
    marks = [mark.upper() for mark in caveats(question, simulated_palms)]
    return " · ".join([*marks, *who, question.case.title])


def save_slices(
    path: Path, text: str, question: Question, plane: Plane, position: float | None,
    palms: Array | None,
) -> None:  # fmt: skip
    """With no `position`, the sheet of 13."""
    from brachia.export.workspace.figures import sheet_figure, slice_figure

    zones, text = answer(question).zones, f"{text} · {question.comparison}"
    if position is None:
        _save_picture(path, sheet_figure(zones, plane, palms), text)
    else:
        _save_picture(path, slice_figure(zones, plane, position, palms), text)


def save_crank_picture(path: Path, text: str, check: CrankCheck) -> None:
    from brachia.export.workspace.figures import crank_figure

    _save_picture(path, crank_figure(check), text)


def save_mesh(path: Path, question: Question) -> None:
    files.save_surface(path, answer(question).reach.active)


def save_table(path: Path, question: Question) -> None:
    found, gains = answer(question), limit_gains(question.active, question.reference)
    rows = files.measures(found.reach, gains, found.zones if question.other_date else None)
    rows += map(files.caveat, caveats(question))
    files.save_measures(path, rows)


def add_caption(figure: "Figure", text: str) -> None:
    title = "\n".join([*wrap(text, CAPTION_WIDTH), figure.get_suptitle()]).strip()
    figure.suptitle(title, fontsize=9, parse_math=False)


def _save_picture(path: Path, figure: "Figure", text: str) -> None:
    add_caption(figure, text)
    files.save_figure(path, figure)
