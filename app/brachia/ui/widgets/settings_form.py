"""A form that is built from a settings class, whoever wrote that."""

import json
import operator
import re
from collections.abc import Mapping, Sequence
from math import isnan
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QScrollArea, QWidget

from brachia.errors import InputError
from brachia.signals.settings import Settings, checked
from brachia.ui.widgets import Choice, button, choice, hint, label, named, row, typed_number
from brachia.ui.widgets.files import ask_open
from brachia.ui.widgets.worker import Worker

SETTINGS = "Settings (*.toml *.json)"
NUMBERS = ("number", "integer")
METRES = re.compile(r"\((m|m/s|m/s²)\)$")  # at the end of a title
GROUPED = re.compile(r"[1-9]\d{0,2},\d{3}")  # 1,000 may be one or a thousand
BOUNDS = {
    "minimum": (operator.ge, "greater than or equal to"),
    "exclusiveMinimum": (operator.gt, "greater than"),
    "maximum": (operator.le, "less than or equal to"),
    "exclusiveMaximum": (operator.lt, "less than"),
}


class PortChoice(QComboBox):
    """The serial ports found now. Any other port, or a URL, can be typed."""

    def __init__(self) -> None:
        super().__init__()
        self.setEditable(True)
        self.worker = Worker(self.setToolTip)

    def showPopup(self) -> None:
        """Listing them can take seconds, in which Stop must still work."""
        self.worker.run("Looking", _serial_ports, self._offer, cancellable=False)

    def _offer(self, ports: list[str]) -> None:
        typed = self.currentText()
        self.clear()
        self.addItems(ports)
        self.setEditText(typed)
        self.setToolTip("" if self.count() else "No serial port was found.")
        if self.isVisible():
            super().showPopup()


class SettingsForm(QWidget):
    """A float whose title ends in (m), (m/s) or (m/s²) is shown and typed in millimetres."""

    edited = Signal()

    def __init__(
        self, model: type[Settings], values: Mapping[str, Any], compact: bool = False
    ) -> None:
        """A `compact` one has its descriptions as tooltips."""
        super().__init__()
        self._compact = compact
        self._model, schema = model, model.model_json_schema()
        self._about: dict[str, dict[str, Any]] = {
            name: schema.get("$defs", {}).get(about.get("$ref", "").rpartition("/")[2], {}) | about
            for name, about in schema["properties"].items()
        }
        hidden = [name for name, about in self._about.items() if about.get("format") == "hidden"]
        self._hidden: dict[str, Any] = {name: self._about.pop(name)["default"] for name in hidden}
        self._titles_in_mm = {
            name: METRES.sub(r"(m\1)", about["title"])
            for name, about in self._about.items()
            if about.get("type") == "number"
            and "enum" not in about
            and METRES.search(about.get("title", ""))
        }
        self.fields = {name: _editor(about) for name, about in self._about.items()}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0 if compact else 8, 0)
        for line, (name, about) in enumerate(self._about.items()):
            title, field = self._titles_in_mm.get(name, about.get("title", name)), self.fields[name]
            self._tell_edits(field)
            grid.addWidget(label(title), line, 0)
            grid.addWidget(named(field, title), line, 1)
            if compact:
                field.setToolTip(about.get("description", ""))
                continue
            field.setFixedWidth(170)
            beside = row((hint(about.get("description", "")), 1))
            if about.get("format") == "file" and isinstance(field, QLineEdit):
                beside.insertWidget(0, self._browser(title, field, about.get("files", SETTINGS)))
            elif isinstance(field, PortChoice):
                beside.addWidget(field.worker)
            grid.addLayout(beside, line, 2)
        grid.setColumnStretch(1 if compact else 2, 1)
        grid.setRowStretch(len(self.fields), 1)
        self.fill(values)

    def fill(self, values: Mapping[str, Any]) -> None:
        """What `values` lacks takes its default."""
        self._hidden |= {name: values[name] for name in self._hidden if name in values}
        for name, field in self.fields.items():
            value = values.get(name, self._about[name].get("default", ""))
            if name in self._titles_in_mm and isinstance(value, int | float):
                value = 1000.0 * value
            if isinstance(field, QCheckBox):
                field.setChecked(bool(value))
            elif isinstance(field, Choice):
                field.show_value(value)
            elif isinstance(field, PortChoice):
                field.setEditText(value)
            elif isinstance(field, QLineEdit):
                text = value if isinstance(value, str) else json.dumps(value)
                field.setText(f"{value:.10g}" if isinstance(value, float) else text)

    @property
    def unsaved(self) -> bool:
        """Whether it was typed in since `mark_saved`. A compact form is saved by its dialog."""
        return not self._compact and any(each.isModified() for each in self.findChildren(QLineEdit))

    def mark_saved(self) -> None:
        for each in self.findChildren(QLineEdit):
            each.setModified(False)

    def bring_into_view(self, names: Sequence[str]) -> None:
        port = self.parentWidget()
        if isinstance(area := port and port.parentWidget(), QScrollArea):
            for name in reversed(names):
                area.ensureWidgetVisible(self.fields[name])

    def settings(self) -> Any:
        """Raises InputError, naming each field at fault."""
        values = self._hidden | {name: self._value(name) for name in self.fields}
        faults = [
            f"{field.accessibleName()}: {text} can be read in two ways. Type "
            f"{text.replace(',', '')} or {text.replace(',', '.')}."
            for name, field in self.fields.items()
            if self._about[name].get("type") in NUMBERS
            and isinstance(field, QLineEdit)
            and GROUPED.fullmatch(text := field.text().strip())
        ]
        for name, title in self._titles_in_mm.items():
            values[name] = round(typed_number(values[name]) / 1000, 12)
            # The settings class would give its bounds in metres.
            if wanted := _wanted_millimetres(values[name], self._about[name]):
                faults.append(f"{title}: Input should be {wanted}.")
        if faults:
            raise InputError(" ".join(faults))
        return checked(self._model, values)

    def _tell_edits(self, field: QWidget) -> None:
        if isinstance(field, QLineEdit):
            field.editingFinished.connect(self.edited)
        elif isinstance(field, QCheckBox):
            field.clicked.connect(self.edited)
        elif isinstance(field, QComboBox):
            field.activated.connect(self.edited)

    def _value(self, name: str) -> Any:
        field, kind = self.fields[name], self._about[name].get("type")
        if isinstance(field, QCheckBox):
            return field.isChecked()
        if isinstance(field, Choice):
            return field.value
        text = str(
            field.property("currentText" if isinstance(field, PortChoice) else "text")
        ).strip()
        if kind in NUMBERS:
            return text.replace(",", ".").replace("−", "-")
        try:
            return text if kind == "string" else json.loads(text)
        except ValueError:
            return text  # the settings class says what it wanted

    def _browser(self, title: str, field: QLineEdit, files: str) -> QWidget:
        def browse() -> None:
            if path := ask_open(self, title, files):
                field.setText(str(path))

        return button("Browse…", browse, "small")


def _serial_ports() -> list[str]:
    from serial.tools.list_ports import comports

    return sorted(port.device for port in comports())


def _wanted_millimetres(metres: float, about: Mapping[str, Any]) -> str:
    """Empty, if it is a number within the schema's bounds."""
    if isnan(metres):
        return "a number"
    for keyword, (holds, words) in BOUNDS.items():
        if keyword in about and not holds(metres, about[keyword]):
            return f"{words} {1000 * about[keyword]:.10g}"
    return ""


def _editor(about: Mapping[str, Any]) -> QWidget:
    if "enum" in about:
        return choice({value: str(value) for value in about["enum"]})
    if about.get("type") == "boolean":
        return QCheckBox()
    return PortChoice() if about.get("format") == "serial-port" else QLineEdit()
