"""The kinds of help, in a therapist's words."""

from collections.abc import Callable

from PySide6.QtWidgets import QSpinBox

from brachia.controllers.guidance import Mode
from brachia.records.plan import SPEEDS
from brachia.sessions.workstation import Workstation
from brachia.ui.widgets import Choice, choice, named, spin

MODES = {
    Mode.TRANSPARENT: ("None (transparent)", "The robot only follows."),
    Mode.SWIVEL: ("Swivel support", "The robot turns the elbow to where it is predicted to go."),
    Mode.GUIDED: ("Guided", "The robot leads the hand all the way."),
    Mode.AS_NEEDED: ("Assist as needed", "The robot helps only beyond reach, or after a stall."),
}


def mode_choice(picked: Callable[[], object] | None = None) -> Choice:
    return named(choice({mode: title for mode, (title, _) in MODES.items()}, picked), "Help")


def speed_spin(speed: float) -> QSpinBox:
    """Past the safety limit too, so that such a speed is refused with a reason and never cut."""
    least, most, value = (round(1000 * each) for each in (*SPEEDS, speed))
    return spin(least, most, value, " mm/s", 10)


def offer_modes(box: Choice, workstation: Workstation) -> None:
    """Only those that this bench has."""
    titles = {mode: MODES[mode][0] for mode in MODES if mode in workstation.snapshot.modes}
    if list(titles.values()) != [box.itemText(at) for at in range(box.count())]:
        box.offer(titles)
