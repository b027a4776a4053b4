"""Closing the window: the power goes off first, and questions come afterwards."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QWidget

from brachia.ui.presenter import Presenter
from brachia.ui.widgets import label
from brachia.ui.widgets.dialog import Dialog
from brachia.ui.widgets.settings_form import SettingsForm
from brachia.ui.widgets.unsaved import TypingGuard

ASKED = "The window's close button was pressed."
AT_WORK = (
    "The robot is stopped and has no power, and what was played is kept. Closing ends any session "
    "or study that is under way."
)
TYPED = "What you typed in “{}” is not saved. Closing loses it."
UNSTORED = (
    "Some records are not stored yet. If another program has the database open, close it; if the "
    "disk is full, free some space. Closing now keeps every recording, but loses the scores, "
    "notes and settings that are waiting."
)


class Closing(QObject):
    def __init__(self, presenter: Presenter, window: QWidget) -> None:
        super().__init__(window)
        self._presenter, self._window = presenter, window
        self._question: Dialog | None = None
        self._may_end = self._may_lose = False
        presenter.ticked.connect(self._withdraw)

    def allowed(self) -> bool:
        """Whether the window may close now. If not, it is asking."""
        presenter, workstation = self._presenter, self._presenter.workstation
        running = workstation.trial_log.starting or (
            workstation.trial and not workstation.trial_log.storing
        )
        if focused := QApplication.focusWidget():
            focused.clearFocus()  # so that a number still being typed counts
        guards = self._window.findChildren(TypingGuard)
        warnings = [TYPED.format(each.dialog.windowTitle()) for each in guards if each.at_risk]
        if any(each.unsaved for each in self._window.findChildren(SettingsForm)):
            warnings.append(TYPED.format("Devices"))
        if (workstation.may_have_power or running or presenter.series) and not self._may_end:
            workstation.stop(ASKED)
            warnings.insert(0, AT_WORK)
        if warnings and not self._may_end:
            self._ask(" ".join(warnings), "Close Brachia", self._end)
            return False
        if self._question and not self._may_end:  # a double click is no answer
            self._question.raise_()
            return False
        self._may_end = False
        if presenter.wind_up() or self._may_lose:
            return True
        self._ask(UNSTORED, "Close anyway", self.force)
        return False

    def force(self) -> None:
        """Close with no question."""
        self._may_lose = True
        self._end()

    def _withdraw(self) -> None:
        """Reset and Enable are an answer too."""
        workstation = self._presenter.workstation
        if self._question and workstation.may_have_power and not workstation.stop_reason:
            self._question.reject()

    def _end(self) -> None:
        self._may_end = True
        self._window.close()

    def _ask(self, words: str, verb: str, answer: Callable[[], None]) -> None:
        if self._question:
            self._question.raise_()
            return
        self._question = question = Dialog(self._window, "Close Brachia?", verb, lambda: None)
        question.dismiss.setText("Keep it open")
        question.dismiss.setDefault(True)

        def answered(accepted: int) -> None:
            self._question = None
            if accepted:
                answer()

        question.finished.connect(answered)
        question.show_with(label(words, wrap=True))
        question.dismiss.setFocus()
