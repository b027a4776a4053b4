"""Which marker is which, and how the lab's axes lie."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, QStringListModel, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QTabWidget

from brachia.motion import MarkerMapping
from brachia.motion.axes import AXES
from brachia.motion.landmarks import REQUIRED
from brachia.motion.markers import METRES
from brachia.ui.widgets import Choice, choice, column, form, hint, holder, named

ARM_ROLES = {role: role.capitalize() for role in ("shoulder", "elbow", "wrist", "hand", "chest")}
OTHER_ROLES = {
    "other_shoulder": "Other shoulder",
    "head": "Head",
    "back": "Back",
    "waist": "Waist",
    "radial": "Radial styloid",
    "ulnar": "Ulnar styloid",
}
AXIS_NAMES = {axis: axis.replace("-", "−") for axis in AXES}
JOINER = " + "


class MappingForm(QTabWidget):
    edited = Signal(object)  # the new MarkerMapping
    side_picked = Signal(str)
    person_picked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.mapping: MarkerMapping | None = None
        self._labels = QStringListModel(self)
        self._roles = {role: self._picker(role) for role in ARM_ROLES | OTHER_ROLES}
        self._side: Choice = choice(
            {"right": "Right", "left": "Left"}, lambda: self.side_picked.emit(self._side.value)
        )
        self._up = choice(AXIS_NAMES | {"trunk": "Along the trunk"}, self._axes_picked)
        self._facing = choice(AXIS_NAMES | {"body": "From the shoulders"}, self._axes_picked)
        self._units = choice({None: "As the file says"} | {u: u for u in METRES}, self._axes_picked)
        self._mirrored = choice({False: "No", True: "Yes: put it right"}, self._axes_picked)
        self._person: Choice = choice((), lambda: self.person_picked.emit(self._person.value))
        self._rows: dict[str, QFormLayout] = {}
        arm: dict[str, QComboBox] = {"Person": self._person, "Arm": self._side}
        arm |= {title: self._roles[role] for role, title in ARM_ROLES.items()}
        others = {title: self._roles[role] for role, title in OTHER_ROLES.items()}
        axes = {"Up axis": self._up, "Facing": self._facing, "Units": self._units}
        axes["Mirrored"] = self._mirrored
        for title, fields, advice in (
            ("Arm", arm, "For the middle of several markers, type A + B."),
            ("More markers", others, "These turn the trunk and the hand."),
            ("Axes", axes, "They are right if the figure moves as the person did."),
        ):
            rows = form({name: named(field, name) for name, field in fields.items()})
            self._rows[title] = rows
            self.addTab(holder(column(rows, hint(advice), None)), title)
        self._rows["Arm"].setRowVisible(self._person, False)

    def fill(
        self, mapping: MarkerMapping | None, labels: tuple[str, ...], people: tuple[str, ...]
    ) -> None:
        """Silently. What is being typed stays, unless its role or the markers have changed."""
        before, self.mapping = self.mapping, mapping
        self.setEnabled(mapping is not None)
        if relisted := self._labels.stringList() != ["", *labels]:
            self._labels.setStringList(["", *labels])
        for role, box in self._roles.items():
            if relisted or _text(mapping, role) != _text(before, role):
                with QSignalBlocker(box):
                    box.setCurrentIndex(box.findText(_text(mapping, role)))
                    box.setEditText(_text(mapping, role))
        self._rows["Arm"].setRowVisible(self._person, len(people) > 1)
        self._person.offer({"": "Choose a person"} | {each: each for each in people})
        if mapping:
            self._person.show_value(mapping.person if mapping.person in people else "")
            self._mirrored.show_value(mapping.mirrored)
            self._side.show_value(mapping.side)
            self._up.show_value(mapping.up)
            self._facing.show_value(mapping.facing)
            self._units.show_value(mapping.units)

    def _picker(self, role: str) -> QComboBox:
        box = Choice()
        box.setEditable(True)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.setModel(self._labels)
        box.activated.connect(partial(self._role_picked, role))
        if line := box.lineEdit():
            line.setPlaceholderText("Choose a marker" if role in REQUIRED else "None")
            line.editingFinished.connect(partial(self._role_picked, role))
        return box

    def _role_picked(self, role: str, _: int = 0) -> None:
        text = self._roles[role].currentText().strip()
        if self.mapping is None or text == _text(self.mapping, role):
            return
        parts = [text] if text in self._labels.stringList() else text.split("+")
        markers = self.mapping.markers | {role: tuple(filter(None, map(str.strip, parts)))}
        self.mapping = replace(self.mapping, markers={r: n for r, n in markers.items() if n})
        self.edited.emit(self.mapping)

    def _axes_picked(self) -> None:
        if self.mapping:
            self.mapping = replace(
                self.mapping,
                up=self._up.value,
                facing=self._facing.value,
                units=self._units.value,
                mirrored=self._mirrored.value,
            )
            self.edited.emit(self.mapping)


def _text(mapping: MarkerMapping | None, role: str) -> str:
    return JOINER.join(mapping.markers.get(role, ())) if mapping else ""
