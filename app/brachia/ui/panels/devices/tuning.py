"""Tune force feedback to the connected machine, and show what was found."""

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from brachia.controllers.feedback_tuning import margins
from brachia.errors import DeviceError
from brachia.estimation.machine import DURATION, JOINTS
from brachia.sessions.stored_tuning import Tuned
from brachia.sessions.tuner import Tuner, identified
from brachia.sessions.workstation import Events
from brachia.ui.panels.game.hold_button import HoldButton
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, card, hint, label, row
from brachia.ui.widgets.table import Table
from brachia.ui.widgets.worker import Worker

WHY = (
    "Force feedback works without tuning. Tuning measures this machine's friction, inertia and "
    "lag, so that the motors can make up most of the friction too."
)
HOW = (
    "Zero the cuffs, bend the elbow to about a right angle, and press Enable. Leave the cuffs "
    "empty, or strap in someone who can hold their arm up at ease. While you hold the button, the "
    f"robot rocks the shoulder and the elbow by a few degrees, for {DURATION:.0f} s in all. "
    "No trial is stored."
)
MARGIN = (
    "The margin is how many times the gain could rise before it rang. It is an estimate, with "
    "assumed straps and no friction. Under 1, it is friction and the guard that keep it quiet."
)
HEADINGS = ["Joint", "Inertia", "Friction", "Made up", "Damping", "Made up", "Unexplained"]


class TuningTab(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self.tuner = presenter, Tuner(presenter.workstation)
        self._shown: object = None
        self.start = button("Start tuning", presenter.guarded(self._start), "primary")
        self.cancel = button("Give up", self._cancel)
        self.hold, self.progress = HoldButton(presenter), QProgressBar()
        self.hold.setText("Hold to run")
        self.progress.setTextVisible(False)
        self.worker, self._remark = Worker(presenter.complain), label(wrap=True)
        self.status, self.summary = label("", "heading", wrap=True), label(wrap=True)
        self.table, self._note = Table(HEADINGS), hint(MARGIN)
        self.table.setFixedHeight(160)
        self.save = button("Save for this machine", presenter.guarded(self._save), "primary")
        self.forget = button("Forget the tuning", presenter.guarded(self._forget))
        controls = self.start, self.hold, self.progress, self.cancel, self.worker
        steps = card(hint(WHY), hint(HOW), *controls, self._remark, None, width=380)
        actions = row(self.save, self.forget, None)
        result = card(self.status, self.table, self.summary, self._note, actions, None)
        self.setLayout(row(steps, (result, 1), spacing=12))
        presenter.polled.connect(self._follow)
        presenter.ticked.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.tuner.running:
            self.tuner.cancel()
            self._presenter.tell("The tuning was given up, as its page was left.")

    def _start(self) -> None:
        self.tuner.start()
        self._refresh()

    def _cancel(self) -> None:
        self.tuner.cancel()
        self._refresh()

    def _follow(self, events: Events) -> None:
        try:
            if readings := self.tuner.follow(events):
                self.worker.run("Fitting", lambda: identified(readings), self.tuner.keep)
        except DeviceError as error:
            self._presenter.complain(str(error))

    def _save(self) -> None:
        self.tuner.save()
        self._presenter.tell("The tuning is saved. Force feedback uses it from the next trial.")
        self._refresh()

    def _forget(self) -> None:
        self.tuner.forget()
        self._presenter.tell("Force feedback is untuned again on this machine.")
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        tuner, workstation = self.tuner, self._presenter.workstation
        found, saved, obstacle = tuner.found, tuner.saved, tuner.obstacle
        self.start.setVisible(not tuner.running)
        self.start.setEnabled(not (obstacle or self.worker.busy))
        for each in (self.cancel, self.progress):
            each.setVisible(tuner.running)
        self.hold.setVisible(tuner.running and workstation.snapshot.hold_to_run)
        self.progress.setValue(round(100 * tuner.progress))
        self._remark.setText(obstacle)
        self.save.setVisible(found is not None)
        self.forget.setVisible(saved is not None)
        machine = "This simulated machine" if workstation.simulated else "This machine"
        self.status.setText(
            f"{machine} was measured. Not saved yet." if found
            else f"{machine} was tuned on {saved.day}." if saved
            else f"{machine} is not tuned." if workstation.connected
            else "No machine is connected."
        )  # fmt: skip
        tuned = found or saved
        for part in (self.table, self.summary, self._note):
            part.setVisible(tuned is not None)
        if tuned and tuned != self._shown:
            self._show(tuned)

    def _show(self, tuned: Tuned) -> None:
        self._shown, fit, tuning = tuned, tuned.fit, tuned.tuning
        self.table.fill(
            [
                [
                    *(name, f"{fit.inertia[at]:.2f} kg·m²"),
                    *(f"{each.friction[at]:.2f} N·m" for each in (fit, tuning)),
                    *(f"{each.damping[at]:.2f} N·m·s" for each in (fit, tuning)),
                    f"{fit.unexplained[at]:.0%}",
                ]
                for at, name in enumerate(JOINTS)
            ]
        )
        usual, stiff = margins(fit, tuning)
        self.summary.setText(
            f"The motors lag by {1000 * fit.lag:.0f} ms. The gain is {tuning.scale:.0%} of the "
            f"untuned one.\nMargin of stability: {usual:.1f} with a usual wearer, and {stiff:.1f} "
            "with one five times as stiff."
        )
