"""Discharge the subject in the chair, or correct their discharge."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from brachia.records.discharge import discharge
from brachia.records.subjects import Subject
from brachia.ui.presenter import Presenter
from brachia.ui.widgets.notes_dialog import Field, NotesDialog

ABOUT = "They leave the list, and a search still finds them. The report prints the summary."


def ask_discharge(parent: QWidget, presenter: Presenter) -> None:
    subject = presenter.workstation.chosen_subject()
    day = QLineEdit(subject.discharged or date.today().isoformat())
    summary = QPlainTextEdit(placeholderText="Outcome, and what comes next", tabChangesFocus=True)
    summary.setPlainText(subject.summary)

    def prepare() -> Callable[[], Subject]:
        presenter.workstation.power_off_for_disk()
        return partial(discharge, presenter.store, subject, day.text(), summary.toPlainText())

    def done(saved: Subject) -> None:
        presenter.tell(f"{saved.code} is discharged. Their report is in Results.")
        if presenter.seats(saved.id):
            presenter.attempt(presenter.select, saved)

    verb = "Save" if subject.discharged else "Discharge"
    fields: dict[str, Field] = {"Discharged on": day, "Summary": summary}
    NotesDialog(parent, presenter, "discharge", verb, "discharge", fields, ABOUT, prepare, done)
    summary.setFocus()
