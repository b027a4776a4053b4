"""Run a therapy session from a plan, and note how it went."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from brachia.controllers.help import title_of
from brachia.records.battery import standard_battery
from brachia.records.plan import Plan, Step, first_plan
from brachia.records.sessions import Session, Sessions
from brachia.records.trials import at_speed
from brachia.results.trial_settings import leading
from brachia.sessions.therapy import SessionRunner, prepare_session
from brachia.sessions.workstation import Events
from brachia.ui.panels.game.board import Board
from brachia.ui.panels.game.controls import RunnerControls
from brachia.ui.panels.game.plan_dialog import PlanDialog, per_cent, share, success_spin
from brachia.ui.panels.game.preview import Preview
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import OptionalSpin, button, choice, column, form, holder, named, row, spin
from brachia.ui.widgets.predictor_warning import PredictorWarning
from brachia.ui.widgets.table import Table
from brachia.ui.widgets.unsaved import TYPING_PAUSE
from brachia.ui.widgets.worker import Worker

LAST_TIME = ""  # no saved plan has this name


class SessionTab(QWidget):
    def __init__(self, presenter: Presenter, board: Board) -> None:
        super().__init__()
        self._presenter, self._workstation, self._sessions = (
            presenter,
            presenter.workstation,
            Sessions(presenter.store),
        )
        self._plans: dict[str, Plan] = {}  # empty until this subject's are read
        self._stored: set[str] = set()  # the names of those that can be deleted
        self._repeats = False
        self._noted: SessionRunner | None = None  # the running session, or the one just ended
        self.plan = named(choice(picked=self._pick_plan), "Plan")
        self.steps = Table(["Exercise", "Sets", "Help"], _cells)
        self.start = button("", presenter.guarded(self._start), "primary")
        self.delete = button("Delete", presenter.guarded(self._delete))
        self.worker, self.controls = (
            Worker(presenter.complain),
            RunnerControls(presenter, board, "Set"),
        )
        self._preview = Preview(presenter, board, self)
        self.difficulty = named(spin(0, 100, 50, " %", 5), "Difficulty")
        self.success = success_spin(None)
        self.difficulty.valueChanged.connect(self._override)
        self.success.valueChanged.connect(self._aim)
        self.pain, self.effort = (
            OptionalSpin(0, 10, None, "Not asked", " of 10") for _ in range(2)
        )
        self.notes = QPlainTextEdit(placeholderText="Notes on this session", tabChangesFocus=True)
        self._saver = QTimer(self, singleShot=True, interval=TYPING_PAUSE)
        self._saver.setTimerType(Qt.TimerType.PreciseTimer)  # Windows starves a coarse one
        self._saver.timeout.connect(presenter.guarded(self._save_notes))
        for changed in (self.pain.valueChanged, self.effort.valueChanged, self.notes.textChanged):
            changed.connect(lambda: self._saver.start())
        choosing = row((self.plan, 1), button("Edit…", self._edit), self.delete)
        self._warning = PredictorWarning()
        self._planning = holder(
            column(choosing, (self.steps, 1), self._preview, self.worker, self._warning, self.start)
        )
        self._tuning = holder(
            form({"Next set's difficulty": self.difficulty, "Success to aim for": self.success})
        )
        ratings = form({"Pain": self.pain, "Effort": self.effort})
        self._rating = holder(column(ratings, named(self.notes, "Notes")))
        self.setLayout(
            column((self._planning, 1), self.controls, self._tuning, (self._rating, 1), spacing=14)
        )
        self.controls.changed.connect(self._turn)
        presenter.subject_changed.connect(
            self.worker.cancel
        )  # or it would start for the next subject
        presenter.subject_changed.connect(self._change_subject)
        presenter.polled.connect(self._follow_difficulty)
        presenter.notes_changed.connect(self._read_notes)
        presenter.winding_up.connect(self._flush_notes)
        self._change_subject()

    def showEvent(self, event: QShowEvent) -> None:
        if self._listed_for == self._workstation.capabilities:
            self._pick_plan()
        else:
            self._list(self.plan.value)

    def hideEvent(self, event: QHideEvent) -> None:
        self._flush_notes()

    def _change_subject(self) -> None:
        self._plans = {}
        self.plan.offer(())
        self._show_plan()
        self._turn(preview=True)

    def _turn(self, preview: bool = False) -> None:
        """To the planning, or to the session that is running."""
        running = self.controls.runner is not None
        self._planning.setVisible(not running)
        self._tuning.setVisible(running)
        own = bool(self._noted and self._presenter.seats(self._noted.subject.id))
        if not (running or own):  # that subject may have been erased
            self._flush_notes()
            self._noted = None
        self._rating.setVisible(running or own)
        self._list(LAST_TIME, preview)

    def _list(self, chosen: str = LAST_TIME, preview: bool = True) -> None:
        subject, sessions = self._workstation.subject, self._sessions
        self._listed_for = able = self._workstation.capabilities

        def read() -> tuple[Plan | None, list[Plan]]:
            return sessions.last_plan(subject) if subject else None, sessions.plans()

        def offer(found: tuple[Plan | None, list[Plan]]) -> None:
            last, saved = found
            saved = [*filter(None, [standard_battery(able)]), *saved]  # a saved one replaces it
            self._stored = {plan.name for plan in found[1]}
            self._plans = {LAST_TIME: last or first_plan(able)} | {
                plan.name: plan for plan in saved
            }
            self._repeats = last is not None
            first = f"As last time: {last.name}" if last else first_plan().name
            self.plan.offer({LAST_TIME: first} | {plan.name: plan.name for plan in saved})
            self.plan.show_value(chosen)
            (self._pick_plan if preview else self._show_plan)()

        self._presenter.fetch(self, read, offer)

    def _pick_plan(self) -> None:
        self._show_plan()
        if plan := self._plans.get(self.plan.value):
            first = plan.steps[0]
            self._preview.of(first.exercise, first.difficulty, first.settings)

    def _show_plan(self) -> None:
        plan, usual = self._plans.get(self.plan.value), self.plan.value == LAST_TIME
        self.steps.fill(steps := plan.steps if plan else ())
        self._warning.check(self._workstation.calibration, any(s.help.predicts for s in steps))
        self.start.setText("Repeat last session" if self._repeats and usual else "Start session")
        self._planning.setEnabled(plan is not None)
        self.delete.setEnabled(self.plan.value in self._stored)

    def _edit(self) -> None:
        PlanDialog(self, self._presenter, self._plans[self.plan.value], self._list)

    def _delete(self) -> None:
        delete = partial(self._sessions.delete_plan, self.plan.value)
        self._presenter.submit(self, delete, lambda _: self._list())

    def _start(self) -> None:
        plan, workstation = self._plans[self.plan.value], self._workstation
        self.worker.run(
            "Placing targets",
            partial(
                prepare_session,
                plan,
                workstation.calibration,
                workstation.limits,
                workstation.surface,
            ),
            lambda _: self.controls.start(partial(SessionRunner, workstation, plan), self._begin),
        )

    def _begin(self, runner: SessionRunner) -> None:
        self._flush_notes()
        self._noted = runner
        with QSignalBlocker(self.success):
            self.success.set_given(per_cent(runner.plan.success_rate))
        self._show_notes("", None, None)
        self._show_difficulty()

    def _follow_difficulty(self, events: Events) -> None:
        if events.finished:
            self._show_difficulty()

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

    def _read_notes(self) -> None:
        """As they are stored, so that typing here goes on from an edit made in Results."""

        def show(session: Session) -> None:
            if self._noted is noted:
                self._show_notes(session.notes, session.pain, session.effort)

        if noted := self._noted:
            self._presenter.fetch(self, lambda: noted.session, show)

    def _show_notes(self, notes: str, pain: int | None, effort: int | None) -> None:
        self.notes.setPlainText(notes)
        self.pain.set_given(pain)
        self.effort.set_given(effort)
        self._saver.stop()

    def _flush_notes(self) -> None:
        if self._saver.isActive():
            self._saver.stop()
            self._presenter.attempt(self._save_notes)

    def _save_notes(self) -> None:
        if self._noted:
            self._noted.annotate(self.notes.toPlainText(), self.pain.given, self.effort.given)


def _cells(step: Step) -> list[str]:
    speed = None if leading(step.mode) in ("never", None) else step.speed
    help = title_of(step.mode) + at_speed(speed, step.exercise)
    return [step.exercise, f"{step.sets} × {step.repetitions}", help]
