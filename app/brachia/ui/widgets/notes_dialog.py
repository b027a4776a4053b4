"""A dialog for a long text about the subject in the chair."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from brachia.ui.presenter import Presenter
from brachia.ui.widgets import OptionalSpin, button, form, hint
from brachia.ui.widgets.dialog import StoringDialog
from brachia.ui.widgets.unsaved import KeptTyping

Field = QLineEdit | QPlainTextEdit | OptionalSpin
WAITING = "This was typed earlier, and is not saved yet."


class NotesDialog(StoringDialog):
    """However it is closed, what was typed is there when it next opens. Only Discard drops it."""

    def __init__(
        self, parent: QWidget, presenter: Presenter, title: str, verb: str, place: str,
        fields: Mapping[str, Field], about: str, prepare: Callable[[], Callable[[], Any]],
        done: Callable[[Any], object],
    ) -> None:  # fmt: skip
        """`fields` show the record. `place` names this text among the subject's."""

        def saved(result: object) -> None:
            kept.forget()
            done(result)

        self._subject = presenter.workstation.chosen_subject()
        super().__init__(parent, presenter, f"{self._subject.code}: {title}", verb, prepare, saved)
        self._presenter, self._fields = presenter, fields
        self._kept = kept = KeptTyping(self, presenter, place, self._values)
        for name, value in kept.begin(self._subject.id).items():
            field = fields[name]
            if isinstance(field, OptionalSpin):
                field.set_given(value)
            elif isinstance(field, QLineEdit):
                field.setText(value)
            else:
                field.setPlainText(value)
            field.textChanged.connect(kept.keep_soon)
        self.guard.active = False
        self.dismiss.setText("Close")
        presenter.subject_changed.connect(self._follow_subject)
        waiting = [hint(WAITING)] if kept.changes else []
        self.lay_out((form({**fields}), 1), hint(about), *waiting, width=560)
        self.buttons.insertWidget(0, button("Discard", self._discard))
        self.show_to_fit()

    def reject(self) -> None:
        if self._kept.changes:
            self._presenter.tell(f"What you typed for {self._subject.code} waits there, not saved.")
        self._kept.leave()
        super().reject()

    def _values(self) -> dict[str, Any]:
        return {name: _value(field) for name, field in self._fields.items()}

    def _discard(self) -> None:
        self._kept.forget()
        self.reject()

    def _follow_subject(self) -> None:
        if not self._presenter.seats(self._subject.id):
            self.reject()


def _value(field: Field) -> str | int | None:
    if isinstance(field, OptionalSpin):
        return field.given
    return field.text() if isinstance(field, QLineEdit) else field.toPlainText()
