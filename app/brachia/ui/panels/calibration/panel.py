"""Measure an arm. Each saved calibration is dated and kept."""

from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from brachia.calibration import Calibration
from brachia.calibration.draft import Draft
from brachia.calibration.predictor_checks import predictor_warning
from brachia.errors import InputError
from brachia.records.store import SavedCalibration
from brachia.ui.panels.calibration.editor import Editor
from brachia.ui.panels.calibration.ranges import Ranges
from brachia.ui.panels.calibration.shoulder import Shoulder
from brachia.ui.panels.calibration.swivel import Swivel
from brachia.ui.panels.calibration.weight import Weight
from brachia.ui.presenter import Presenter
from brachia.ui.record.corrections import ask_if_it_replaces
from brachia.ui.record.dialog import show_record
from brachia.ui.widgets import button, choice, column, hint, named, row
from brachia.ui.widgets.precautions import Precautions


class CalibrationPanel(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self.editor = presenter, Editor(presenter, self)
        self.ranges, self.swivel = Ranges(presenter, self.editor), Swivel(presenter, self.editor)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.ranges, "Joint ranges")
        self.shoulder = Shoulder(presenter, self.editor)
        self.tabs.addTab(self.shoulder, "Shoulder")
        self.tabs.addTab(self.swivel, "Elbow prediction")
        self.weight = Weight(presenter, self.editor)
        self.tabs.addTab(self.weight, "Arm weight")
        self.history = named(choice(), "Earlier calibrations")
        self.history.setMinimumWidth(250)
        self.history.activated.connect(self._start_from)
        self.note = hint()
        self.afresh = button("Start afresh", self._start_afresh)
        self.undo = button("Undo", self.editor.undo)
        self.undo.setShortcut("Ctrl+Z")
        self.save = button("Save calibration", presenter.guarded(self._save), "primary")
        footer = row(self.history, (self.note, 1), self.editor.worker, self.undo, self.save)
        footer.insertWidget(1, self.afresh)
        footer.insertWidget(1, button("Correct…", presenter.guarded(self._correct)))
        self.setLayout(column(Precautions(presenter), (self.tabs, 1), footer))
        self.editor.changed.connect(self._refresh)
        self.editor.worker.busy_changed.connect(self._refresh)
        presenter.subject_changed.connect(self._list)
        self._list()
        self._refresh()

    def _save(self) -> None:
        if problem := self.ranges.table.problem.text():
            raise InputError(problem.removeprefix("⚠ "))
        if self.ranges.guided.sweep or self.shoulder.circling:
            raise InputError("A movement is being measured. Keep or discard it, and then save.")
        earlier = self._presenter.workstation.saved
        self._presenter.save_calibration(self.editor.calibration)
        ask_if_it_replaces(self, self._presenter, earlier)
        calibration = self.editor.calibration
        if caution := f"{calibration.caution} {predictor_warning(calibration)}".strip():
            self._presenter.complain(f"The calibration is saved. {caution}")
        else:
            self._presenter.tell("The calibration is saved. Earlier ones are kept.")

    def _correct(self) -> None:
        saved = self._presenter.workstation.saved
        show_record(self._presenter, self, "calibration", [saved.id] if saved else [])

    def _start_from(self) -> None:
        if saved := self._saved.get(self.history.value):
            note = f"Showing the calibration of {saved.made[:10]}. Save it to use it again."
            self.editor.push(Draft(saved.calibration, note=note))
        elif self.history.value:
            self._presenter.tell("That is the other arm’s. To use it, change the arm in Subjects.")
        self.history.show_value(None)

    def _start_afresh(self) -> None:
        """Whatever is built on a simulated calibration stays simulated."""
        subject = self._presenter.workstation.chosen_subject()
        blank = Calibration(subject.side, subject.segments)
        self.editor.push(Draft(blank, note="Nothing is measured yet."))

    def _list(self) -> None:
        self._offer([])
        if subject := self._presenter.workstation.subject:
            self._presenter.fetch(
                self, partial(self._presenter.store.calibrations, subject), self._offer
            )

    def _offer(self, stored: list[SavedCalibration]) -> None:
        subject = self._presenter.workstation.subject
        self._saved = {s.id: s for s in stored if subject and s.calibration.side == subject.side}
        titles: dict[int | None, str] = {None: f"Saved calibrations ({len(self._saved)})"}
        for number, saved in self._saved.items():
            titles[number] = (
                saved.made[:16].replace("T", " ") + ", simulated" * saved.calibration.simulated
            )
        others = [saved for saved in stored if saved.id not in self._saved]
        titles |= {s.id: f"{s.made[:10]}, of the {s.calibration.side} arm" for s in others}
        self.history.offer(titles)
        self.history.show_value(None)

    def _refresh(self) -> None:
        editor, idle = self.editor, not self.editor.worker.busy
        self.note.setText(f"{editor.draft.note} {'Not saved yet.' * editor.unsaved}".strip())
        self.undo.setEnabled(editor.can_undo and idle)
        self.save.setEnabled(editor.unsaved and idle)
        self.afresh.setVisible(editor.calibration.simulated)
        for each in (self.tabs, self.history, self.afresh):
            each.setEnabled(idle)
