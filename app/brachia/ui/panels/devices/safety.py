"""The supervisor's limits."""

from PySide6.QtWidgets import QWidget

from brachia.signals.limits import SafetyLimits
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, card, column, hint, row, scrolled
from brachia.ui.widgets.settings_form import SettingsForm

CAUTION = (
    "Software is no substitute for a wired emergency stop. Saving connects the bench again, "
    "without power."
)


class SafetyTab(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self.form = SettingsForm(SafetyLimits, presenter.workstation.limits.model_dump())
        save = button("Save limits", presenter.guarded(self._save), "primary")
        defaults = button("Show the defaults", lambda: self.form.fill({}))
        self.setLayout(
            column(card((scrolled(self.form), 1), row(save, defaults, (hint(CAUTION), 1))))
        )

    def _save(self) -> None:
        limits = self.form.settings()
        assert isinstance(limits, SafetyLimits)
        self._presenter.workstation.save_limits(limits)
        self.form.mark_saved()
        self._presenter.tell("The safety limits are saved.")
