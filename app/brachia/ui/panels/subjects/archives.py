"""What backups and patient packages share in the window: a worker, and the passphrase."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QWidget

from brachia.errors import InputError
from brachia.records.transfer.archive import Kind, is_encrypted
from brachia.records.transfer.encryption import Key
from brachia.ui.panels.subjects.passphrase import UnlockDialog, ask_new_key
from brachia.ui.presenter import Presenter
from brachia.ui.widgets.files import ask_open, ask_save
from brachia.ui.widgets.worker import Worker

ENCRYPT = "encrypt"  # the setting
WithFile = Callable[[Path, Key | None], object]


class ArchiveChooser:
    """Asks for a file, and then for its passphrase if it needs one."""

    def __init__(self, parent: QWidget, presenter: Presenter, worker: Worker) -> None:
        self._parent, self._worker = parent, worker
        self.encrypt = QCheckBox("Encrypt")
        self.encrypt.setChecked(presenter.store.setting(ENCRYPT, False))
        self.encrypt.setToolTip("Ask for a passphrase for each backup and each hand-over.")
        self.encrypt.toggled.connect(partial(presenter.store.save_setting, ENCRYPT))

    def save(self, title: str, proposed: str, kind: Kind, then: WithFile) -> None:
        self.check_idle()
        if not (path := ask_save(self._parent, title, proposed, _kinds(kind))):
            return
        if self.encrypt.isChecked():
            ask_new_key(self._parent, self._worker, partial(then, path))
        else:
            then(path, None)

    def open(self, title: str, kind: Kind, then: WithFile) -> None:
        def looked(encrypted: bool) -> None:
            if encrypted:
                UnlockDialog(self._parent, self._worker, path, kind, partial(then, path))
            else:
                then(path, None)

        self.check_idle()
        if chosen := ask_open(self._parent, title, _kinds(kind)):
            path = chosen
            self._worker.run("Opening", partial(is_encrypted, path, kind), looked)

    def check_idle(self) -> None:
        if self._worker.busy:
            raise InputError("Another file is being read or written. Wait for it, or cancel it.")


def _kinds(kind: Kind) -> str:
    return f"Brachia {kind.noun} (*.zip)"
