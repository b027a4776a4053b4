"""Where the crank is, how it is held, and whether the elbow is braced."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QSpinBox, QWidget

from brachia.kinematics.body import Side
from brachia.results.workspace_crank import GRIP_NAMES
from brachia.results.workspace_question import Question
from brachia.ui.panels.workspace.styles import AXES, PLANE_NAMES
from brachia.ui.widgets import Part, choice, column, label, named, row, spin
from brachia.workspace.crank import GRIPS, RADII, SCENARIOS, Crank, grip_of, with_grip

PRESETS = {
    (number, radius): f"DeBoon's scenario {number}, {1e3 * radius:.0f} mm"
    for number in SCENARIOS
    for radius in RADII
}
FREE, BRACED, BOTH = ELBOWS = "Free", "Braced", "Free and braced"


class CrankForm(QWidget):
    changed = Signal()
    brace_picked = Signal(bool)  # whether the panel's other tabs are to show the arm braced

    def __init__(self) -> None:
        super().__init__()
        self._side: Side = "right"
        self._preset = named(choice(PRESETS | {None: "Your own crank"}, self._pick), "Crank")
        self._preset.setMinimumContentsLength(22)
        self._plane = named(choice(PLANE_NAMES, self._edit), "Plane of the crank")
        self._centre = [self._millimetres(name, -1000) for name in AXES]
        self._radius = self._millimetres("Radius", 10)
        self._grip = named(choice(GRIP_NAMES, self.changed.emit), "Grip")
        self._elbow = named(choice(ELBOWS, self._pick_elbow), "Elbow")
        self.braced_trial = named(choice(picked=self.changed.emit), "Braced trial")
        self.braced_trial.setToolTip(f"With “{BOTH}”, the trial in “Palms of” is the free one.")
        self.setLayout(
            column(
                row(self._preset, self._plane, *_labelled(self._grip)),
                row(label("Centre", "heading"), *_labelled(*self._centre, self._radius)),
                row(*_labelled(self._elbow, self.braced_trial)),
                spacing=4,
            )
        )
        self.show_crank(Crank.scenario(*next(iter(PRESETS))))

    @property
    def crank(self) -> Crank:
        x, y, z, radius = (box.value() / 1e3 for box in (*self._centre, self._radius))
        return with_grip(Crank(self._plane.value, (x, y, z), radius), self._grip.value)

    @property
    def both(self) -> bool:
        return self._elbow.value == BOTH

    def fit_to(self, question: Question) -> None:
        """Silently. A left arm gets the mirror image of the crank."""
        if question.active.side != self._side:
            self._side = question.active.side
            with QSignalBlocker(across := self._centre[0]):
                across.setValue(-across.value())
        own = not question.case.published  # DeBoon's chain has no pronation to choose
        self._grip.offer({grip: GRIP_NAMES[grip] for grip in GRIPS if own or not GRIPS[grip][1]})
        if question.braced or not self.both:
            self._elbow.show_value(BRACED if question.braced else FREE)
        self.braced_trial.setEnabled(self.both and own)

    def show_crank(self, crank: Crank) -> None:
        """Silently."""
        self._plane.show_value(crank.plane)
        self._grip.show_value(grip_of(crank))
        boxes = (*self._centre, self._radius)
        for box, metres in zip(boxes, (*crank.centre, crank.radius), strict=True):
            with QSignalBlocker(box):
                box.setValue(round(1e3 * metres))
        self._name_preset()

    def _millimetres(self, name: str, least: int) -> QSpinBox:
        box = spin(least, 1000, least, " mm", 10)
        box.valueChanged.connect(self._edit)
        return named(box, name)

    def _pick(self) -> None:
        if self._preset.value:
            number, radius = self._preset.value
            self.show_crank(with_grip(Crank.scenario(number, radius, self._side), self._grip.value))
            self.changed.emit()

    def _pick_elbow(self) -> None:
        self.brace_picked.emit(self._elbow.value == BRACED)

    def _edit(self) -> None:
        self._name_preset()
        self.changed.emit()

    def _name_preset(self) -> None:
        shown = replace(self.crank, roll=0.0, forearm=None)
        same = (key for key in PRESETS if Crank.scenario(*key, self._side) == shown)
        self._preset.show_value(next(same, None))


def _labelled(*boxes: QWidget) -> list[Part]:
    return [part for box in boxes for part in (label(box.accessibleName()), (box, 1))]
