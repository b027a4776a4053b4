"""A dialog that runs a long job, and the one that exports trials."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QWidget

from brachia.errors import InputError
from brachia.export import FORMATS, Export, choose_trials, export
from brachia.records.studies import Study
from brachia.records.trials import Trial
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import choice, form, hint, named
from brachia.ui.widgets.dialog import Dialog
from brachia.ui.widgets.files import ask_folder
from brachia.ui.widgets.worker import Worker
from brachia.words import counted

PERSONAL = "Include personal details"
DETAILS = (
    "Name, birth, age, sex, dominant hand, height, mass, notes, diagnosis, onset, precautions and "
    "clinical scores. Otherwise only the code is given."
)
ABOUT_FORMATS = {
    "csv": "Tables of methods, trials, reaches and samples, for a spreadsheet, R or Python.",
    "opensim": "Landmarks and joint angles, in two files for each trial.",
    "bids": "A data set in the BIDS layout, for sharing.",
}


class JobDialog(Dialog):
    """It stays open while its job runs. Cancel ends the job, and then closes it."""

    def __init__(
        self,
        parent: QWidget,
        presenter: Presenter,
        title: str,
        verb: str,
        start: Callable[[], object],
    ) -> None:
        super().__init__(parent, title, verb, start)
        self._presenter, self._closing = presenter, False
        self.personal = QCheckBox(PERSONAL)
        self._workers: list[Worker] = []
        self.worker = self.add_worker()

    def add_worker(self) -> Worker:
        self._workers.append(worker := Worker(lambda why: self.problem.setText(f"⚠ {why}")))
        worker.busy_changed.connect(self._follow)
        return worker

    def accept(self) -> None:
        """Starting the job is not yet the end."""
        self.problem.clear()

    def reject(self) -> None:
        self._closing = True
        self._follow()

    def _succeed(self, message: str) -> None:
        self._presenter.tell(message)
        self._closing = True

    def _follow(self) -> None:
        self.confirm.setEnabled(not self.worker.busy)
        if not self._closing:
            return
        for worker in self._workers:
            worker.cancel()
        if not any(worker.busy for worker in self._workers):  # no thread may outlive it
            super().reject()


class ExportDialog(JobDialog):
    """It proposes the `chosen` trials, or else the `study`, or else the subject."""

    def __init__(
        self,
        parent: QWidget,
        presenter: Presenter,
        chosen: Sequence[Trial],
        study: Study | None,
        studies: Sequence[Study],
    ) -> None:
        code, trials = (
            presenter.workstation.chosen_subject().code,
            partial(choose_trials, presenter.store),
        )
        super().__init__(parent, presenter, "Export trials", "Export to a folder…", self._start)
        self._scopes: dict[str, Callable[[], list[Trial]]] = {}
        if chosen:
            ids = [trial.id for trial in chosen]
            self._scopes[f"{counted(len(ids), 'trial')} picked in the list"] = partial(trials, ids)
        self._scopes[f"Subject: {code}"] = partial(trials, subjects=[code])
        for each in studies:
            self._scopes[f"Study: {each.name}"] = partial(trials, studies=[each.name])
        self._scopes["Everything"] = trials
        self.scope, self.format = choice(list(self._scopes)), choice(FORMATS, self._describe)
        if study:
            self.scope.show_value(f"Study: {study.name}")
        self._about, self.outcome = hint(), named(QPlainTextEdit(readOnly=True), "Outcome")
        self.outcome.hide()
        self._describe()
        fields = form({"Trials": self.scope, "Format": self.format})
        parts = fields, self._about, self.personal, hint(DETAILS), self.worker, self.outcome
        self.show_with(*parts, width=560)

    def _describe(self) -> None:
        self._about.setText(ABOUT_FORMATS[self.format.value])

    def _start(self) -> None:
        self._presenter.check_file_dialog()  # first, since the trials are looked up on this thread
        if not (trials := self._scopes[self.scope.value]()):
            raise InputError("That choice has no trials. Choose others, or record some first.")
        if folder := ask_folder(self, "Export to"):
            self.outcome.hide()
            asked = (
                self._presenter.store,
                trials,
                self.format.value,
                folder,
                self.personal.isChecked(),
            )
            job = partial(export, *asked, self.worker.progress)
            text = f"Exporting {counted(len(trials), 'trial')}"
            self.worker.run(text, job, self._report, cancellable=False)

    def _report(self, done: Export) -> None:
        *remarks, outcome = done.describe()
        if not remarks:
            self._succeed(outcome)
            return
        if done.unreadable:
            self.problem.setText(
                f"⚠ {counted(len(done.unreadable), 'trial')} could not be exported."
            )
        self.outcome.setPlainText("\n\n".join([outcome, *remarks]))
        self.outcome.show()
        self.dismiss.setText("Close")
        self.adjustSize()
