"""Which guided paths somebody has watched from end to end, with a finger on the button."""

from brachia.signals.play import Play


class Previews:
    """A preview holds for that speed and any slower one. An unknown path never has one."""

    def __init__(self) -> None:
        self._speeds: dict[bytes, float] = {}

    def covers(self, path: bytes, speed: float) -> bool:
        return path in self._speeds and speed <= self._speeds[path]

    def note(self, path: bytes, speed: float, play: Play) -> None:
        """It counts once a whole round has been travelled, with nothing missed."""
        if path and play.rounds and not play.missed:
            self._speeds[path] = max(speed, self._speeds.get(path, 0.0))
