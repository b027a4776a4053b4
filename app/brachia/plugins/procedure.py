"""A guided calibration that a plugin declares, and that the window runs without knowing which."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from brachia.arrays import Array
from brachia.plugins.roles import Role


@dataclass(frozen=True)
class Procedure:
    """A capture is an array, (samples, values), with each sample as the driver gave it.

    Args:
        title: The button's text.
        role: Whose samples are captured.
        steps: What to ask of the operator before each capture.
        check: Takes the settings and the captures so far. It raises InputError to refuse the last.
        result: Takes the same, and gives the settings that change.
        arrange: Takes the simulator and a step's index, and has it do as that step asks.
        seconds: Of each capture.
    """

    title: str
    role: Role
    steps: tuple[str, ...]
    check: Callable[[Any, Sequence[Array]], None]
    result: Callable[[Any, Sequence[Array]], dict[str, Any]]
    arrange: Callable[[Any, int], None]
    seconds: float = 1.0
