"""What a session came to: a table for the therapist, and a few words for the patient."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from brachia.phrases import joined, tr
from brachia.records.sessions import Session
from brachia.results.dose import SessionSummary, session_summary
from brachia.results.dose_text import HOW_COUNTED, SUMMARY_HEADINGS, summary_rows, uncounted_text
from brachia.results.trends import rating_text
from brachia.sessions.therapy import SessionRunner
from brachia.ui.panels.game.board import Board
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, card, column, hint, label, named, row, set_kind
from brachia.ui.widgets.table import ROW_HEIGHT, Table
from brachia.ui.widgets.worker import Worker

MOST_ROWS = 8  # that are seen without scrolling
GOAL_REACHED = tr("You reached today’s goal")


def patients_summary(summary: SessionSummary) -> str:
    """A goal is spoken of only if it was reached."""
    dose = summary.dose
    minutes, seconds = divmod(round(dose.seconds), 60)
    lines = [
        tr("Movements: {count}", count=dose.movements),
        tr("Time moving: {minutes} min {seconds} s", minutes=minutes, seconds=seconds),
        tr("Stars: {count}", count=summary.session.score),
    ]
    return joined("\n", GOAL_REACHED if summary.session.plan.goal.met_by(dose) else "", *lines)


class SummaryCard(QWidget):
    """It stays until it is closed, or something else is played, or the record changes hands."""

    def __init__(self, presenter: Presenter, board: Board) -> None:
        super().__init__()
        self._presenter, self._board = presenter, board
        self._runner: SessionRunner | None = None
        self._worker = Worker(presenter.complain)
        self.table = named(Table(SUMMARY_HEADINGS), "Session summary")
        self.table.setSelectionMode(Table.SelectionMode.NoSelection)
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.ratings, self._remarks = label(), hint()
        self._simulated = label("SIMULATED", "simulated")
        top = row(
            *(label("Session summary", "heading"), self._simulated, self.ratings, None),
            *(self._worker, button("Close the summary", self.put_away, "small")),
        )
        self.setLayout(column(card(top, self.table, self._remarks, margin=8)))
        self.hide()
        presenter.subject_changed.connect(self.put_away)
        presenter.ticked.connect(self._give_way)
        for changed in (presenter.pain_rated, presenter.notes_changed, presenter.trials_changed):
            changed.connect(self._read)

    def sum_up(self, runner: SessionRunner) -> None:
        self._runner = runner
        self._read()

    def put_away(self) -> None:
        self._runner = None
        self._worker.cancel()
        self.hide()

    def _give_way(self) -> None:
        workstation = self._presenter.workstation
        if self._runner and (self._presenter.series or workstation.snapshot.play):
            self.put_away()

    def _read(self) -> None:
        """Through the store's queue first, so that the last set and the ratings are in it."""

        def analyse(session: Session) -> None:
            if runner and runner is self._runner:
                job = partial(session_summary, self._presenter.store, runner.subject, session)
                self._worker.run("Counting movements", job, self._fill)

        if runner := self._runner:
            self._presenter.fetch(self, lambda: runner.session, analyse)

    def _fill(self, summary: SessionSummary) -> None:
        session = summary.session
        if not session.sets:
            return
        self.table.fill(rows := summary_rows(summary))
        heading = self.table.horizontalHeader().sizeHint().height()
        self.table.setFixedHeight(heading + ROW_HEIGHT * min(len(rows), MOST_ROWS) + 2)
        pain = f"{'⚠ High pain' if session.painful else 'Pain'}: {rating_text(session.pain)}"
        self.ratings.setText(f"{pain} · Effort: {rating_text(session.effort)}")
        set_kind(self.ratings, "bad" if session.painful else "chip")
        self._remarks.setText(f"{uncounted_text(session)} {HOW_COUNTED}".lstrip())
        self._simulated.setVisible(session.simulated)
        if self._board.finished:
            self._board.detail = patients_summary(summary)
        self.show()
