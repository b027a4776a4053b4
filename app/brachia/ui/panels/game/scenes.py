"""Which scene draws a play. An exercise with no scene of its own gets the plain one."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from brachia.exercises.reaching import Balls
from brachia.exercises.targets import RADIUS
from brachia.signals.play import Play
from brachia.ui.panels.game.balls_scene import CURSOR, GOAL, BallsScene
from brachia.ui.panels.game.game_scene import GameScene, LiveArm
from brachia.ui.scene import figure
from brachia.ui.scene.camera import Camera
from brachia.ui.scene.shapes import Scene, Solid, ball

BEHIND = Camera((0.0, 0.35, -0.17), 0.42, -14, 30)


class PlainScene(GameScene):
    """The arm, which hides nothing, the palm, and a ball on the goal."""

    def camera(self, play: Play, arm: LiveArm) -> Camera:
        return BEHIND

    def build(self, now: float, play: Play, arm: LiveArm, facing: np.ndarray) -> Scene:
        scene: Scene = {}
        if (pose := arm.pose) is not None:
            limbs = figure.arm(
                arm.segments, arm.side, np.zeros(3), pose.elbow, pose.wrist, pose.hand
            )
            solids = ((name, part) for name, part in limbs.items() if isinstance(part, Solid))
            scene |= {name: Solid(s.mesh, s.colour, s.pose, 0.3, layer=1) for name, s in solids}
        if arm.palm is not None:
            scene["cursor"] = replace(ball(arm.palm, 0.6 * RADIUS, CURSOR, 0.99), layer=2)
        if play.goal is not None:
            scene["goal"] = ball(np.array(play.goal), RADIUS, GOAL)
        return scene


SCENES: dict[type, Callable[[bool], GameScene]] = {Balls: BallsScene}  # by `Play.scene`'s type


def scene_for(state: Any, for_therapist: bool = False) -> GameScene:
    return SCENES.get(type(state), PlainScene)(for_therapist)
