"""Fit the elbow's predictor, and show how well it does on movement that it has not seen."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QStackedWidget, QWidget

from brachia.calibration.calibration import PREDICTORS
from brachia.calibration.draft import Draft
from brachia.calibration.predictor_checks import fitted_values
from brachia.errors import DeviceError
from brachia.exercises.door_knob import DoorKnob, six_positions
from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import calibration_tour
from brachia.exercises.task import Task
from brachia.motion import Landmarks
from brachia.records.trials import Trial
from brachia.results.samples.replay import trial_landmarks
from brachia.signals.capabilities import Capability, shortfall
from brachia.ui.importing.source_button import Source, SourceButton
from brachia.ui.panels.calibration.editor import Editor
from brachia.ui.panels.calibration.swivel_results import SwivelResults
from brachia.ui.panels.game.board import Board
from brachia.ui.panels.game.view import GameView
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, card, choice, hint, label, named, row, spin
from brachia.ui.widgets.predictor_warning import PredictorWarning

Fit = Callable[[Draft, list[Landmarks], bool], Draft]

TOUR = (
    "Reach slowly over the whole region that the exercises use. Outside it the prediction comes "
    "from other people, and support is gentler."
)
UNFITTED = "No model is fitted yet. Until then, the prediction is what healthy adults do."
KNOB = "Learns how turning the hand recruits the elbow. Only the wrist offset needs it."
PLACES = {False: "Where the hand rests", True: "Kim's six positions"}
PATIENCE = 6.0  # s; a ball out of reach is simply passed over


class Swivel(QWidget):
    def __init__(self, presenter: Presenter, editor: Editor) -> None:
        super().__init__()
        self._presenter, self._workstation, self._editor = presenter, presenter.workstation, editor
        self._running: tuple[int, Fit] | None = None
        self.tour = button("Start the guided tour", presenter.guarded(self._start_tour), "primary")
        self.knob = button("Door-knob exercise", presenter.guarded(self._start_knob))
        self.places = named(choice(PLACES), "Hand positions")
        self.turns = named(spin(1, 10, 5, " × each way"), "Turns")
        self.end = button("End, and fit what there is", self._workstation.end)
        self.recorded = SourceButton(
            "From a recording", presenter, editor.worker, self._take(Draft.with_swivel)
        )
        self.recorded_knob = SourceButton(
            "From a recording", presenter, editor.worker, self._take(Draft.with_wrist_offset)
        )
        self.predictor = named(choice(picked=self._choose), "Predictor")
        self.fitted, self._warning = hint(), PredictorWarning()
        self.results = SwivelResults(presenter, editor)
        self._board = Board()
        self.game, self._pages = GameView(presenter, self._board), QStackedWidget()
        self._pages.addWidget(self.results)
        self._pages.addWidget(self.game)
        steps = card(
            label("1. Where the elbow goes", "heading"),
            hint(TOUR),
            row(self.tour, self.recorded),
            label("2. The wrist's share", "heading"),
            hint(KNOB),
            row((self.places, 1), self.turns),
            row(self.knob, self.recorded_knob),
            label("3. Predictor to use", "heading"),
            self.predictor,
            self.fitted,
            self._warning,
            None,
            self.end,
            width=400,
        )
        self.setLayout(row(steps, (self._pages, 1), spacing=12))
        editor.changed.connect(self._refresh)
        presenter.trial_ended.connect(self._ended)
        self._refresh()

    def _start_tour(self) -> None:
        calibration = self._workstation.calibration
        tour = calibration_tour(calibration.segments.reach, calibration.side)
        self._start(Reaching(tour, patience=PATIENCE), Draft.with_swivel)

    def _start_knob(self) -> None:
        arm = self._workstation.calibration
        positions = six_positions(arm.segments.reach, arm.side) if self.places.value else None
        self._start(DoorKnob(self.turns.value(), positions), Draft.with_wrist_offset)

    def _start(self, task: Task, fit: Fit) -> None:
        def started(trial: Trial) -> None:
            self._running = trial.id, fit
            self._refresh()

        if lacking := shortfall({Capability.JOINTS}, self._workstation.capabilities):
            raise DeviceError(f"This bench cannot {lacking}. Fit the model from recordings.")
        self._workstation.start_soon(task, started)

    def _ended(self, trial: Trial) -> None:
        if self._running and self._running[0] == trial.id:
            fit, store, self._running = self._running[1], self._presenter.store, None
            self._refresh()
            self._editor.work(
                "Fitting",
                lambda draft: fit(
                    draft, [trial_landmarks(store.recording(trial), True)], trial.simulated
                ),
            )

    def _take(self, fit: Fit) -> Callable[[list[Source]], None]:
        def take(sources: list[Source]) -> None:
            recordings = [source.landmarks for source in sources]
            simulated = any(source.simulated for source in sources)
            self._editor.work("Fitting", lambda draft: fit(draft, recordings, simulated))

        return take

    def _choose(self) -> None:
        draft = self._editor.draft
        changed = replace(draft.calibration, predictor=self.predictor.value)
        self._editor.push(replace(draft, calibration=changed, note="Predictor chosen."))

    def _refresh(self) -> None:
        calibration, running = self._editor.calibration, self._running is not None
        self._pages.setCurrentIndex(running)
        self.end.setVisible(running)
        for each in (self.tour, self.recorded):
            each.setEnabled(not running)
        for step in (self.knob, self.recorded_knob, self.places, self.turns):
            step.setEnabled(not running and calibration.swivel is not None)
        self.predictor.offer({name: PREDICTORS[name] for name in calibration.predictors})
        self.predictor.show_value(calibration.predictor_in_use)
        self.predictor.setEnabled(calibration.swivel is not None)
        self.fitted.setText(" ".join(fitted_values(calibration)) or UNFITTED)
        self._warning.check(calibration)
