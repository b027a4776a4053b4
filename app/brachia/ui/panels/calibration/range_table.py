"""The nine joints' ranges, as a goniometer reads them. Any of them can be typed."""

from functools import partial
from math import degrees
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QLineEdit, QRadioButton, QWidget

from brachia.calibration import JointRange
from brachia.calibration.ranges import EFFORTS, Effort
from brachia.errors import InputError
from brachia.kinematics.clinical import JOINTS
from brachia.records.drafts import keep_typing, kept_typing
from brachia.records.subjects import Subject
from brachia.ui.panels.calibration.editor import Editor
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import label, named, set_kind, typed_number

BINDING = "Targets and the robot keep to the passive range. Measure again whichever is wrong."


class Refused(NamedTuple):
    texts: tuple[str, ...]
    why: str
    over: tuple[str, ...]  # the range that it was typed over


class RangeTable(QWidget):
    joint_picked = Signal(int)

    def __init__(self, presenter: Presenter, editor: Editor) -> None:
        super().__init__()
        self._presenter = presenter
        self._editor, self.problem = editor, label(kind="error", wrap=True)
        self.conflict = label(kind="error", wrap=True)
        self.joints = QButtonGroup(self)
        self.joints.idToggled.connect(lambda: self.joint_picked.emit(self.joints.checkedId()))
        self._fields: dict[tuple[int, Effort], tuple[QLineEdit, QLineEdit]] = {}
        # By subject and arm: what was typed and refused, so that editing another joint keeps it.
        self._refused: dict[object, dict[tuple[int, Effort], Refused]] = {}
        self._sources = [label(kind="hint") for _ in JOINTS]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(5)
        for at, span, title in ((1, 2, "Active (°)"), (3, 2, "Passive (°)"), (5, 1, "Source")):
            grid.addWidget(label(title, "hint"), 0, at, 1, span)
        for index, joint in enumerate(JOINTS):
            self.joints.addButton(name := QRadioButton(joint.name.capitalize()), index)
            grid.addWidget(name, index + 1, 0)
            for at, effort in zip((1, 3), EFFORTS, strict=True):
                low, high = (
                    named(QLineEdit(), f"{effort} {joint.movement(up)}") for up in (False, True)
                )
                self._fields[index, effort] = low, high
                for offset, field in enumerate((low, high)):
                    field.setFixedWidth(54)
                    field.setAlignment(Qt.AlignmentFlag.AlignRight)
                    field.setPlaceholderText(("from", "to")[offset])
                    field.setToolTip(
                        f"{joint.negative.capitalize()} is negative, {joint.positive} positive"
                    )
                    field.editingFinished.connect(partial(self._typed, index, effort))
                    grid.addWidget(field, index + 1, at + offset)
            grid.addWidget(self._sources[index], index + 1, 5)
        grid.addWidget(self.problem, len(JOINTS) + 1, 0, 1, 6)
        grid.addWidget(self.conflict, len(JOINTS) + 2, 0, 1, 6)
        grid.setColumnStretch(5, 1)
        editor.changed.connect(self._refresh)
        presenter.winding_up.connect(self._finish_typing)
        self._refresh()

    def _range(self, joint: int, effort: Effort) -> JointRange | None:
        calibration = self._editor.calibration
        return (calibration.active if effort == "active" else calibration.passive)[joint]

    def _refresh(self) -> None:
        calibration = self._editor.calibration
        conflicts = calibration.conflicts()
        for (joint, effort), fields in self._fields.items():
            found = self._range(joint, effort)
            for field, text in zip(fields, _texts(found), strict=True):
                field.setText(text)
                set_kind(field, "assumed" if found and found.source == "assumed" else "")
        for joint, shown in enumerate(self._sources):
            ranges = (self._range(joint, effort) for effort in EFFORTS)
            sources = ", ".join(dict.fromkeys(each.source for each in ranges if each))
            shown.setText("⚠ " * (joint in conflicts) + sources)
            set_kind(shown, "error" if joint in conflicts else "hint")
        listed = calibration.caution if len(conflicts) > 1 else "".join(conflicts.values())
        self.conflict.setText(listed and f"⚠ {listed} {BINDING}")
        self.conflict.setVisible(bool(listed))
        self._show_refused()

    def _show_refused(self) -> None:
        """Until the range changes in another way, as by a sweep."""
        refused = self._own_refused()
        for which, each in list(refused.items()):
            if _texts(self._range(*which)) != each.over:
                del refused[which]
                continue
            for field, text in zip(self._fields[which], each.texts, strict=True):
                field.setText(text)
                set_kind(field, "invalid")
        self.problem.setText(next((f"⚠ {each.why}" for each in reversed(refused.values())), ""))
        self._presenter.guarded(self._keep_refused)()

    def _own_refused(self) -> dict[tuple[int, Effort], Refused]:
        """Of the arm in the chair, with what was left when Brachia was last closed."""
        whose, subject = self._editor.whose, self._presenter.workstation.subject
        if whose not in self._refused:
            kept = (
                kept_typing(self._presenter.store, subject.id, _place(subject)) if subject else {}
            )
            self._refused[whose] = {
                which: Refused(tuple(each["texts"]), each["why"], tuple(each["over"]))
                for which in self._fields
                if (each := kept.get(_key(*which)))
            }
        return self._refused[whose]

    def _keep_refused(self) -> None:
        if subject := self._presenter.workstation.subject:
            typed = {
                _key(*which): {"texts": [*each.texts], "why": each.why, "over": [*each.over]}
                for which, each in self._own_refused().items()
            }
            keep_typing(self._presenter.store, subject.id, _place(subject), typed)

    def _finish_typing(self) -> None:
        for which, fields in self._fields.items():
            if any(field.isModified() for field in fields):
                self._typed(*which)

    def _typed(self, joint: int, effort: Effort) -> None:
        fields = self._fields[joint, effort]
        texts = tuple(field.text().strip() for field in fields)
        refused = self._own_refused()
        if not refused.pop((joint, effort), None) and texts == _texts(self._range(joint, effort)):
            return
        try:
            found = (
                JointRange.from_degrees(JOINTS[joint], *map(typed_number, texts))
                if any(texts)
                else None
            )
        except InputError as error:
            refused[joint, effort] = Refused(texts, str(error), _texts(self._range(joint, effort)))
            self._show_refused()
            return
        if texts == _texts(self._range(joint, effort)):
            self._refresh()
            return
        changed = self._editor.calibration.with_range(joint, effort, found)
        note = f"{effort.capitalize()} {JOINTS[joint].name}: {found or 'not measured'}."
        self._editor.push(self._editor.draft.changed(changed, note))


def _place(subject: Subject) -> str:
    return f"{subject.side} ranges"


def _key(joint: int, effort: Effort) -> str:
    return f"{effort} {JOINTS[joint].key}"


def _texts(found: JointRange | None) -> tuple[str, ...]:
    ends = (found.low, found.high) if found else ()
    return tuple(f"{round(degrees(end), 1) + 0:g}" for end in ends) or ("", "")
