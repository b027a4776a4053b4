"""Which painted scene draws a game."""

from collections.abc import Callable
from typing import Any

from brachia.exercises.games.catching import Leaves
from brachia.exercises.games.garden import Bed
from brachia.exercises.games.misted_window import Glass
from brachia.exercises.games.orchard import Tree
from brachia.exercises.games.steering import River
from brachia.ui.panels.game.painted.catching import CatchingScene
from brachia.ui.panels.game.painted.garden import GardenScene
from brachia.ui.panels.game.painted.misted_window import MistedWindowScene
from brachia.ui.panels.game.painted.orchard import OrchardScene
from brachia.ui.panels.game.painted.scene import PaintedScene
from brachia.ui.panels.game.painted.steering import SteeringScene

# By the type of what the game's `shown` gives.
PAINTED: dict[type, Callable[[], PaintedScene[Any]]] = {
    Bed: GardenScene,
    Glass: MistedWindowScene,
    Leaves: CatchingScene,
    River: SteeringScene,
    Tree: OrchardScene,
}
