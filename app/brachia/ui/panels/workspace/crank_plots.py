"""Joint paths around a crank: dashed for the model and solid for a trial, as in the paper."""

from math import degrees, isfinite

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QLabel, QWidget

from brachia.results.workspace_crank import CrankResult
from brachia.results.workspace_question import clinical_ranges
from brachia.ui.colours import GREY
from brachia.ui.panels.workspace.crank_scene import TINTS
from brachia.ui.widgets import choice, column, named, row
from brachia.ui.widgets.plots import SAMPLES, Plot, pen, save_together

GROUPS = {(5, 6, 7, 8): "Elbow and wrist", (2, 3, 4): "Shoulder", (0, 1): "Girdle"}
SOLID = 0
MODEL_DASHES = {False: 1, True: 2}  # by whether the elbow is braced


class CrankPlots(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._results: list[CrankResult] = []
        self._caption, self._simulated = "", False
        self._joints, self._key = named(choice(GROUPS, self._draw), "Joints"), QLabel()
        self._joints.setMinimumContentsLength(13)
        self._key.setWordWrap(True)
        self.plots = [Plot("") for _ in range(max(map(len, GROUPS)))]
        self._cursors = [pg.InfiniteLine(pen=pen(GREY, 0, 1)) for _ in self.plots]
        for plot in self.plots:
            plot.area.setXRange(0, 360, padding=0.04)
            plot.bottom.setTickSpacing(90, 90)
            plot.across = "Crank angle (°)"
            plot.hide_legend()
        stack = ((plot, 1) for plot in self.plots)
        self.setLayout(column(row(self._joints, (self._key, 1)), *stack, spacing=2))

    def present(self, results: list[CrankResult], caption: str, simulated: bool) -> None:
        self._results, self._caption, self._simulated = results, caption, simulated
        self._draw()

    def point_at(self, turn: float) -> None:
        for cursor in self._cursors:
            cursor.setValue(degrees(turn))

    def _draw(self) -> None:
        joints, keys = self._joints.value, self._keys()
        self._key.setText(
            " ".join(
                f'<small><nobr><b style="color:{tint}">{sign}</b> {name}</nobr></small>'
                for sign, tint, name in keys
            )
        )
        for place, (plot, cursor) in enumerate(zip(self.plots, self._cursors, strict=True)):
            plot.area.clear()
            plot.setVisible(place < len(joints))
            plot.bottom.setLabel(plot.across * (place == len(joints) - 1))
            plot.bottom.showLabel(place == len(joints) - 1)
            plot.legend(keys)
            plot.simulated = self._simulated
            if self._results and place < len(joints):
                self._draw_joint(plot, joints[place])
                plot.area.addItem(cursor, ignoreBounds=True)
        save_together(self._caption, self.plots)

    def _keys(self) -> list[tuple[str, str, str]]:
        keys = []
        for result in self._results:
            tint, model = TINTS[result.braced], SAMPLES[MODEL_DASHES[result.braced]]
            keys.append((model, tint, f"{result.name}, model"))
            keys += [(SAMPLES[SOLID], tint, f"{result.name}, trial")] * bool(result.trial)
        return keys

    def _draw_joint(self, plot: Plot, joint: int) -> None:
        """Its axis spans the joint's range, and whatever a trial adds to that."""
        spans, differences = [], []
        for result in reversed(self._results):  # so the braced trial's thick line hides nothing
            tint, name = TINTS[result.braced], result.name
            spans.append(np.degrees(clinical_ranges(result.check.arm)[joint]))
            for (turns, angles), source, line in (
                (result.model_paths(), "model", pen(tint, MODEL_DASHES[result.braced])),
                (result.measured_paths(), "trial", pen(tint, SOLID, 2 + result.braced)),
            ):
                if np.isfinite(path := angles[:, joint]).any():
                    options = {"pen": line, "connect": "finite", "name": f"{name}, {source}"}
                    plot.area.addItem(pg.PlotCurveItem(turns, path, **options))
                    spans.append(path[np.isfinite(path)])
            if isfinite(difference := result.differences()[joint]):
                differences.append(f"{name}: {degrees(difference):.1f}° RMS from the model")
        plot.title.setText(f"{self._results[0].check.arm.joint_names[joint].capitalize()} (°)")
        plot.title.setToolTip("\n".join(differences))
        shown = np.concatenate(spans)
        plot.area.setYRange(shown.min() - 1, shown.max() + 1, padding=0.08)
