"""What each device reads just now, as it gives it: before any zero, in its own axes."""

from collections.abc import Sequence
from math import atan2, degrees, dist, hypot, isnan

from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from brachia.kinematics.clinical import ARM_JOINTS, SEVEN_SIGNS
from brachia.motion.stream_arm import POINTS
from brachia.plugins.link import Health
from brachia.plugins.roles import Role
from brachia.ui.widgets import column, hint, label, row

Line = tuple[str, list[str]]  # its title, and each value with its name and unit
CUFFS = ("Upper-arm cuff", "Forearm cuff", "Hand cuff")
COLUMNS = 6
RAW = "As the devices give them, before any zeroing."
NONE = "None yet. They show here once a device is live."


class Readings(QWidget):
    """Its labels are made once, and take no room by their text, so new values move nothing."""

    def __init__(self) -> None:
        super().__init__()
        self._cells: list[list[QLabel]] = []
        self._shape: list[tuple[str, int]] = []
        self._grid, self._about, self._notes = QGridLayout(), label(NONE, "hint"), hint()
        self._grid.setVerticalSpacing(3)
        self._grid.setHorizontalSpacing(14)
        for place in range(COLUMNS):
            self._grid.setColumnStretch(place + 1, 1)
        heading = row(label("Live readings", "heading"), self._about, None)
        self.setLayout(column(heading, self._grid, self._notes, spacing=4))

    def show_health(self, health: Sequence[Health]) -> None:
        shown = [
            (title, texts if each.live else ["–"] * len(texts))
            for each in health
            for role, values in each.readings.items()
            for title, texts in lines(role, values)
        ]
        if (shape := [(title, len(texts)) for title, texts in shown]) != self._shape:
            self._lay_out(shape)
        for cells, (_, texts) in zip(self._cells, shown, strict=True):
            for cell, text in zip(cells, texts, strict=True):
                cell.setText(text)
        self._about.setText(RAW if shown else NONE)
        notes = [f"{each.title}. {note}" for each in health if (note := each.note)]
        notes += [f"⚠ {each.fault}" for each in health if each.fault]  # the table cuts them short
        self._notes.setText("\n".join(notes))
        self._notes.setVisible(bool(notes))

    def _lay_out(self, shape: list[tuple[str, int]]) -> None:
        while item := self._grid.takeAt(0):
            if old := item.widget():
                old.hide()
                old.deleteLater()
        self._shape, self._cells = shape, []
        for line, (title, count) in enumerate(shape):
            self._grid.addWidget(label(title, "hint"), line, 0)
            self._cells.append([label() for _ in range(count)])
            span = 2 if count <= COLUMNS // 2 else 1
            for place, cell in enumerate(self._cells[-1]):
                cell.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                self._grid.addWidget(cell, line, 1 + span * place, 1, span)


def lines(role: Role, values: Sequence[float]) -> list[Line]:
    if role is Role.JOINTS:
        angles = [
            _text(joint.name.capitalize(), degrees(sign * angle), 1, "°")
            for joint, sign, angle in zip(ARM_JOINTS, SEVEN_SIGNS.tolist(), values, strict=True)
        ]
        return [("Shoulder", angles[:3]), ("Elbow", angles[3:5]), ("Wrist", angles[5:])]
    if role is Role.BODY_POINTS:
        return _body(values)
    if role is Role.POINTER:
        x, y, tool, _ = values
        place = [_text("right", 1000 * x, 1, " mm"), _text("up", 1000 * y, 1, " mm")]
        return [("Pointer", place if tool else ["Not on the patient's window", ""])]
    if role is Role.CUFFS:
        return [(cuff, _wrench(values[6 * n : 6 * n + 6])) for n, cuff in enumerate(CUFFS)]
    if role is Role.HAND_WRENCH:
        return [("Force sensor", _wrench(values))]
    if role is Role.HAND_POSE:
        r11, _, _, r21, _, _, r31, r32, r33 = values[3:]
        turns = atan2(r32, r33), atan2(-r31, hypot(r32, r33)), atan2(r21, r11)
        position = [_text(axis, 1000 * x, 1, " mm") for axis, x in zip("xyz", values, strict=False)]
        turned = [
            _text(f"about {a}", degrees(x), 1, "°") for a, x in zip("xyz", turns, strict=True)
        ]
        return [("Handle", position + turned)]
    names = "along", "along", "across", "across"
    felt = [_text(name, value, 2, " g") for name, value in zip(names, values, strict=True)]
    return [("Accelerometer 1", felt[::2]), ("Accelerometer 2", felt[1::2])]


def _body(values: Sequence[float]) -> list[Line]:
    at = {name: values[3 * n : 3 * n + 3] for n, name in enumerate(POINTS)}
    shown = ("shoulder", "elbow", "wrist", "hand", "chest", "head")
    seen = [f"{'✕' if isnan(at[name][0]) else '✓'} {name.capitalize()}" for name in shown]
    lengths = {"Upper arm": ("shoulder", "elbow"), "Forearm": ("elbow", "wrist")}
    measured = [
        f"{name} –" if isnan(metres := dist(at[a], at[b])) else f"{name} {1000 * metres:.0f} mm"
        for name, (a, b) in lengths.items()
    ]
    return [("In view", seen), ("Lengths", measured)]


def _wrench(values: Sequence[float]) -> list[str]:
    forces = [_text(f"F{axis}", values[n], 1, " N") for n, axis in enumerate("xyz")]
    return forces + [_text(f"T{axis}", values[n + 3], 2, " N·m") for n, axis in enumerate("xyz")]


def _text(name: str, value: float, digits: int, unit: str) -> str:
    number = f"{value:+z.{digits}f}".replace("-", "−")
    return f"{name} {number}{unit}"
