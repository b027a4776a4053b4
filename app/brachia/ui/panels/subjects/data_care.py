"""Back up and restore all data, and erase one subject."""

from datetime import date

from PySide6.QtWidgets import QLineEdit, QWidget

from brachia.errors import InputError
from brachia.records.backup import back_up
from brachia.records.erase import erase
from brachia.records.restore import Restored, inspect_backup, restore
from brachia.records.subjects import Subject
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, column, label, named, row
from brachia.ui.widgets.dialog import Dialog
from brachia.ui.widgets.files import ask_open, ask_save
from brachia.ui.widgets.worker import Worker

ELSEWHERE = "Backups and exports that were made earlier are not touched."
KINDS = "Brachia backup (*.zip)"


class DataCare(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self._workstation, self.worker = (
            presenter,
            presenter.workstation,
            Worker(presenter.complain),
        )
        actions = (("Back up all data…", self._back_up), ("Restore…", self._ask_restore))
        buttons = (button(text, presenter.guarded(action), "small") for text, action in actions)
        self.setLayout(column(row(*buttons, None), self.worker))
        self.worker.busy_changed.connect(self._wake_window)

    def ask_erase(self, subject: Subject) -> None:
        def act() -> None:
            if typed.text().strip().casefold() != subject.code.casefold():
                raise InputError(f"That is not {subject.code}. Nothing was erased.")
            self._empty_chair()
            erased = erase(self._presenter.store, subject.code)
            self._presenter.subject_changed.emit()
            self._presenter.tell(
                " ".join([f"{subject.code} is erased.", *erased.warnings, ELSEWHERE])
            )

        self._workstation.power_off_for_disk()
        count, typed = (
            len(self._presenter.store.trials(subject)),
            named(QLineEdit(), "Code to erase"),
        )
        warning = (
            f"This erases {subject.code} for good, with every calibration, every session and "
            f"{count} trials. To go on, type the code."
        )
        Dialog(self, "Erase a subject", "Erase for good", act).show_with(
            label(warning, wrap=True), typed
        )

    def _empty_chair(self) -> None:
        self._presenter.select(None)
        self._workstation.power_off_for_disk()  # that made the panels read again

    def _wake_window(self) -> None:
        if not self.worker.busy:
            self.window().setEnabled(True)

    def _back_up(self) -> None:
        if path := ask_save(self, "Back up all data", f"brachia-{date.today()}", KINDS):
            self.worker.run(
                "Backing up",
                lambda: back_up(self._presenter.store, path, True, self.worker.progress),
                lambda made: self._presenter.tell(f"{path} now holds {made.describe()}."),
            )

    def _ask_restore(self) -> None:
        self._workstation.check_idle()
        if not (path := ask_open(self, "Restore a backup", KINDS)):
            return

        def act() -> None:
            self._empty_chair()
            self._workstation.disconnect()
            self._presenter.store.queue.forget()
            self.window().setEnabled(False)  # nothing may write to the data that is going
            folder = self._presenter.store.folder
            self.worker.run(
                "Restoring", lambda: restore(folder, path, self.worker.progress), done, False
            )

        def done(restored: Restored) -> None:
            self._presenter.data_replaced.emit()
            self._presenter.tell(
                f"The backup is restored. What it replaced is kept in {restored.replaced}."
            )

        held = inspect_backup(path).describe()
        question = (
            f"{path.name} holds {held}. Put it in place of all the data here? "
            "What it replaces is kept aside."
        )
        Dialog(self, "Restore a backup", "Restore", act).show_with(label(question, wrap=True))
