"""The seated patient's high pain and precautions, wherever their arm is about to be moved."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from brachia.records.sessions import Session, Sessions
from brachia.ui.presenter import Presenter


class Precautions(QLabel):
    """They are never cut short, and take no room while there are none."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self._workstation = presenter, presenter.workstation
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setProperty("kind", "bad")
        presenter.subject_changed.connect(self._change_subject)
        for changed in (presenter.pain_rated, presenter.notes_changed, presenter.trials_changed):
            changed.connect(self._read_pain)
        self._change_subject()

    def _change_subject(self) -> None:
        self._show(None)
        self._read_pain()

    def _read_pain(self) -> None:
        """A running session asks about its own."""
        if (subject := self._workstation.subject) and not self._presenter.series:
            read = partial(Sessions(self._presenter.store).last_high_pain, subject)
            self._presenter.fetch(self, read, self._show)

    def _show(self, painful: Session | None) -> None:
        subject = self._workstation.subject
        lines = subject.precautions.splitlines() if subject else []
        words = " · ".join(filter(None, map(str.strip, lines)))
        warnings = [_pain_warning(painful)] if painful else []
        warnings += [f"⚠ Precautions: {words}"] * bool(words)
        self.setText("\n".join(warnings))
        if self.parentWidget() or not warnings:  # or it would show as a window of its own
            self.setVisible(bool(warnings))


def _pain_warning(session: Session) -> str:
    day = session.started[:10]
    return f"⚠ High pain on {day}: {session.pain} of 10. Ask about it before the arm is moved."
