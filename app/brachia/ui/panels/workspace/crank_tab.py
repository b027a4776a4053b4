"""Can this arm turn that crank, and how did it? The model and a trial, free and braced."""

from collections.abc import Callable
from functools import partial
from math import degrees, isfinite

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from brachia.kinematics.nine_joint import ELBOW
from brachia.records.trials import Trial
from brachia.results.workspace_answer import Answer
from brachia.results.workspace_crank import (
    CrankResult,
    CrankTrial,
    crank_result,
    describe_crank,
    stored_crank_trial,
)
from brachia.ui.panels.workspace.crank_form import CrankForm
from brachia.ui.panels.workspace.crank_plots import CrankPlots
from brachia.ui.panels.workspace.crank_scene import posed_scene, still_scene
from brachia.ui.panels.workspace.explorer import Explorer, Tab
from brachia.ui.scene.camera import Camera
from brachia.ui.scene.shapes import Scene
from brachia.ui.scene.view import SceneView
from brachia.ui.widgets import card, column, hint, label, named, row
from brachia.workspace.crank import STEPS, CrankCheck

AROUND_CRANK = Camera((0.12, 0.25, -0.18), 0.58, 125, 14)


class TrialReader:
    """Reads a trial once. Until then, and if that fails, nothing is `found`."""

    def __init__(self, explorer: Explorer, done: Callable[[CrankTrial], None]) -> None:
        self._explorer, self._worker, self._done = explorer, explorer.new_worker(), done
        self._number: int | None = None
        self.found: CrankTrial | None = None

    def read(self, trial: Trial | None) -> None:
        if (number := trial.id if trial else None) == self._number:
            return
        self._worker.cancel()
        self._number, self.found = number, None
        if trial and (question := self._explorer.question):
            store = self._explorer.presenter.store
            job = partial(stored_crank_trial, store, trial, question.active)
            self._worker.run("Reading", job, self._take, cancellable=False)

    def _take(self, found: CrankTrial) -> None:
        self.found = found
        self._done(found)


class CrankTab(Tab):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__(explorer)
        self.results: list[CrankResult] = []  # empty unless they answer what is asked now
        self._worker, self._trials = explorer.new_worker(), dict[int, Trial]()
        self._first = TrialReader(explorer, self._adopt)
        self._second = TrialReader(explorer, lambda found: self._check_again())
        self._scene: Scene = {}
        self.form, self.view, self.paths = CrankForm(), SceneView(), CrankPlots()
        self.form.changed.connect(self._check_again)
        self.form.brace_picked.connect(self._brace)
        self._verdict, self._remarks, self._angle = label(kind="title"), hint(), label()
        self._angle.setMinimumWidth(34)
        self._turn = named(QSlider(Qt.Orientation.Horizontal), "Crank angle")
        self._turn.setRange(0, STEPS - 1)
        self._turn.valueChanged.connect(self._pose)
        turning = row(label("Crank angle"), (self._turn, 1), self._angle)
        solid = card(column(self._verdict, self._remarks, spacing=2), (self.view, 1), turning)
        below = row((solid, 1), (card((self.paths, 1), margin=8), 1), spacing=10)
        self.setLayout(column(card(self.form, margin=8), (below, 1), spacing=8))
        explorer.asked.connect(self._outdate)
        explorer.palms_read.connect(self._forget_trial)
        self._clear()

    @property
    def simulated(self) -> bool:
        """Whether the calibration is, or a trial that is shown."""
        question = self.explorer.question
        trial = any(each.trial and each.trial.simulated for each in self.results)
        return trial or bool(question and question.case.simulated)

    def offer_trials(self, trials: dict[int, Trial], titles: dict[int | None, str]) -> None:
        self._trials = trials
        self.form.braced_trial.offer(titles)

    def present(self, answer: Answer | None) -> None:
        if answer is None:
            self._clear()
        elif not answer.rough and (question := answer.question) is self.explorer.question:
            self.form.fit_to(question)
            both = self.form.both
            second = None if question.case.published else self.form.braced_trial.value
            self._first.read(self.explorer.trial)
            self._second.read(self._trials.get(second) if both and second else None)
            asked = [(question, self._first.found)]
            asked += [(question.with_brace(True), self._second.found)] * both
            crank = self.form.crank
            self._worker.run(
                "Turning the crank",
                lambda: [crank_result(each, crank, trial) for each, trial in asked],
                self._show,
                cancellable=False,
            )

    def _adopt(self, trial: CrankTrial) -> None:
        if trial.crank:
            self.form.show_crank(trial.crank)
        self._check_again()

    def _brace(self, worn: bool) -> None:
        if (question := self.explorer.question) and question.braced != worn:
            self.explorer.ask(question.with_brace(worn))
        else:
            self._check_again()

    def _outdate(self) -> None:
        """The picture stays until the next is ready, but is no longer one to save."""
        self._worker.cancel()
        self.results = []

    def _forget_trial(self) -> None:
        """Choosing another arm reads the trials again, since its lengths place their palms."""
        self._outdate()
        for reader in (self._first, self._second):
            reader.read(None)

    def _check_again(self) -> None:
        self._outdate()
        self.renew()

    def _clear(self) -> None:
        self._forget_trial()
        self._verdict.setText("One moment")
        self._remarks.clear()
        self.view.draw({})
        self.paths.present([], "", False)

    def _show(self, results: list[CrankResult]) -> None:
        question, check = self.explorer.question, results[0].check
        assert question is not None
        self.results = results
        self._verdict.setText(_verdict(results))
        self._remarks.setText("\n".join(_remarks(each, len(results) > 1) for each in results))
        title = " · ".join(
            ["LIMITS CHANGED"] * bool(question.tried) + describe_crank(check.crank).splitlines()
        )
        self.paths.present(results, title, self.simulated)
        self._scene = still_scene(results)
        self.view.set_home(AROUND_CRANK, check.arm.side)
        if check.share and not check.feasible[self._turn.value()]:
            self._turn.setValue(int(check.feasible.argmax()))
        self._pose()

    def _pose(self) -> None:
        if self.results:
            step = self._turn.value()
            turn = self.results[0].check.turns[step]
            self._angle.setText(f"{degrees(turn):.0f}°")
            self.paths.point_at(turn)
            self.view.draw(self._scene | posed_scene(self.results, step))


def _verdict(results: list[CrankResult]) -> str:
    if len(results) == 1:
        return f"{100 * results[0].check.share:.0f} % of the turn is feasible"
    shares = (f"{100 * each.check.share:.0f} % {each.name.lower()}" for each in results)
    return f"Feasible: {', '.join(shares)}"


def _remarks(result: CrankResult, named: bool) -> str:
    said = [f"{result.name}:"] * named + [_describe(result.check)]
    if result.measured and result.measured.share:
        said.append(f"The trial held {100 * result.measured.share:.0f} %.")
    if isfinite(difference := result.differences()[ELBOW]):
        said.append(f"Its elbow is {degrees(difference):.0f}° RMS from the model's.")
    if result.trial and result.trial.crank is None:
        said.append("The trial's palms make no circle.")
    return " ".join(said + result.cautions())


def _describe(check: CrankCheck) -> str:
    arcs = [f"{degrees(first):.0f}° to {round(degrees(last)) % 360}°" for first, last in check.arcs]
    gripped = check.crank.forearm is not None
    if check.share == 1:
        text = "Feasible all the way round."
    elif arcs:
        text = f"The thick arc{'s' * (len(arcs) > 1)}: {', '.join(arcs)}."
    else:
        text = f"The palm cannot hold the handle anywhere{' with this grip' * gripped}."
    if (changes := int(check.restarts.sum()) - len(arcs)) > 0:
        text += f" The posture must change {'once' if changes == 1 else f'{changes} times'}."
    return text + " The handle passes through the body." * bool(check.in_body.any())
