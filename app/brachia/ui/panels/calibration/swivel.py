"""Fit the elbow's predictor, and show how well it does on movement that it has not seen."""

from collections.abc import Callable
from dataclasses import replace
from math import degrees

import numpy as np
from PySide6.QtWidgets import QStackedWidget, QWidget

from brachia.calibration.calibration import PREDICTORS
from brachia.calibration.draft import Draft
from brachia.estimation.criterion import at_search_limit
from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import calibration_tour
from brachia.exercises.task import Task
from brachia.exercises.timed import door_knob
from brachia.motion import Landmarks
from brachia.records.trials import Trial
from brachia.results.replay import trial_landmarks
from brachia.ui.colours import GREEN, MEASURED, PREDICTED
from brachia.ui.importing.source_button import Source, SourceButton
from brachia.ui.panels.calibration.editor import Editor
from brachia.ui.panels.game.board import Board
from brachia.ui.panels.game.view import GameView
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, card, choice, hint, label, named, row
from brachia.ui.widgets.plots import Plot
from brachia.ui.widgets.table import Table

Fit = Callable[[Draft, list[Landmarks], bool], Draft]

TITLES = dict(PREDICTORS.items(), constant="A constant")
TOUR = (
    "Reach slowly over the whole region that the exercises use. Outside it the prediction comes "
    "from other people, and support is gentler."
)
UNFITTED = "No model is fitted yet. Until then, the prediction is what healthy adults do."
KNOB = "Optional: learns how turning the hand recruits the elbow."
OFF_THE_HEAD = " That is the edge of the search: no point near the head explains this elbow."
PATIENCE = 6.0  # s; a ball out of reach is simply passed over


class Swivel(QWidget):
    def __init__(self, presenter: Presenter, editor: Editor) -> None:
        super().__init__()
        self._presenter, self._workstation, self._editor = presenter, presenter.workstation, editor
        self._running: tuple[int, Fit] | None = None
        self.tour = button("Start the guided tour", presenter.guarded(self._start_tour), "primary")
        self.knob = button(
            "Door-knob exercise", presenter.guarded(lambda: self._start(door_knob(), _fit_offset))
        )
        self.end = button("End, and fit what there is", self._workstation.end)
        self.recorded = SourceButton(
            "From a recording", presenter, editor.worker, self._take(Draft.with_swivel)
        )
        self.recorded_knob = SourceButton(
            "From a recording", presenter, editor.worker, self._take(_fit_offset)
        )
        self.errors = Table(["Predictor", "Mean error on unseen movement"])
        self.errors.setFixedHeight(150)
        self.predictor = named(choice(picked=self._choose), "Predictor")
        self.offset = hint()
        self.plot = Plot("Swivel on movement kept out of the fit (°)", "Time (s)")
        self._lines = self.plot.lines(
            ["Measured", TITLES["personal"], TITLES["criterion"]], [MEASURED, PREDICTED, GREEN]
        )
        self._board = Board()
        self.game, self._pages = GameView(presenter, self._board), QStackedWidget()
        self._pages.addWidget(card(self.plot))
        self._pages.addWidget(self.game)
        steps = card(
            label("1. Where the elbow goes", "heading"),
            hint(TOUR),
            row(self.tour, self.recorded),
            self.errors,
            self.offset,
            label("2. The wrist's share", "heading"),
            hint(KNOB),
            row(self.knob, self.recorded_knob),
            label("3. Predictor to use", "heading"),
            self.predictor,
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

    def _start(self, task: Task, fit: Fit) -> None:
        def started(trial: Trial) -> None:
            self._running = trial.id, fit
            self._refresh()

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
        draft, running = self._editor.draft, self._running is not None
        calibration, mark = draft.calibration, " (simulated)" * draft.calibration.simulated
        self._pages.setCurrentIndex(running)
        self.end.setVisible(running)
        for each in (self.tour, self.recorded):
            each.setEnabled(not running)
        for each in (self.knob, self.recorded_knob):
            each.setEnabled(not running and calibration.swivel is not None)
        errors = calibration.swivel_errors
        self.errors.fill([[TITLES[name], f"{degrees(errors[name]):.1f}°{mark}"] for name in errors])
        self.predictor.offer({name: PREDICTORS[name] for name in calibration.predictors})
        self.predictor.show_value(calibration.predictor_in_use)
        self.predictor.setEnabled(calibration.swivel is not None)
        self.offset.setText(UNFITTED)
        if calibration.swivel:
            forward, up = (f"{1000 * metres:.0f} mm" for metres in calibration.swivel.head_offset)
            caveat = OFF_THE_HEAD * at_search_limit(calibration.swivel.head_offset)
            self.offset.setText(
                f"Kim's head point is {forward} forward of the chest, and {up} up.{caveat}"
            )
        held = draft.held_out
        series = (
            [held.measured, held.predicted["personal"], held.predicted["criterion"]] if held else []
        )
        for at, line in enumerate(self._lines):
            line.setData(*((held.time, np.degrees(series[at])) if held else ([], [])))
        self.plot.set_note(
            "" if held else "Take the tour, or use a recording, to see the fit here."
        )


def _fit_offset(draft: Draft, recordings: list[Landmarks], simulated: bool) -> Draft:
    return draft.with_wrist_offset(recordings[0], simulated)
