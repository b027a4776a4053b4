"""The station as the panels see it: it is polled here, and its changes become signals."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from brachia.calibration import Calibration
from brachia.errors import BrachiaError
from brachia.records.subjects import Subject
from brachia.station.station import Station

FRAME = 25  # ms


class Desk(QObject):
    polled = Signal(object)  # each poll's News, fresh or not
    ticked = Signal()  # there is a new snapshot, or none any more
    subject_changed = Signal()  # or their calibration
    trial_ended = Signal(object, object)  # the Trial, and its last Play if that is known
    trials_changed = Signal()
    notes_changed = Signal()  # of a session, from Results
    told = Signal(str, bool)  # a message, and whether it is a problem
    panel_wanted = Signal(str)
    replay_wanted = Signal(object)  # a list of one Trial
    data_replaced = Signal()  # by a restore: nothing that was read before still holds
    closing = Signal()

    def __init__(self, station: Station) -> None:
        super().__init__()
        self.station, self.store = station, station.store
        self._timer = QTimer(self, interval=FRAME, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self.guarded(self._poll))
        self._timer.start()

    @property
    def on_simulators(self) -> bool:
        """Of the connected bench, or else of the one that Connect would start."""
        return (self.station.connected or self.station.choice).simulated

    def seats(self, subject_id: int) -> bool:
        """For work that was begun for a subject, who may have left the chair since."""
        return self.station.subject is not None and self.station.subject.id == subject_id

    def complain(self, message: str) -> None:
        self.told.emit(message, True)

    def tell(self, message: str) -> None:
        self.told.emit(message, False)

    def attempt(self, action: Callable[..., object], *arguments: Any) -> bool:
        """Whether it worked. If not, the window says why."""
        try:
            action(*arguments)
        except BrachiaError as error:
            self.complain(str(error))
            return False
        return True

    def guarded(self, action: Callable[[], object]) -> Callable[[], bool]:
        return lambda: self.attempt(action)

    def select(self, subject: Subject | None) -> None:
        """Also connects the bench, which only watches."""
        self.station.select(subject)
        self.subject_changed.emit()
        if subject and not self.station.bench:
            self.attempt(self.station.connect)
        self.ticked.emit()

    def save_calibration(self, calibration: Calibration) -> None:
        self.station.save_calibration(calibration)
        self.subject_changed.emit()

    def close(self) -> None:
        self._timer.stop()
        self.station.disconnect("The window was closed.")
        self.polled.emit(self.station.poll())  # a session notes its last trial
        self.closing.emit()

    def _poll(self) -> None:
        news = self.station.poll()
        for problem in news.problems:
            self.complain(problem)
        self.polled.emit(news)
        for trial, play in news.finished:
            self.trial_ended.emit(trial, play)
        if news.finished:
            self.trials_changed.emit()
        if news.fresh or news.problems:
            self.ticked.emit()
