"""The true size of each screen, as it was matched against a bank card.

What is kept is the diagonal in metres, which no display scaling or resolution changes.
"""

from math import hypot

from brachia.errors import InputError
from brachia.records.store import Store
from brachia.signals.surface import Surface

CARD = (0.0856, 0.05398)  # m: ISO/IEC 7810, ID-1
INCH = 0.0254  # m
DIAGONALS = (7 * INCH, 100 * INCH)
SETTING = "screens"
UNMEASURED = "The size of the patient's screen is not known. In Game, press Calibrate the screen."
BAR = 64  # pixels of the patient's window that its Stop may take
FREE = (0.94, 0.74)  # of the rest's width and height, clear of the game's words and its score

Pixels = tuple[int, int]  # a screen's width and height, as the window counts them


def diagonal_from_card(card_width: float, screen: Pixels) -> float:
    """In metres, if a card is so many pixels wide."""
    return CARD[0] / card_width * hypot(*screen)


def save_diagonal(store: Store, name: str, diagonal: float) -> None:
    if not DIAGONALS[0] <= diagonal <= DIAGONALS[1]:
        raise InputError(
            f"That would make this a {diagonal / INCH:.0f}-inch screen. Match the picture to the "
            "card's long side."
        )
    store.save_setting(SETTING, store.setting(SETTING, {}) | {name: diagonal})


def pixel_size(store: Store, name: str, screen: Pixels) -> float | None:
    """In metres; None until this screen is calibrated."""
    diagonal = store.setting(SETTING, {}).get(name)
    return diagonal / hypot(*screen) if diagonal else None


def surface_of(screen: Pixels, pixel: float) -> Surface:
    return Surface(FREE[0] * screen[0] * pixel, FREE[1] * (screen[1] - BAR) * pixel)
