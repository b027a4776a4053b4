"""Where the crank is: one of DeBoon's, or the user's own."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from brachia.kinematics.body import Side
from brachia.ui.panels.workspace.styles import AXES, PLANE_NAMES
from brachia.ui.widgets import choice, column, label, named, row, spin
from brachia.workspace.crank import RADII, SCENARIOS, Crank

PRESETS = {
    (number, radius): f"DeBoon's scenario {number}, {1e3 * radius:.0f} mm"
    for number in SCENARIOS
    for radius in RADII
}


class CrankForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._side: Side = "right"
        self._preset = named(choice(PRESETS | {None: "Your own crank"}, self._pick), "Crank")
        self._preset.setMinimumContentsLength(24)
        self._preset.show_value(next(iter(PRESETS)))
        self._plane = named(choice(PLANE_NAMES, self._edit), "Plane of the crank")
        self._centre = [self._millimetres(name, -1000) for name in AXES]
        self._radius = self._millimetres("Radius", 10)
        self.braced, self._level = QCheckBox("Elbow braced"), QCheckBox("Roll held at zero")
        self._level.setChecked(True)
        self.braced.toggled.connect(self.changed)
        self._level.toggled.connect(self._edit)
        fields = [
            part
            for box in (*self._centre, self._radius)
            for part in (label(box.accessibleName()), (box, 1))
        ]
        choices = row(self._preset, self._plane, self.braced, self._level, None, spacing=12)
        self.setLayout(column(choices, row(label("Centre", "heading"), *fields)))
        self._fill()

    @property
    def crank(self) -> Crank:
        x, y, z, radius = (box.value() / 1e3 for box in (*self._centre, self._radius))
        return Crank(self._plane.value, (x, y, z), radius, 0.0 if self._level.isChecked() else None)

    def set_side(self, side: Side) -> None:
        """Silently. A left arm gets the mirror image of the crank."""
        if side != self._side:
            self._side = side
            with QSignalBlocker(across := self._centre[0]):
                across.setValue(-across.value())

    def _millimetres(self, name: str, least: int) -> QSpinBox:
        box = spin(least, 1000, least, " mm", 10)
        box.valueChanged.connect(self._edit)
        return named(box, name)

    def _pick(self) -> None:
        self._fill()
        self.changed.emit()

    def _edit(self) -> None:
        self._preset.show_value(None)
        self.changed.emit()

    def _fill(self) -> None:
        if self._preset.value:
            number, radius = self._preset.value
            crank = Crank.scenario(number, radius, self._side)
            self._plane.show_value(crank.plane)
            with QSignalBlocker(self._level):
                self._level.setChecked(True)
            boxes = (*self._centre, self._radius)
            for box, metres in zip(boxes, (*crank.centre, radius), strict=True):
                with QSignalBlocker(box):
                    box.setValue(round(1e3 * metres))
