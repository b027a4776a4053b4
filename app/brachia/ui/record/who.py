"""The name that changes are logged under. It is no login, and nothing waits for it."""

from PySide6.QtWidgets import QComboBox

from brachia.records.store import Store
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import named

NAMES = "names"  # the setting: those that were used, the latest first
MOST_NAMES, LONGEST_NAME = 12, 60


def recall_who(store: Store) -> None:
    store.who = next(iter(store.setting(NAMES, [])), store.who)


class WhoBox(QComboBox):
    """Pick an earlier name, or type a new one. Every such box shows the same."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._presenter, self._store = presenter, presenter.store
        named(self, "Working as").setToolTip("Sessions and corrections are kept under this name.")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setCompleter(None)  # type: ignore[arg-type]  # or Ann could not follow Anna
        if line := self.lineEdit():
            line.setMaxLength(LONGEST_NAME)
            line.editingFinished.connect(self.choose)
        self.activated.connect(self.choose)
        presenter.who_changed.connect(self._show)
        self._show()

    def choose(self) -> None:
        """Take the name that is shown. An empty one changes nothing."""
        if (name := " ".join(self.currentText().split())) and name != self._store.who:
            self._store.who = name
            self._store.save_setting(NAMES, self._names())
            self._presenter.who_changed.emit()
        elif not name:
            self._show()

    def _names(self) -> list[str]:
        return list(dict.fromkeys([self._store.who, *self._store.setting(NAMES, [])]))[:MOST_NAMES]

    def _show(self) -> None:
        self.clear()
        self.addItems(self._names())
