"""Pause, skip and end, for a session or a study, and what the screens say between trials."""

import time
from collections.abc import Callable
from functools import partial
from math import ceil
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from brachia.errors import StorageError
from brachia.game.task import Play
from brachia.records.disk_queue import STALLED_AFTER
from brachia.station.runners.runner import Runner, RunnerView, Status
from brachia.station.station import News
from brachia.ui.desk import Desk
from brachia.ui.panels.game.board import Board
from brachia.ui.widgets import button, column, hint, label, row

Series = TypeVar("Series", bound=Runner)
NEARLY = 3  # s of rest left, from which the screen says to get ready


class RunnerControls(QWidget):
    changed = Signal()  # it began or ended

    def __init__(self, desk: Desk, board: Board, unit: str) -> None:
        """`unit` is what one of its trials is called."""
        super().__init__()
        self._desk, self._board, self._unit = desk, board, unit
        self.runner: Runner | None = None
        self._making = False
        self._last: Play | None = None  # as the latest trial ended
        self._longest_rest = 0.0  # s, of the present one
        self._title, self._position = label(kind="title"), hint()
        self.problem = label(kind="error", wrap=True)
        self.problem.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.problem.setMinimumHeight(3 * self.fontMetrics().lineSpacing())  # so nothing moves
        self.pause = button("Pause", desk.guarded(self._pause_or_resume), "primary")
        self.skip = button("Skip", partial(self._have, Runner.skip))
        self.end = button("End early", partial(self._have, Runner.end))
        self.go = button("Go on now", partial(self._have, Runner.skip_rest))
        self.go.setToolTip("Cut this rest short")
        self.skip.setToolTip("Leave this exercise, and keep what was played of it")
        buttons = row((self.pause, 1), self.go, self.skip, self.end, spacing=5)
        self.setLayout(column(self._title, self._position, buttons, self.problem))
        self.hide()
        desk.polled.connect(self._tick)
        desk.winding_up.connect(self._wind_up)

    def start(self, make: Callable[[], Series], begun: Callable[[Series], object]) -> None:
        """Making a runner waits for the disk. One that took long begins paused."""
        desk, asked = self._desk, time.monotonic()
        if self._making or desk.series:
            return
        if trouble := desk.store.queue.trouble:
            raise StorageError(trouble)

        def made(runner: Series) -> None:
            self._making = False
            if desk.series or not desk.seats(runner.subject.id):
                runner.end()
                return
            if time.monotonic() - asked > STALLED_AFTER:
                runner.pause()
            begun(runner)
            self._run(runner)

        def failed(why: str) -> None:
            self._making = False
            desk.complain(why)

        self._making = True
        desk.submit(self, make, made, failed)

    def _run(self, runner: Runner) -> None:
        self.runner, self._desk.series, self._last = runner, True, None
        self._board.show(None, "", "")
        self._show(runner.view)
        self.show()
        self.changed.emit()

    def _have(self, action: Callable[[Runner], None]) -> None:
        if self.runner:
            self._desk.attempt(action, self.runner)

    def _wind_up(self) -> None:
        self._have(Runner.end)
        self._tick(News())

    def _pause_or_resume(self) -> None:
        if runner := self.runner:
            held = runner.view.status in (Status.PAUSED, Status.HALTED)
            (runner.resume if held else runner.pause)()

    def _tick(self, news: News) -> None:
        if runner := self.runner:
            runner.tick(news)
            if news.finished:
                self._last, self._longest_rest = news.finished[-1][1], 0.0
            self._show(view := runner.view)
            if view.status is Status.FINISHED:
                self.runner, self._desk.series = None, False
                self.hide()
                self.changed.emit()

    def _show(self, view: RunnerView) -> None:
        board, play = self._board, self._desk.station.snapshot.play
        self._title.setText(view.exercise)
        self._position.setText(f"{self._unit} {min(view.done + 1, view.total)} of {view.total}")
        self.problem.setText(view.problem)
        self.pause.setText("Resume" if view.status in (Status.PAUSED, Status.HALTED) else "Pause")
        self.go.setEnabled(view.status is Status.RESTING)
        board.score, board.progress = view.score - (play.score if play else 0), view.progress
        board.headline, board.detail = _words(view, self._last)
        self._longest_rest = max(self._longest_rest, view.rest_left)
        resting = view.status is Status.RESTING and self._last and view.rest_left > 0
        board.rest = view.rest_left / self._longest_rest if resting else None


def _words(view: RunnerView, last: Play | None) -> tuple[str, str]:
    following = f"Next: {view.exercise}"
    if view.status is Status.FINISHED:
        return "Finished. Well done!", f"You collected {view.score} stars"
    if view.status in (Status.PAUSED, Status.HALTED):
        return "Paused", "Rest your arm"
    if view.status is Status.RESTING and view.rest_left > NEARLY:
        made = f"You made {last.reached} of {len(last.outcomes)} reaches.  " if last else ""
        return f"Rest  {ceil(view.rest_left)}", made + following
    if view.status is Status.RESTING and view.rest_left == 0:
        return "Keep your arm still", following
    return "Get ready", following
