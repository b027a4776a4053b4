"""Which screen is the patient's, and how large it truly is."""

from PySide6.QtGui import QGuiApplication, QScreen
from PySide6.QtWidgets import QWidget

from brachia.records.store import Store
from brachia.sessions.screens import Pixels, pixel_size


def is_spare(screen: QScreen, therapist: QWidget) -> bool:
    """A monitor that mirrors the therapist's is not."""
    return not screen.geometry().intersects(therapist.screen().geometry())


def patients_screen(therapist: QWidget) -> QScreen:
    """A spare one, or else the therapist's own."""
    spare = (each for each in QGuiApplication.screens() if is_spare(each, therapist))
    return next(spare, therapist.screen())


def pixels(screen: QScreen) -> Pixels:
    return screen.size().width(), screen.size().height()


def screen_name(screen: QScreen) -> str:
    """The same at any scaling, and when it is turned. Another shape fills another part of it."""
    shape = max(pixels(screen)) / min(pixels(screen))
    claimed = sorted((screen.physicalSize().width(), screen.physicalSize().height()))
    known = screen.manufacturer(), screen.model(), screen.serialNumber() or screen.name()
    return " ".join([*filter(None, known), f"{claimed[1]:.0f} mm", f"{shape:.1f}"])


def true_pixel(store: Store, screen: QScreen) -> float | None:
    """Metres in one of the window's pixels there; None until that screen is calibrated."""
    return pixel_size(store, screen_name(screen), pixels(screen))
