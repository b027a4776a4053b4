"""The subject's therapy sessions, whose ratings and notes can be changed afterwards."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from brachia.records.sessions import Session, Sessions
from brachia.records.subjects import Subject
from brachia.results.trends import day_text, rating_text
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import OptionalSpin, button, column, hint, label, named, row
from brachia.ui.widgets.notes_dialog import Field, NotesDialog
from brachia.ui.widgets.table import Table

HEADINGS = ("Started", "Arm and plan", "Sets", "Score", "Pain", "Effort", "Source", "Notes")
NONE_YET = "No sessions yet. Start one in Game."
SCALES = (
    "Pain runs from 0, none, to 10, the worst imaginable; effort from none to the most possible."
)


class SessionList(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self._sessions = presenter, Sessions(presenter.store)
        self.table, self._none = named(Table(HEADINGS, _cells), "Sessions"), hint(NONE_YET)
        self.table.activated.connect(self._edit)
        self.edit = button("Ratings and notes…", self._edit, "small")
        self.edit.setEnabled(False)
        top = row(label("Sessions", "heading"), (self._none, 1), None, self.edit)
        self.setLayout(column(top, self.table, spacing=2))

    def load(self, subject: Subject) -> None:
        if any(each.subject_id != subject.id for each in self.table.items[:1]):
            self._fill([])
        self._presenter.fetch(self, partial(self._sessions.of, subject), self._fill)

    def _fill(self, sessions: list[Session]) -> None:
        sessions = sessions[::-1]
        kept = {each.id for each in self.table.chosen} & {each.id for each in sessions}
        self.table.fill(sessions, lambda each: not kept or each.id in kept)
        self._none.setVisible(not sessions)
        self.edit.setEnabled(bool(sessions))

    def _edit(self) -> None:
        session = (self.table.chosen or self.table.items)[0]
        pain, effort = (
            OptionalSpin(0, 10, rating, rating_text(None), " of 10")
            for rating in (session.pain, session.effort)
        )
        notes = QPlainTextEdit(tabChangesFocus=True)
        notes.setPlainText(session.notes)

        why = QLineEdit(placeholderText="Optional. It is kept in the history")

        def prepare() -> Callable[[], Session]:
            typed = notes.toPlainText(), pain.given, effort.given
            return partial(self._sessions.revise, session.id, *typed, why.text())

        def saved(session: Session) -> None:
            self._presenter.notes_changed.emit()
            if subject := self._presenter.workstation.subject:
                self.load(subject)

        fields: dict[str, Field] = {"Pain": pain, "Effort": effort, "Notes": notes, "Why": why}
        title, place = f"session of {_started(session)}", f"session {session.id}"
        NotesDialog(self, self._presenter, title, "Save", place, fields, SCALES, prepare, saved)


def _started(session: Session) -> str:
    return f"{day_text(session.started)}, {session.started[11:16]}"


def _cells(session: Session) -> list[str]:
    bench = session.sets[0].trial.bench if session.sets else "–"
    plan = ": ".join(filter(None, [session.side.capitalize(), session.plan.name]))
    return [
        *(_started(session), plan, session.sets_done, str(session.score)),
        *("⚠ " * session.painful + rating_text(session.pain), rating_text(session.effort)),
        "SIMULATED" if session.simulated else bench,
        " ".join(session.notes[:300].split()),
    ]
