"""Where a simulator listens: a free port on loopback, unless it is run alone and told otherwise."""

from dataclasses import dataclass

from brachia.plugins.simulation import Stage, Wearer

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Place:
    host: str = LOOPBACK
    port: int = 0  # any that is free
    pty: bool = False  # for a serial device, instead of a socket


class PlacedStage(Stage):
    """A stage whose simulators listen at a chosen place, on one port after another."""

    def __init__(self, wearer: Wearer, first: Place, patience: float = 0.0) -> None:
        super().__init__(wearer, patience)
        self.first = first
        self.places = 0  # how many have been given out


def next_place(stage: Stage) -> Place:
    """A simulator calls this once for each port that it opens.

    Args:
        stage: The simulator's.
    """
    if not isinstance(stage, PlacedStage):
        return Place()
    first, stage.places = stage.first, stage.places + 1
    return Place(first.host, first.port and first.port + stage.places - 1, first.pty)
