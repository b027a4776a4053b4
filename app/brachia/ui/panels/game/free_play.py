"""Play one exercise, with one kind of help."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from brachia.controllers.guidance import Mode
from brachia.exercises.catalogue import exercises, make_task, place_targets
from brachia.exercises.targets import TargetSet
from brachia.exercises.task import Play
from brachia.records.plan import LEADING, USUAL_SPEED
from brachia.records.trials import Trial
from brachia.sessions.workstation import Events
from brachia.ui.panels.game.board import READY, Board, Steering
from brachia.ui.panels.game.modes import MODES, mode_choice, offer_modes, speed_spin
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, choice, column, form, hint, row, spin
from brachia.ui.widgets.worker import Worker

PLAYERS = {False: "The simulated person", True: "Me, by mouse and keys"}
STEERING = (
    "Point with the mouse or the arrow keys. The wheel, or Page Up and Page Down, move the hand "
    "off the targets' plane."
)
STEERED_PATIENCE = 30.0  # s


class FreePlay(QWidget):
    def __init__(self, presenter: Presenter, board: Board, view: QWidget) -> None:
        super().__init__()
        self._presenter, self._workstation, self._board, self._view = (
            presenter,
            presenter.workstation,
            board,
            view,
        )
        self._targets: TargetSet | None = None
        self._trial: Trial | None = None
        self.exercise = choice(exercises().keys(), self._place)
        self.mode, self.player = mode_choice(self._refresh), choice(PLAYERS, self._refresh)
        self.rounds, self.speed = spin(1, 20, 1), speed_spin(USUAL_SPEED)
        self._played = 0  # the number of the last trial that was completed here
        self.difficulty = spin(0, 100, 50, " %", step=10)
        self.difficulty.valueChanged.connect(self._place)
        self._form = form(
            {"Exercise": self.exercise, "Help": self.mode, "Robot's speed": self.speed}
            | {"Rounds": self.rounds, "Difficulty": self.difficulty, "Played by": self.player}
        )
        self._about, self._worker = hint(), Worker(self._unplaced)
        self.start = button("Start", presenter.guarded(self._start), "primary")
        self.end = button("End", self._workstation.end)
        self.setLayout(
            column(self._form, self._about, row(self.start, self.end), self._worker, None)
        )
        presenter.subject_changed.connect(self._place)
        presenter.ticked.connect(self._refresh)
        presenter.trial_ended.connect(self._ended)
        presenter.polled.connect(self._confirm)

    def showEvent(self, event: QShowEvent) -> None:
        self._place()

    def _place(self) -> None:
        self._targets = None
        self._refresh()
        if self.isVisible():
            workstation, difficulty = self._workstation, self.difficulty.value() / 100
            asked = (self.exercise.value, workstation.calibration, difficulty, workstation.limits)
            self._worker.run("Placing targets", lambda: place_targets(*asked), self._placed)

    def _placed(self, targets: TargetSet) -> None:
        if not self._worker.busy:
            self._targets = targets
            if self.isVisible() and not self._workstation.trial:
                self._board.show(targets, READY, targets.name)
            self._refresh()

    def _unplaced(self, why: str) -> None:
        self._board.show(None, "", "")
        self._presenter.complain(why)

    def _refresh(self) -> None:
        workstation = self._workstation
        idle, simulated = (
            not (workstation.trial or workstation.trial_log.starting),
            self._presenter.on_simulators,
        )
        offer_modes(self.mode, workstation)
        for each in (
            self.exercise,
            self.mode,
            self.speed,
            self.rounds,
            self.difficulty,
            self.player,
        ):
            each.setEnabled(idle)
        self._form.setRowVisible(self.speed, self.mode.value in LEADING)
        self._form.setRowVisible(self.player, simulated)
        self.start.setEnabled(idle and self._targets is not None)
        self.end.setEnabled(self._trial is not None)
        about = [exercises()[self.exercise.value].description, MODES[self.mode.value][1]]
        self._about.setText(STEERING if simulated and self.player.value else " ".join(about))

    def _start(self) -> None:
        if (targets := self._targets) is None:
            return
        workstation, mode = self._workstation, Mode(self.mode.value)
        steered = self.player.value and workstation.simulated_wearer is not None
        speed, spare = self.speed.value() / 1000, STEERED_PATIENCE * steered
        task = make_task(targets, self.rounds.value(), mode, speed, spare)

        def started(trial: Trial) -> None:
            self._trial = trial
            self._board.show(targets, "", "")
            if steered:
                self._board.steering = Steering(targets)
                workstation.cue(self._board.steering.nudged(0, 0, 0))

        workstation.start_soon(
            task, started, mode, speed=speed, notes={"targets": targets.describe()}
        )
        self._view.setFocus()
        self._refresh()

    def _ended(self, trial: Trial, play: Play | None) -> None:
        if self._trial and trial.id == self._trial.id:
            self._trial = None
            done = trial.status == "complete"
            reaches = f"{play.reached} of {play.reached + play.missed} reaches made" if play else ""
            self._board.show(self._targets, "Well done" if done else "Ended", reaches)
            self._board.score, self._board.progress = play.score if play else 0, float(done)
            self._played = trial.id if done else 0

    def _confirm(self, events: Events) -> None:
        if any(trial.id == self._played for trial in events.stored):
            self._presenter.tell(f"Trial {self._played} is stored. Its figures are in Results.")
