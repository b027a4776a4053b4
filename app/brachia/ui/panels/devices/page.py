"""One device's tab: its settings, and the button for its guided calibration."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from brachia.errors import InputError
from brachia.plugins.plugin import Plugin
from brachia.signals.settings import DeviceSettings, checked
from brachia.ui.panels.devices.streams import StreamList
from brachia.ui.widgets import button, column, row, scrolled
from brachia.ui.widgets.settings_form import SettingsForm


class DevicePage(QWidget):
    """The form is made when first needed: a bench's all at once would hold up the window."""

    def __init__(
        self,
        plugin: Plugin,
        stored: Mapping[str, Any],
        guide: Callable[[], object],
        choose_stream: Callable[[str], object],
    ) -> None:
        super().__init__()
        self._plugin, self._stored = plugin, stored
        self._form: SettingsForm | None = None
        self._column = column()
        if plugin.procedure:
            self._column.addLayout(row(button(f"{plugin.procedure.title}…", guide), None))
        self.streams = StreamList(plugin.browser, choose_stream) if plugin.browser else None
        if self.streams:
            self._column.addWidget(self.streams)
            self.streams.hide()
        self.setLayout(self._column)

    def form(self) -> SettingsForm:
        if self._form is None:
            self._form = SettingsForm(self._plugin.settings, self._stored)
            self._column.addWidget(scrolled(self._form), 1)
        return self._form

    def settings(self) -> DeviceSettings:
        """Raises InputError, naming the device and each field at fault."""
        model = self._plugin.settings
        try:
            if self._form:
                return self._form.settings()
            known = {
                name: value for name, value in self._stored.items() if name in model.model_fields
            }
            return checked(model, known)
        except InputError as error:
            raise InputError(f"{self._plugin.title}. {error}") from error

    def showEvent(self, event: QShowEvent) -> None:
        self.form()
