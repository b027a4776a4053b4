"""Why the robot stopped: in full for the therapist, and in plain words for the patient."""

from brachia.phrases import Phrase, tr

BUTTON = tr("The stop button was pressed")
FORCE = tr("The robot felt too much force")
JERK = tr("The robot felt a sudden pull")
SPEED = tr("The movement was too fast")
RANGE = tr("The robot came to the limit of the movement")
EQUIPMENT = tr("The equipment needs a check")


class _Explained(str):
    plain: Phrase


def explained(plain: Phrase, reason: str) -> str:
    """The reason, unchanged to read or to store, from which `in_plain_words` gets `plain`."""
    made = _Explained(reason)
    made.plain = plain
    return made


def in_plain_words(reason: str) -> Phrase:
    return reason.plain if isinstance(reason, _Explained) else EQUIPMENT


STOP_PRESSED = explained(BUTTON, "Stop was pressed.")
