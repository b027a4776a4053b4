"""What panels are made of. Here are small builders, so that a layout reads like it looks."""

from collections.abc import Callable, Iterable, Mapping
from math import degrees, isfinite, nan
from typing import Any, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

# None is a stretch, and a pair gives its widget or layout a stretch factor.
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
Widget = TypeVar("Widget", bound=QWidget)
Box = TypeVar("Box", bound=QBoxLayout)


def label(text: str = "", kind: str = "", wrap: bool = False) -> QLabel:
    """Always plain text, whatever a user has typed into it. `kind` picks its style."""
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    made.setProperty("kind", kind)
    return made


def hint(text: str = "") -> QLabel:
    return label(text, "hint", wrap=True)


def key(sign: str, tint: str, meaning: str) -> QLayout:
    """One entry of a legend."""
    mark = label(sign)
    mark.setStyleSheet(f"color: {tint}; font-weight: 700")
    return row(mark, label(meaning, "hint"), None, spacing=5)


def spin(least: int, most: int, value: int, unit: str = "", step: int = 1) -> QSpinBox:
    made = QSpinBox(minimum=least, maximum=most, suffix=unit, singleStep=step)
    made.setKeyboardTracking(False)
    made.setValue(value)
    return made


class OptionalSpin(QSpinBox):
    """One step below `least` it says `absent`, which stands for None."""

    def __init__(
        self, least: int, most: int, value: int | None, absent: str, unit: str = "", step: int = 1
    ) -> None:
        super().__init__(minimum=least - step, maximum=most, suffix=unit, singleStep=step)
        self._least = least
        self.setKeyboardTracking(False)
        self.setSpecialValueText(absent)
        self.set_given(value)

    @property
    def given(self) -> int | None:
        return None if self.value() == self.minimum() else max(self.value(), self._least)

    def set_given(self, value: int | None) -> None:
        self.setValue(self.minimum() if value is None else value)


def button(text: str, pressed: Callable[[], object], kind: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setProperty("kind", kind)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: pressed())
    return made


def stop_button(stop: Callable[[], object]) -> QPushButton:
    made = button("STOP  (Esc)", stop, "stop")
    made.pressed.connect(stop)  # on the way down already
    return made


def choice(
    options: Mapping[Any, str] | Iterable[str] = (), picked: Callable[[], object] | None = None
) -> "Choice":
    made = Choice()
    made.offer(options)
    if picked:
        made.currentIndexChanged.connect(lambda: picked())
    return made


class Choice(QComboBox):
    """A combo box of Python values, which come back as they went in."""

    def __init__(self) -> None:
        super().__init__()
        self._values: list[Any] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(10)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()] if self._values else None

    def offer(self, options: Mapping[Any, str] | Iterable[str]) -> None:
        """Silently, and keeping the choice if it is still on offer."""
        titles = options if isinstance(options, Mapping) else {each: each for each in options}
        before = self.value
        with QSignalBlocker(self):
            self._values = list(titles)
            self.clear()
            self.addItems(list(titles.values()))
        self.show_value(before)

    def show_value(self, value: Any) -> None:
        """Silently."""
        if value in self._values:
            with QSignalBlocker(self):
                self.setCurrentIndex(self._values.index(value))


def set_kind(widget: QWidget, kind: str) -> None:
    if widget.property("kind") != kind:
        widget.setProperty("kind", kind)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def named(widget: Widget, name: str) -> Widget:
    """For screen readers, where no label stands beside it."""
    widget.setAccessibleName(name)
    return widget


def row(*parts: Part, spacing: int = 8) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, spacing)


def column(*parts: Part, spacing: int = 8) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing)


def form(rows: Mapping[str, QWidget | QLayout]) -> QFormLayout:
    layout = QFormLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for title, field in rows.items():
        words = label(title)
        words.setMinimumHeight(20)  # or Qt sets it above the middle of a spin box
        layout.addRow(words, named(field, title) if isinstance(field, QWidget) else field)
    return layout


def holder(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


def card(*parts: Part, width: int = 0, margin: int = 12) -> QFrame:
    made = QFrame()
    made.setProperty("kind", "card")
    made.setLayout(layout := column(*parts))
    layout.setContentsMargins(margin, margin, margin, margin)
    if width:
        made.setFixedWidth(width)
    return made


def scrolled(content: QWidget) -> QScrollArea:
    made = QScrollArea()
    content.setObjectName("scrolled")
    made.setWidget(content)
    made.setWidgetResizable(True)
    return made


def typed_number(text: str) -> float:
    """As people type numbers, with a decimal comma or a real minus. NaN if it is none."""
    try:
        number = float(text.replace(",", ".").replace("−", "-").strip(" °"))
    except ValueError:
        return nan
    return number if isfinite(number) else nan


def in_degrees(radians: float) -> str:
    return f"{round(degrees(radians))}°".replace("-", "−") if isfinite(radians) else "–"


def _filled(layout: Box, parts: Iterable[Part], spacing: int) -> Box:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout
