"""A button that fetches recorded movement: from a landmark CSV, marker files or stored trials."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton, QTableView

from brachia.motion import Landmarks
from brachia.motion.landmark_csv import read_either_side
from brachia.records import Recording
from brachia.records.trials import Trial
from brachia.results.samples.replay import trial_landmarks
from brachia.ui.importing import import_recordings
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import card
from brachia.ui.widgets.dialog import Dialog
from brachia.ui.widgets.files import ask_open_many
from brachia.ui.widgets.table import Table
from brachia.ui.widgets.worker import Worker


@dataclass(frozen=True, eq=False)
class Source:
    title: str
    landmarks: Landmarks
    simulated: bool = False
    recording: Recording | None = None  # of a stored trial


class SourceButton(QPushButton):
    """What was asked for one subject is never handed over once another is in the chair."""

    def __init__(
        self,
        text: str,
        presenter: Presenter,
        worker: Worker,
        done: Callable[[list[Source]], object],
    ) -> None:
        super().__init__(f"{text}  ▾")
        self._presenter, self._worker, self._done = presenter, worker, done
        self.choices = QMenu(self)
        self.choices.addAction("Landmark CSV…", presenter.guarded(self._open_csv))
        self.choices.addAction("Import marker files…", presenter.guarded(self._import))
        self.choices.addAction("Stored trials…", presenter.guarded(self._pick_trials))
        self.clicked.connect(lambda: self.choices.popup(self.mapToGlobal(self.rect().bottomLeft())))

    def load(self, trials: Sequence[Trial]) -> None:
        def read(trial: Trial) -> Source:
            recording = self._presenter.store.recording(trial)
            title = trial.title
            return Source(title, trial_landmarks(recording), trial.simulated, recording)

        if trials:
            self._read(lambda: [read(trial) for trial in trials])

    def _read(self, job: Callable[[], list[Source]]) -> None:
        whose = self._presenter.workstation.chosen_subject().id

        def done(sources: list[Source]) -> None:
            if self._presenter.seats(whose):
                self._done(sources)

        self._worker.run("Reading", job, done)

    def _open_csv(self) -> None:
        side = self._presenter.workstation.calibration.side
        if paths := ask_open_many(self, "Open landmarks", "Landmark CSV (*.csv *.txt *.tsv)"):
            arms = ((path.name, read_either_side(path, side)) for path in paths)
            self._read(lambda: [Source(name, arm, arm.simulated) for name, arm in arms])

    def _import(self) -> None:
        import_recordings(self._presenter, self, self.load)

    def _pick_trials(self) -> None:
        presenter = self._presenter
        presenter.fetch(
            self,
            partial(presenter.store.trials, presenter.workstation.chosen_subject()),
            self._offer,
        )

    def _offer(self, trials: list[Trial]) -> None:
        if not trials:
            self._presenter.complain(
                "This subject has no trials yet. Play a game, or import a recording."
            )
            return
        table = Table(Trial.HEADINGS, Trial.cells)
        table.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        table.fill(trials[::-1], lambda trial: True)
        dialog = Dialog(self, "Choose trials", "Open", lambda: self.load(table.chosen))
        table.activated.connect(dialog.confirm.click)
        self._presenter.subject_changed.connect(dialog.reject)
        dialog.show_with((card(table, margin=4), 1), width=900)
