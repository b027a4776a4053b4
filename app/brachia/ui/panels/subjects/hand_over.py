"""Pack the subject in the chair for another installation, and merge one who was packed there."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QRadioButton, QWidget

from brachia.errors import InputError
from brachia.records.identity import code_key
from brachia.records.subjects import Subject, text_problems
from brachia.records.transfer.archive import PACKAGE
from brachia.records.transfer.damage import describe_damage
from brachia.records.transfer.encryption import Key
from brachia.records.transfer.merge import Merged, clash_question, merge, whose
from brachia.records.transfer.package import Package, inspect_package, pack
from brachia.ui.panels.subjects.archives import ArchiveChooser
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, hint, label, named, row, scrolled
from brachia.ui.widgets.dialog import Dialog
from brachia.ui.widgets.worker import Worker

TITLE = "Merge a patient"
FOR_GOOD = "Two records that are joined cannot be parted again."


class HandOver(QWidget):
    """`alone` runs a job that changes the data, while nothing else in the window can."""

    def __init__(
        self, presenter: Presenter, worker: Worker, chooser: ArchiveChooser,
        alone: Callable[[str, Callable[[], Merged], Callable[[Merged], object]], None],
    ) -> None:  # fmt: skip
        super().__init__()
        self._presenter, self._store, self._worker = presenter, presenter.store, worker
        self._chooser, self._alone = chooser, alone
        actions = (("Pack patient…", self._ask_pack), ("Merge patient…", self._ask_merge))
        buttons = (button(text, presenter.guarded(action), "small") for text, action in actions)
        self.setLayout(row(*buttons))

    def _ask_pack(self) -> None:
        if (subject := self._presenter.workstation.subject) is None:
            raise InputError("Pick the patient to hand over in the list first.")
        proposed = f"{subject.label}-{date.today()}"
        self._chooser.save(f"Pack {subject.code}", proposed, PACKAGE, partial(self._pack, subject))

    def _pack(self, subject: Subject, path: Path, key: Key | None) -> None:
        def done(package: Package) -> None:
            secrecy = "It is encrypted." if key else "It is not encrypted."
            said = f"{path} now holds {package.describe()}. {secrecy}"
            self._presenter.subject_changed.emit()  # their history has a new line
            if package.damaged:
                self._presenter.complain(f"{describe_damage(package.damaged)} {said}")
            else:
                self._presenter.tell(said)

        job = partial(pack, self._store, subject, path, True, self._worker.progress, key)
        self._worker.run("Packing", job, done)

    def _ask_merge(self) -> None:
        self._presenter.workstation.check_idle()
        self._chooser.open(TITLE, PACKAGE, self._inspect)

    def _inspect(self, path: Path, key: Key | None) -> None:
        def look() -> tuple[Package, Subject | None, Subject | None, set[str]]:
            package = inspect_package(path, key)
            codes = {code_key(each.code) for each in store.subjects(archived=True)}
            return package, *whose(store, package), codes

        def start(into: Subject | None, code: str | None) -> None:
            job = partial(merge, store, path, self._worker.progress, key, into, code)
            self._alone("Merging", job, self._merged)

        store = self._store
        self._worker.run("Opening", look, lambda found: self._confirm(start, *found))

    def _confirm(
        self, start: Callable[[Subject | None, str | None], None], package: Package,
        known: Subject | None, clash: Subject | None, codes: set[str],
    ) -> None:  # fmt: skip
        if clash:
            self._ask_who(start, package, clash, codes)
            return
        plan = f"They are {known.code} here. Add what is new?" if known else "Add them here?"
        Dialog(self, TITLE, "Merge", partial(start, None, None)).show_with(
            label(f"The package holds {package.describe()}. {plan}", wrap=True)
        )

    def _ask_who(
        self, start: Callable[[Subject | None, str | None], None], package: Package,
        clash: Subject, codes: set[str],
    ) -> None:  # fmt: skip
        def act() -> None:
            if same.isChecked():
                return start(clash, None)
            if not other.isChecked():
                raise InputError("Say whether they are the same person.")
            if problem := text_problems(code.text(), "").get("code"):
                raise InputError(problem)
            if code_key(code.text()) in codes:
                raise InputError(f"The code {code.text().strip()} is taken. Choose another.")
            return start(None, code.text())

        same = QRadioButton("Yes. Join the two records")
        other = QRadioButton("No. Add them under the code")
        code = named(QLineEdit(), "New code")
        code.textEdited.connect(lambda _: other.setChecked(True))
        Dialog(self, TITLE, "Merge", act).show_with(
            label(clash_question(package, clash), wrap=True), same, row(other, code), hint(FOR_GOOD)
        )

    def _merged(self, merged: Merged) -> None:
        self._presenter.subject_changed.emit()
        self._presenter.trials_changed.emit()
        said = merged.summary()
        (self._presenter.complain if merged.damaged else self._presenter.tell)(said)
        if merged.notes:
            dialog = Dialog(self, TITLE, "Close", lambda: None)
            dialog.dismiss.hide()
            dialog.show_with(
                label(f"{said} Check these. They are kept in the history too.", wrap=True),
                scrolled(label("\n\n".join(merged.notes), wrap=True)),
                width=520,
            )
