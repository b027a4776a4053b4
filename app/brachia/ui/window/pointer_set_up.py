"""From the welcome page to playing with a pointer, and the surface that its targets must fit."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from brachia.benches.bench import Bench
from brachia.runtime.assembly import BenchChoice, alternatives
from brachia.sessions.screens import surface_of
from brachia.signals.capabilities import only_plane
from brachia.ui.presenter import Presenter
from brachia.ui.screens import patients_screen, pixels, true_pixel
from brachia.ui.widgets.screen_dialog import ScreenDialog

WHO = "The pointer is ready. Say who is playing, and press Save."


class PointerSetUp(QObject):
    def __init__(self, presenter: Presenter, window: QWidget) -> None:
        super().__init__(window)
        self._presenter, self._window = presenter, window
        self._leading = False  # a newcomer, on to the game once there is a subject
        presenter.polled.connect(self._measure)
        presenter.subject_changed.connect(self._lead_on)

    def begin(self, bench: type[Bench]) -> None:
        """Its devices have nothing to set, so only the screen is asked about, and only once."""
        workstation = self._presenter.workstation
        workstation.check_idle()
        chosen = BenchChoice({names[0]: {} for names in alternatives(bench).values()}, False)
        workstation.save_choice(chosen)
        workstation.connect(chosen)
        if self._pixel():
            self._ask_who()
        else:
            ScreenDialog(self._window, self._presenter, self._ask_who)

    def _pixel(self) -> float | None:
        return true_pixel(self._presenter.store, patients_screen(self._window))

    def _ask_who(self) -> None:
        self._leading = True
        self._presenter.new_subject_wanted.emit()
        self._presenter.tell(WHO)

    def _lead_on(self) -> None:
        if self._leading and self._presenter.workstation.subject:
            self._leading = False
            self._presenter.panel_wanted.emit("Game")

    def _measure(self) -> None:
        """A monitor may come, go or change its scaling at any time."""
        workstation = self._presenter.workstation
        if only_plane(workstation.capabilities):
            screen, pixel = pixels(patients_screen(self._window)), self._pixel()
            workstation.screen_surface = surface_of(screen, pixel) if pixel else None
