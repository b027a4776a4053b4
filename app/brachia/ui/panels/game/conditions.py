"""Edit a study's conditions: each a label, and help with its settings."""

from collections.abc import Sequence, Set
from contextlib import suppress

from PySide6.QtWidgets import QLineEdit, QWidget

from brachia.controllers.help import Help, title_of
from brachia.errors import InputError
from brachia.records.protocol import KIMS, LONGEST_LABEL, Condition
from brachia.signals.capabilities import Capability
from brachia.ui.panels.game.choosers import HelpChooser
from brachia.ui.widgets import button, column, holder, label, row, scrolled


class ConditionEditor(QWidget):
    """The label follows the help, until someone gives it one of their own."""

    def __init__(self, stored: Condition, capabilities: Set[Capability]) -> None:
        super().__init__()
        self._stored, self._mode = stored, stored.mode
        self.heading, self.label = label(kind="heading"), QLineEdit(stored.label)
        self.label.setMaxLength(LONGEST_LABEL)
        self.label.setPlaceholderText("Label in tables and plots")
        self.help, self.remove = HelpChooser(stored.help), button("Remove", lambda: None, "small")
        self.help.fit(capabilities)
        self.help.changed.connect(self._follow_help)
        top = row(self.heading, None, self.remove)
        self.setLayout(column(top, self.help, row(label("Label"), (self.label, 1)), spacing=4))

    def number(self, place: int) -> None:
        self.heading.setText(f"Condition {place}" + " (baseline)" * (place == 1))
        self.label.setAccessibleName(f"Label {place}")
        self.help.setAccessibleName(f"Help {place}")

    def condition(self) -> Condition:
        help, stored = self.help.help(), self._stored
        options = dict(help.options)
        # Unchanged settings stay as they were stored, or a fixed protocol could not be renamed.
        with suppress(InputError):  # saving says what is wrong with a controller that is gone
            if help.mode == stored.mode and help.settings() == stored.help.settings():
                options = stored.options
        return Condition(self.label.text(), help.mode, options)

    def _follow_help(self) -> None:
        before, self._mode = self._mode, Help.of(self.help.names).mode
        usual = [_label_for(before), *(each.label for each in KIMS if each.mode == before)]
        if before != self._mode and self.label.text() in ("", *usual):
            self.label.setText(_label_for(self._mode))


class ConditionList(QWidget):
    def __init__(self, stored: Sequence[Condition], capabilities: Set[Capability]) -> None:
        super().__init__()
        self._capabilities, self.editors = capabilities, list[ConditionEditor]()
        self._column = column(spacing=14)
        self._area = scrolled(holder(column(self._column, None)))
        add = button("Add a condition", self._add_new)
        self.setLayout(column((self._area, 1), row(add, None)))
        for condition in stored:
            self._add(condition)
        bar = self._area.verticalScrollBar()
        bar.rangeChanged.connect(self._show_added)
        self._added: ConditionEditor | None = None

    def chosen(self) -> tuple[Condition, ...]:
        return tuple(editor.condition() for editor in self.editors)

    def _add_new(self) -> None:
        mode = Help().mode
        self._added = self._add(Condition(_label_for(mode), mode))
        self._added.help.boxes[0].setFocus()

    def _show_added(self) -> None:
        """The list grows only once it has been laid out."""
        if self._added:
            self._area.ensureWidgetVisible(self._added)
            self._added = None

    def _add(self, condition: Condition) -> ConditionEditor:
        editor = ConditionEditor(condition, self._capabilities)
        editor.remove.clicked.connect(lambda: self._remove(editor))
        self.editors.append(editor)
        self._column.addWidget(editor)
        self._renumber()
        return editor

    def _remove(self, editor: ConditionEditor) -> None:
        self._added = None
        self.editors.remove(editor)
        editor.hide()
        editor.deleteLater()
        self._renumber()

    def _renumber(self) -> None:
        for place, editor in enumerate(self.editors, 1):
            editor.number(place)
            editor.remove.setEnabled(len(self.editors) > 2)


def _label_for(mode: str) -> str:
    return title_of(mode)[:LONGEST_LABEL].strip()
