"""Closing the window: the power goes off first, and questions come afterwards."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from brachia.ui.desk import Desk
from brachia.ui.widgets import label
from brachia.ui.widgets.dialog import Dialog

ASKED = "The window's close button was pressed."
AT_WORK = (
    "The robot is stopped and has no power, and what was played is kept. Closing ends any session "
    "or study that is under way."
)
UNSTORED = (
    "Some records are not stored yet. If another program has the database open, close it; if the "
    "disk is full, free some space. Closing now keeps every recording, but loses the scores, "
    "notes and settings that are waiting."
)


class Closing(QObject):
    def __init__(self, desk: Desk, window: QWidget) -> None:
        super().__init__(window)
        self._desk, self._window = desk, window
        self._question: Dialog | None = None
        self._may_end = self._may_lose = False
        desk.ticked.connect(self._withdraw)

    def allowed(self) -> bool:
        """Whether the window may close now. If not, it is asking."""
        desk, station = self._desk, self._desk.station
        running = station.trial_log.starting or (station.trial and not station.trial_log.storing)
        if (station.may_have_power or running or desk.series) and not self._may_end:
            station.stop(ASKED)
            self._ask(AT_WORK, "Close Brachia", self._end)
            return False
        if self._question and not self._may_end:  # a double click is no answer
            self._question.raise_()
            return False
        self._may_end = False
        if desk.wind_up() or self._may_lose:
            return True
        self._ask(UNSTORED, "Close anyway", self.force)
        return False

    def force(self) -> None:
        """Close with no question."""
        self._may_lose = True
        self._end()

    def _withdraw(self) -> None:
        """Reset and Enable are an answer too."""
        station = self._desk.station
        if self._question and station.may_have_power and not station.stop_reason:
            self._question.reject()

    def _end(self) -> None:
        self._may_end = True
        self._window.close()

    def _ask(self, words: str, verb: str, answer: Callable[[], None]) -> None:
        if self._question:
            self._question.raise_()
            return
        self._question = question = Dialog(self._window, "Close Brachia?", verb, lambda: None)
        question.dismiss.setText("Keep it open")
        question.dismiss.setDefault(True)

        def answered(accepted: int) -> None:
            self._question = None
            if accepted:
                answer()

        question.finished.connect(answered)
        question.show_with(label(words, wrap=True))
        question.dismiss.setFocus()
