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
from brachia.ui.scene.shapes import Scene, ball

BEHIND = Camera((0.1, 0.25, -0.15), 0.6, -20, 25)


class PlainScene(GameScene):
    """The seated figure, the palm, and a ball on the goal."""

    def camera(self, play: Play, arm: LiveArm) -> Camera:
        return BEHIND

    def build(self, now: float, play: Play, arm: LiveArm, facing: np.ndarray) -> Scene:
        body, pose = (arm.segments, arm.side), arm.pose
        scene, shoulder = figure.body(*body).copy(), figure.shoulder_at(*body)
        if pose is not None:
            scene |= figure.arm(*body, shoulder, pose.elbow, pose.wrist, pose.hand)
        if arm.palm is not None:
            scene["cursor"] = replace(
                ball(shoulder + arm.palm, 0.6 * RADIUS, CURSOR, 0.99), layer=2
            )
        if play.goal is not None:
            scene["goal"] = ball(shoulder + play.goal, RADIUS, GOAL)
        return scene


SCENES: dict[type, Callable[[bool], GameScene]] = {Balls: BallsScene}  # by `Play.scene`'s type


def scene_for(state: Any, for_therapist: bool = False) -> GameScene:
    return SCENES.get(type(state), PlainScene)(for_therapist)
