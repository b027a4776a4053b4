"""Show an exercise's targets before it starts."""

from PySide6.QtWidgets import QWidget

from brachia.game.difficulty import USUAL
from brachia.game.exercises import place_targets
from brachia.game.targets import TargetSet
from brachia.ui.desk import Desk
from brachia.ui.panels.game.board import READY, Board
from brachia.ui.widgets.worker import Worker


class Preview(Worker):
    """It has the board only while its tab is in view and nothing is being played."""

    def __init__(self, desk: Desk, board: Board, tab: QWidget) -> None:
        super().__init__(desk.complain)
        self._desk, self._station, self._board, self._tab = desk, desk.station, board, tab

    def of(self, exercise: str | None, difficulty: float | None = None) -> None:
        self.cancel()
        if not self._wanted:
            return
        self._board.show(None, READY, "")
        if exercise:
            station, level = self._station, USUAL if difficulty is None else difficulty
            asked = (exercise, station.calibration, level, station.limits)
            self.run("Placing targets", lambda: place_targets(*asked), self._placed)

    @property
    def _wanted(self) -> bool:
        return self._tab.isVisible() and not (self._desk.series or self._station.trial)

    def _placed(self, targets: TargetSet) -> None:
        if self._wanted:
            self._board.show(targets, READY, targets.name)
