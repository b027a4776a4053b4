"""Which guided paths somebody has watched from end to end, with a finger on the button."""

from brachia.exercises.task import Play


class Previews:
    """A path is its targets. A preview holds for that speed and any slower one."""

    def __init__(self) -> None:
        self._speeds: dict[bytes, float] = {}

    def covers(self, play: Play, speed: float) -> bool:
        return speed <= self._speeds.get(_path(play), 0.0)

    def note(self, play: Play, speed: float) -> None:
        """It counts once every line has been travelled out and back, with no ball missed."""
        if play.targets and not play.missed and play.reached >= 2 * len(play.targets.ends):
            self._speeds[_path(play)] = max(speed, self._speeds.get(_path(play), 0.0))


def _path(play: Play) -> bytes:
    return play.targets.balls.tobytes() if play.targets else b""
