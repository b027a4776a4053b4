"""Run a therapy session from a plan, and note how it went."""

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from brachia.game.plan import Plan, Step, first_plan
from brachia.records.sessions import Sessions
from brachia.station.runners.session import SessionRunner, prepare_session
from brachia.ui.desk import Desk
from brachia.ui.panels.game.board import Board
from brachia.ui.panels.game.controls import RunnerControls
from brachia.ui.panels.game.modes import MODES
from brachia.ui.panels.game.plan_dialog import PlanDialog, per_cent, share, success_spin
from brachia.ui.panels.game.preview import Preview
from brachia.ui.widgets import OptionalSpin, button, choice, column, form, holder, named, row, spin
from brachia.ui.widgets.table import Table
from brachia.ui.widgets.worker import Worker

LAST_TIME = ""  # no saved plan has this name
TYPING_PAUSE = 600  # ms


class SessionTab(QWidget):
    def __init__(self, desk: Desk, board: Board) -> None:
        super().__init__()
        self._desk, self._station, self._sessions = desk, desk.station, Sessions(desk.store)
        self._plans: dict[str, Plan] = {}
        self._noted: SessionRunner | None = None  # the running session, or the one just ended
        self.plan = named(choice(picked=self._pick_plan), "Plan")
        self.steps = Table(["Exercise", "Sets", "Help"], _cells)
        self.start = button("", desk.guarded(self._start), "primary")
        self.delete = button("Delete", desk.guarded(self._delete))
        self.worker, self.controls = Worker(desk.complain), RunnerControls(desk, board, "Set")
        self._preview = Preview(desk, board, self)
        self.difficulty = named(spin(0, 100, 50, " %", 5), "Difficulty")
        self.success = success_spin(None)
        self.difficulty.valueChanged.connect(self._override)
        self.success.valueChanged.connect(self._aim)
        self.pain, self.effort = (
            OptionalSpin(0, 10, None, "Not asked", " of 10") for _ in range(2)
        )
        self.notes = QPlainTextEdit(placeholderText="Notes on this session", tabChangesFocus=True)
        self._saver = QTimer(self, singleShot=True, interval=TYPING_PAUSE)
        self._saver.timeout.connect(desk.guarded(self._save_notes))
        for changed in (self.pain.valueChanged, self.effort.valueChanged, self.notes.textChanged):
            changed.connect(lambda: self._saver.start())
        choosing = row((self.plan, 1), button("Edit…", self._edit), self.delete)
        self._planning = holder(
            column(choosing, (self.steps, 1), self._preview, self.worker, self.start)
        )
        self._tuning = holder(
            form({"Next set's difficulty": self.difficulty, "Success to aim for": self.success})
        )
        ratings = form({"Pain": self.pain, "Effort": self.effort})
        self._rating = holder(column(ratings, named(self.notes, "Notes")))
        self.setLayout(
            column((self._planning, 1), self.controls, self._tuning, (self._rating, 1), spacing=14)
        )
        self.controls.changed.connect(self._list)
        desk.subject_changed.connect(self.worker.cancel)  # or it would start for the next subject
        desk.subject_changed.connect(self._list)
        desk.subject_changed.connect(self._pick_plan)
        desk.trials_changed.connect(self._show_difficulty)
        desk.notes_changed.connect(self._show_notes)
        desk.closing.connect(self._flush_notes)
        self._list()

    def showEvent(self, event: QShowEvent) -> None:
        self._pick_plan()

    def hideEvent(self, event: QHideEvent) -> None:
        self._flush_notes()

    def _list(self) -> None:
        subject, running = self._station.subject, self.controls.runner is not None
        last = self._sessions.last_plan(subject) if subject else None
        self._saved = {plan.name: plan for plan in self._sessions.plans()}
        self._plans = {LAST_TIME: last or first_plan()} | self._saved
        first = f"As last time: {last.name}" if last else first_plan().name
        self.plan.offer({LAST_TIME: first} | {name: name for name in self._saved})
        self.plan.show_value(LAST_TIME)
        self._repeats = last is not None
        self._planning.setVisible(not running)
        self._tuning.setVisible(running)
        own = bool(self._noted and self._desk.seats(self._noted.subject.id))
        if not (running or own):  # that subject may have been erased
            self._flush_notes()
            self._noted = None
        self._rating.setVisible(running or own)
        self._show_plan()

    def _pick_plan(self) -> None:
        self._show_plan()
        first = self._plans[self.plan.value].steps[0]
        self._preview.of(first.exercise, first.difficulty)

    def _show_plan(self) -> None:
        again = self._repeats and self.plan.value == LAST_TIME
        self.steps.fill(self._plans[self.plan.value].steps)
        self.start.setText("Repeat last session" if again else "Start session")
        self.delete.setEnabled(self.plan.value in self._saved)

    def _edit(self) -> None:
        def save(plan: Plan) -> None:
            self._sessions.save_plan(plan)
            self._list()
            self.plan.show_value(plan.name.strip())
            self._pick_plan()

        PlanDialog(self, self._plans[self.plan.value], save)

    def _delete(self) -> None:
        self._sessions.delete_plan(self.plan.value)
        self._list()
        self._pick_plan()

    def _start(self) -> None:
        plan, station = self._plans[self.plan.value], self._station
        asked = (plan, station.calibration, station.limits)
        self.worker.run(
            "Placing targets", lambda: prepare_session(*asked), lambda _: self._begin(plan)
        )

    def _begin(self, plan: Plan) -> None:
        if self.controls.runner:
            return
        self._flush_notes()
        self._noted = SessionRunner(self._station, plan)
        with QSignalBlocker(self.success):
            self.success.set_given(per_cent(plan.success_rate))
        self._show_notes()
        self._show_difficulty()
        self.controls.run(self._noted)

    def _show_difficulty(self) -> None:
        if self._noted:
            with QSignalBlocker(self.difficulty):
                self.difficulty.setValue(round(100 * self._noted.difficulty))

    def _override(self) -> None:
        if self._noted:
            self._noted.difficulty = self.difficulty.value() / 100

    def _aim(self) -> None:
        if self._noted:
            self._noted.success_rate = share(self.success)

    def _show_notes(self) -> None:
        """As they are stored, so that typing here goes on from an edit made in Results."""
        if self._noted:
            session = self._noted.session
            self.notes.setPlainText(session.notes)
            self.pain.set_given(session.pain)
            self.effort.set_given(session.effort)
            self._saver.stop()

    def _flush_notes(self) -> None:
        if self._saver.isActive():
            self._saver.stop()
            self._desk.attempt(self._save_notes)

    def _save_notes(self) -> None:
        if self._noted:
            self._noted.annotate(self.notes.toPlainText(), self.pain.given, self.effort.given)


def _cells(step: Step) -> list[str]:
    return [step.exercise, f"{step.sets} × {step.repetitions}", MODES[step.mode][0]]
