"""A subject's details, with a message beside each field that is implausible."""

from dataclasses import replace

from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QPlainTextEdit, QWidget

from brachia.kinematics import Segments
from brachia.records.subjects import (
    HANDS,
    PLAUSIBLE,
    SEXES,
    TYPED_PER_UNIT,
    Subject,
    age_problems,
    measure_problems,
    text_problems,
)
from brachia.ui.widgets import choice, hint, label, named, set_kind, typed_number

LENGTHS = {
    "clavicle": ("Clavicle", "Breastbone to the shoulder's centre"),
    "upper_arm": ("Upper arm", "Shoulder to elbow"),
    "forearm": ("Forearm", "Elbow to wrist"),
    "palm": ("Palm", "Wrist to the centre of the palm"),
}
ROWS = {
    "code": ("Code", "Exports name the subject by this alone"),
    "side": ("Arm treated", ""),
    "height": ("Height", "The lengths below follow it until you change them"),
    "mass": ("Mass", ""),
    **LENGTHS,
    "name": ("Name", "Optional"),
    "born": ("Born", "Optional: 1958-03-24, or the year"),
    "age": ("Age (years)", "Optional: at enrolment, if the birth is not given"),
    "sex": ("Sex", "Optional"),
    "dominant_hand": ("Dominant hand", "Optional: before any injury"),
}
UNKNOWN = {"": "Not given"}


class SubjectForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.side = choice({"right": "Right", "left": "Left"})
        self.sex, self.dominant_hand = choice(UNKNOWN | SEXES), choice(UNKNOWN | HANDS)
        choices = {"side": self.side, "sex": self.sex, "dominant_hand": self.dominant_hand}
        self.fields = {key: QLineEdit() for key in ROWS if key not in choices}
        self._inputs: dict[str, QWidget] = {**choices, **self.fields}
        self.messages: dict[str, QLabel] = {}
        self.notes = named(
            QPlainTextEdit(placeholderText="Optional", tabChangesFocus=True), "Notes"
        )
        self.notes.setMaximumHeight(90)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for line, (key, (title, _)) in enumerate(ROWS.items()):
            field = named(self._inputs[key], title)
            field.setFixedWidth(190)
            self.messages[key] = hint()
            grid.addWidget(
                label(f"{title} ({PLAUSIBLE[key][2]})" if key in PLAUSIBLE else title), line, 0
            )
            grid.addWidget(field, line, 1)
            grid.addWidget(self.messages[key], line, 2)
        grid.addWidget(label("Notes"), len(ROWS), 0)
        grid.addWidget(self.notes, len(ROWS), 1, 1, 2)
        grid.setColumnStretch(2, 1)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(6)
        self._subject: Subject | None = None
        self._proposed: dict[str, str] = {}
        self.fields["height"].textEdited.connect(self._propose)
        for each in self.fields.values():
            each.editingFinished.connect(self._check_typed)

    def fill(self, subject: Subject | None) -> None:
        self._subject = subject
        values = vars(subject) | vars(subject.segments) if subject else {}
        for key, field in self.fields.items():
            value = values.get(key)
            field.setText(_typed(key, value) if value and key in PLAUSIBLE else str(value or ""))
        self.side.show_value(values.get("side", "right"))
        self.sex.show_value(values.get("sex", ""))
        self.dominant_hand.show_value(values.get("dominant_hand", ""))
        self.notes.setPlainText(values.get("notes", ""))
        self._proposed = _proposal(subject.height) if subject else {}
        self._show({})

    def read(self, code_taken: bool) -> Subject | None:
        """None, with the messages showing, if anything is amiss."""
        problems = self._problems()
        if code_taken:
            problems["code"] = "Another subject has this code. Choose another."
        self._show(problems)
        if problems:
            self.fields[next(key for key in self.fields if key in problems)].setFocus()
            return None
        measures, text = self._measures(), {k: f.text().strip() for k, f in self.fields.items()}
        subject = Subject(
            text["code"], self.side.value, measures.pop("height"), measures.pop("mass"),
            Segments(**measures), text["name"], text["born"], self.notes.toPlainText(),
            age=None if (age := self._age()) is None else int(age),
            sex=self.sex.value, dominant_hand=self.dominant_hand.value,
        )  # fmt: skip
        old = self._subject
        return replace(subject, id=old.id, archived=old.archived) if old else subject

    def _measures(self) -> dict[str, float]:
        return {
            key: typed_number(self.fields[key].text()) / TYPED_PER_UNIT[unit]
            for key, (_, _, unit) in PLAUSIBLE.items()
        }

    def _age(self) -> float | None:
        text = self.fields["age"].text().strip()
        return typed_number(text) if text else None

    def _problems(self) -> dict[str, str]:
        code, born = (self.fields[key].text().strip() for key in ("code", "born"))
        found = measure_problems(self._measures()) | text_problems(code, born)
        return found | age_problems(self._age())

    def _check_typed(self) -> None:
        self._show({key: why for key, why in self._problems().items() if self.fields[key].text()})

    def _show(self, problems: dict[str, str]) -> None:
        for key, message in self.messages.items():
            message.setText(f"⚠ {problems[key]}" if key in problems else ROWS[key][1])
            set_kind(message, "error" if key in problems else "hint")
            set_kind(self._inputs[key], "invalid" if key in problems else "")

    def _propose(self) -> None:
        if "height" not in self._problems():
            earlier, self._proposed = self._proposed, _proposal(self._measures()["height"])
            for key, text in self._proposed.items():
                if self.fields[key].text() in ("", earlier.get(key)):
                    self.fields[key].setText(text)


def _typed(key: str, value: float) -> str:
    unit = PLAUSIBLE[key][2]
    return f"{round(value * TYPED_PER_UNIT[unit], 0 if unit == 'mm' else 1):g}"


def _proposal(height: float) -> dict[str, str]:
    return {key: _typed(key, metres) for key, metres in vars(Segments.from_height(height)).items()}
