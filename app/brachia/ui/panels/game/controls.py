"""Pause, skip and end, for a session or a study, and what the screens say between trials."""

import time
from collections.abc import Callable
from functools import partial
from math import ceil
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from brachia.errors import StorageError
from brachia.exercises.titles import exercise_title
from brachia.phrases import joined, tr
from brachia.records.disk.disk_queue import STALLED_AFTER
from brachia.sessions.runner import Runner, RunnerState, RunnerView
from brachia.sessions.workstation import Events
from brachia.signals.play import Play
from brachia.ui.panels.game.board import Board, reaches_made
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, column, hint, label, row

Series = TypeVar("Series", bound=Runner)
NEARLY = 3  # s of rest left, from which the screen says to get ready


class RunnerControls(QWidget):
    changed = Signal()  # it began or ended

    def __init__(self, presenter: Presenter, board: Board, unit: str) -> None:
        """`unit` is what one of its trials is called."""
        super().__init__()
        self._presenter, self._board, self._unit = presenter, board, unit
        self.runner: Runner | None = None
        self._making = False
        self._last: Play | None = None  # as the latest trial ended
        self._longest_rest = 0.0  # s, of the present one
        self._title, self._position = label(kind="title"), hint()
        self.problem = label(kind="error", wrap=True)
        self.problem.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.problem.setMinimumHeight(3 * self.fontMetrics().lineSpacing())  # so nothing moves
        self.pause = button("Pause", presenter.guarded(self._pause_or_resume), "primary")
        self.skip = button("Skip", partial(self._have, Runner.skip))
        self.end = button("End early", partial(self._have, Runner.end))
        self.go = button("Go on now", partial(self._have, Runner.skip_rest))
        self.go.setToolTip("Cut this rest short")
        self.skip.setToolTip("Leave this exercise, and keep what was played of it")
        buttons = row((self.pause, 1), self.go, self.skip, self.end, spacing=5)
        self.setLayout(column(self._title, self._position, buttons, self.problem))
        self.hide()
        presenter.polled.connect(self._tick)
        presenter.winding_up.connect(self._wind_up)

    def start(self, make: Callable[[], Series], begun: Callable[[Series], object]) -> None:
        """Making a runner waits for the disk. One that took long begins paused."""
        presenter, asked = self._presenter, time.monotonic()
        if self._making or presenter.series:
            return
        if trouble := presenter.store.queue.trouble:
            raise StorageError(trouble)

        def made(runner: Series) -> None:
            self._making = False
            if presenter.series or not presenter.seats(runner.subject.id):
                runner.end()
                return
            if time.monotonic() - asked > STALLED_AFTER:
                runner.pause()
            begun(runner)
            self._run(runner)

        def failed(why: str) -> None:
            self._making = False
            presenter.complain(why)

        self._making = True
        presenter.submit(self, make, made, failed)

    def _run(self, runner: Runner) -> None:
        self.runner, self._presenter.series, self._last = runner, True, None
        self._board.show(None, "", "")
        self._board.pause_or_resume = self._pause_or_resume
        self._show(runner.view)
        self.show()
        self.changed.emit()

    def _have(self, action: Callable[[Runner], None]) -> None:
        if self.runner:
            self._presenter.attempt(action, self.runner)

    def _wind_up(self) -> None:
        self._have(Runner.end)
        self._tick(Events())

    def _pause_or_resume(self) -> None:
        if runner := self.runner:
            held = runner.view.status in (RunnerState.PAUSED, RunnerState.HALTED)
            (runner.resume if held else runner.pause)()

    def _tick(self, events: Events) -> None:
        if runner := self.runner:
            runner.tick(events)
            if events.finished:
                self._last, self._longest_rest = events.finished[-1][1], 0.0
            self._show(view := runner.view)
            if view.status is RunnerState.FINISHED:
                self.runner, self._presenter.series = None, False
                self._board.pause_or_resume, self._board.finished = None, True
                self.hide()
                self.changed.emit()

    def _show(self, view: RunnerView) -> None:
        board, play = self._board, self._presenter.workstation.snapshot.play
        self._title.setText(view.exercise)
        self._position.setText(f"{self._unit} {min(view.done + 1, view.total)} of {view.total}")
        self.problem.setText(view.problem)
        board.problem = view.problem
        board.held = view.status in (RunnerState.PAUSED, RunnerState.HALTED)
        self.pause.setText("Resume" if board.held else "Pause")
        self.go.setEnabled(view.status is RunnerState.RESTING)
        board.score, board.progress = view.score - (play.score if play else 0), view.progress
        board.headline, board.detail = _words(view, self._last)
        self._longest_rest = max(self._longest_rest, view.rest_left)
        resting = view.status is RunnerState.RESTING and self._last and view.rest_left > 0
        board.rest = view.rest_left / self._longest_rest if resting else None


def _words(view: RunnerView, last: Play | None) -> tuple[str, str]:
    following = tr("Next: {exercise}", exercise=exercise_title(view.exercise))
    if view.status is RunnerState.FINISHED:
        return tr("Finished. Well done!"), tr("You collected %n star(s)", "", view.score)
    if view.status in (RunnerState.PAUSED, RunnerState.HALTED):
        return tr("Paused"), tr("Rest your arm")
    if view.status is RunnerState.RESTING and view.rest_left > NEARLY:
        made = reaches_made(last) if last and last.outcomes else ""
        return tr("Rest  {seconds}", seconds=ceil(view.rest_left)), joined("  ·  ", made, following)
    if view.status is RunnerState.RESTING and view.rest_left == 0:
        return tr("Keep your arm still"), following
    return tr("Get ready"), following
