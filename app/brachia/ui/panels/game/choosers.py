"""Choose an exercise or the help from what fits the bench, with forms made from their settings."""

from collections.abc import Mapping, Set
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from brachia.controllers.help import TRANSPARENT, Help, controllers, offered, title_of
from brachia.exercises.exercise import exercises
from brachia.signals.capabilities import Capability, shortfall
from brachia.signals.settings import Settings
from brachia.ui.widgets import Choice, choice, column, named
from brachia.ui.widgets.settings_form import SettingsForm

NOTHING_ELSE = "And nothing else"


class _Chooser(QWidget):
    """What was stored stays on offer though it does not fit, so that it is never lost unseen."""

    changed = Signal()

    def __init__(self, values: Mapping[str, Any]) -> None:
        super().__init__()
        self._values, self._capabilities = dict(values), frozenset(Capability)
        self._forms: dict[type[Settings], SettingsForm] = {}
        self._boxes, self._column = column(spacing=4), column(spacing=4)
        self._column.addLayout(self._boxes)
        self.setLayout(self._column)

    def setAccessibleName(self, name: str) -> None:
        """A form names its field, and here that is the first box."""
        if (item := self._boxes.itemAt(0)) and (box := item.widget()):
            box.setAccessibleName(name)

    def fit(self, capabilities: Set[Capability]) -> None:
        if capabilities != self._capabilities:
            self._capabilities = frozenset(capabilities)
            self._offer()

    def _offer(self) -> None:
        raise NotImplementedError

    def _fitting(self, found: Mapping[str, Any]) -> list[str]:
        return [
            name for name, each in found.items() if not shortfall(each.needs, self._capabilities)
        ]

    def _show_forms(self, models: list[type[Settings]]) -> None:
        """A form that is put away keeps what was typed into it."""
        for model in models:
            if model.model_fields and model not in self._forms:
                form = self._forms[model] = SettingsForm(model, self._values, compact=True)
                form.edited.connect(self.changed)
                self._column.addWidget(form)
        for model, form in self._forms.items():
            form.setVisible(model in models)

    def _typed(self) -> dict[str, Any]:
        """Raises InputError, naming each field at fault."""
        shown = (form.settings() for form in self._forms.values() if not form.isHidden())
        return {name: v for each in shown for name, v in each.model_dump(mode="json").items()}


class ExerciseChooser(_Chooser):
    def __init__(self, stored: str = "", settings: Mapping[str, Any] = {}) -> None:
        super().__init__(settings)
        self._stored, self.box = stored, named(choice(picked=self._offer), "Exercise")
        self._boxes.addWidget(self.box)
        self._offer(stored)

    @property
    def name(self) -> str:
        return str(self.box.value or "")

    def settings(self) -> dict[str, Any]:
        return self._typed() if self.name in exercises().plugins else self._values

    def _offer(self, wanted: str = "") -> None:
        wanted = wanted or self.name
        self.box.offer(
            dict.fromkeys(filter(None, [*self._fitting(exercises().plugins), self._stored])).keys()
        )
        self.box.show_value(wanted)
        chosen = exercises().plugins.get(self.name)
        self._show_forms([chosen.settings_class] if chosen else [])
        self.changed.emit()


class HelpChooser(_Chooser):
    """One box for each controller, and one more while another could be added."""

    def __init__(self, stored: Help | None = None) -> None:
        super().__init__(stored.options if stored else {})
        self._stored, self.boxes = stored.names if stored else (), list[Choice]()
        self._offer(list(self._stored))

    @property
    def names(self) -> list[str]:
        return [box.value for box in self.boxes if box.value and not box.isHidden()]

    def propose(self, name: str) -> None:
        """In place of what is chosen, unless it is among that or does not fit the bench."""
        if name in self._fitting(offered()) and name not in self.names:
            self._offer([name])

    def help(self) -> Help:
        installed = controllers().plugins.keys() >= set(self.names)
        return Help.of(self.names, **({} if installed else self._values) | self._typed())

    def _offer(self, wanted: list[str] | None = None) -> None:
        kinds = controllers().plugins
        left = list(dict.fromkeys([*self._fitting(offered()), *self._stored]))
        wanted = [name for name in wanted or self.names if name in left] or left[:1]
        chosen: list[str] = []
        for name in [*wanted, ""]:
            if not left or (name and name not in left):
                continue
            nothing = {"": NOTHING_ELSE} if chosen else {}
            box = self._box(len(chosen))
            box.offer(nothing | {each: title_of(each) for each in left})
            box.show_value(name)
            box.setVisible(True)
            chosen.append(name)
            leads = name in kinds and kinds[name].leads
            left = [
                each
                for each in left
                if TRANSPARENT not in (name, each)
                and each != name
                and not (leads and each in kinds and kinds[each].leads)
            ]
        for box in self.boxes[len(chosen) :]:
            box.hide()
        self._show_forms([kinds[name].settings_class for name in chosen if name in kinds])
        self.changed.emit()

    def _box(self, place: int) -> Choice:
        if place == len(self.boxes):
            self.boxes.append(named(choice(picked=self._offer), "More help" if place else "Help"))
            self._boxes.addWidget(self.boxes[-1])
        return self.boxes[place]
