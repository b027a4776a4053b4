"""Which painted scene draws a game."""

from collections.abc import Callable
from typing import Any

from brachia.ui.panels.game.painted.scene import PaintedScene

# By the type of what the game's `shown` gives.
PAINTED: dict[type, Callable[[], PaintedScene[Any]]] = {}
