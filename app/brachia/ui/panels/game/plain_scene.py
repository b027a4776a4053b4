"""The scene of an exercise that has none of its own."""

from dataclasses import replace

import numpy as np

from brachia.exercises.targets import RADIUS
from brachia.signals.play import Play
from brachia.ui.panels.game.balls_scene import CURSOR, GOAL
from brachia.ui.panels.game.game_scene import GameScene, LiveArm
from brachia.ui.scene import figure
from brachia.ui.scene.camera import Camera
from brachia.ui.scene.shapes import Scene, ball

BEHIND = Camera((0.0, 0.35, -0.17), 0.42, -14, 30)


class PlainScene(GameScene):
    """The arm, which hides nothing, the palm, and a ball on the goal."""

    def camera(self, play: Play, arm: LiveArm) -> Camera:
        return BEHIND

    def build(self, now: float, play: Play, arm: LiveArm, facing: np.ndarray) -> Scene:
        scene: Scene = {}
        size = RADIUS / 2 if arm.flat else RADIUS  # at true scale it would crowd a screen
        if (pose := arm.pose) is not None:
            scene |= figure.ghost_arm(arm.segments, arm.side, pose)
        if arm.palm is not None:
            scene["cursor"] = replace(ball(arm.palm, 0.6 * size, CURSOR, 0.99), layer=3)
        if play.goal is not None:
            scene["goal"] = replace(ball(np.array(play.goal), size, GOAL, 0.99), layer=2)
        return scene
