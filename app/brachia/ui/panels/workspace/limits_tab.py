"""Try other active limits. Nothing here changes a calibration."""

from functools import partial

from PySide6.QtWidgets import QWidget

from brachia.kinematics.clinical import JOINTS
from brachia.results.workspace_question import Question, clinical_ranges, possible_ranges
from brachia.ui.panels.workspace.explorer import Explorer
from brachia.ui.panels.workspace.range_slider import RangeSlider
from brachia.ui.widgets import button, column, hint, row

ADVICE = "Drag the ends of an active range (thick). The passive range (thin) is only shown."
BRACE = "DeBoon's splint holds the elbow between 64° and 114°, alone or with help."
BRACE_ACTIONS = {False: "Brace the elbow", True: "Remove the brace"}


class LimitsTab(QWidget):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer, self._sliders = explorer, [RangeSlider() for _ in JOINTS]
        for joint, slider in enumerate(self._sliders):
            slider.moved.connect(partial(self._move, joint))
        self._brace = button(
            BRACE_ACTIONS[False], lambda: explorer.alter(lambda q: q.with_brace(not q.braced))
        )
        self._brace.setToolTip(BRACE)
        self._reset = button(
            "Reset limits", lambda: explorer.alter(lambda q: Question(q.case, q.against))
        )
        sliders = column(*self._sliders, spacing=0)
        self.setLayout(column(hint(ADVICE), (sliders, 1), row(self._brace, self._reset), spacing=6))
        explorer.asked.connect(self._fill)

    def _move(self, joint: int, low: float, high: float, dragging: bool) -> None:
        self._explorer.alter(lambda question: question.with_range(joint, low, high), dragging)

    def _fill(self) -> None:
        if question := self._explorer.question:
            arms = question.active, question.case.active, question.passive
            tables = [*map(clinical_ranges, arms), possible_ranges(question.case)]
            for joint, slider in enumerate(self._sliders):
                name = question.active.joint_names[joint].capitalize()
                slider.fill(name, *(tuple(table[joint].tolist()) for table in tables))
            self._brace.setText(BRACE_ACTIONS[question.braced])
            self._reset.setEnabled(question.tried is not None or question.braced)
