"""Asks the therapist whether to go on, once pain is rated high."""

from PySide6.QtWidgets import QWidget

from brachia.sessions.therapy import SessionRunner
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, column, holder, label, row

HELD = "Difficulty will not rise while pain is high."
HELD_SINCE = "Pain was high last time. Difficulty will not rise until you rate it lower."


class PainQuestion(QWidget):
    """It takes no room while pain is low."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self._runner: SessionRunner | None = None
        self._words = label(kind="bad", wrap=True)
        end = button("End the session", self._end, "primary")
        self._answers = holder(row(end, button("Go on", self._go_on), None))
        self.setLayout(column(self._words, self._answers, spacing=4))
        self.hide()

    def follow(self, runner: SessionRunner | None) -> None:
        self._runner = runner
        self.setVisible(bool(runner and runner.holds_difficulty))
        if runner:
            self._answers.setVisible(runner.asks_to_go_on)
            question = f"⚠ Pain is {runner.pain} of 10, so the session is paused. Go on?"
            held = HELD_SINCE if runner.pain is None else HELD
            self._words.setText(question if runner.asks_to_go_on else held)

    def _go_on(self) -> None:
        if self._runner:
            self._presenter.attempt(self._runner.go_on)

    def _end(self) -> None:
        if self._runner:
            self._presenter.attempt(self._runner.end)
