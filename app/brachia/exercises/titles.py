"""The names of exercises, marked for the patient's screen. The record keeps them in English."""

from brachia.phrases import tr
from brachia.signals.coaching import MIRRORED

TITLES = (
    tr("Arm sweeps"),
    tr("Centre-out"),
    tr("Crank"),
    tr("Drinking"),
    tr("Edge of reach"),
    tr("Elbow stiffness"),
    tr("Falling leaves"),
    tr("Free movement"),
    tr("Garden"),
    tr("Guided speeds"),
    tr("Horizontal line"),
    tr("Misted window"),
    tr("Orchard"),
    tr("Position sense"),
    tr("River"),
    tr("Turned line"),
    tr("V shape"),
    tr("Vertical lines"),
    tr("Work area"),
)


def exercise_title(name: str) -> str:
    """Another package's exercise keeps its own name."""
    name = name.removesuffix(MIRRORED)
    return next((title for title in TITLES if title == name), name)
