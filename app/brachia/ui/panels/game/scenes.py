"""Which scene draws a play. An exercise with no scene of its own gets the plain one."""

from collections.abc import Callable
from dataclasses import replace
from math import tau
from typing import Any

import numpy as np

from brachia.exercises.reaching import Balls
from brachia.exercises.targets import RADIUS
from brachia.kinematics.body import side_sign
from brachia.signals.play import Play
from brachia.ui.colours import GREY
from brachia.ui.panels.game.balls_scene import CURSOR, GOAL, BallsScene
from brachia.ui.panels.game.game_scene import GameScene, LiveArm
from brachia.ui.scene import figure
from brachia.ui.scene.camera import Camera
from brachia.ui.scene.shapes import Curve, Scene, Solid, ball
from brachia.workspace import Crank

BEHIND = Camera((0.0, 0.35, -0.17), 0.42, -14, 30)
CRANK_VIEWS = {"coronal": (-14, 15), "sagittal": (-55, 15), "transverse": (-14, 55)}  # degrees


class PlainScene(GameScene):
    """The arm, which hides nothing, the palm, and a ball on the goal."""

    def camera(self, play: Play, arm: LiveArm) -> Camera:
        return BEHIND

    def build(self, now: float, play: Play, arm: LiveArm, facing: np.ndarray) -> Scene:
        scene: Scene = {}
        size = RADIUS / 2 if arm.flat else RADIUS  # at true scale it would crowd a screen
        if (pose := arm.pose) is not None:
            limbs = figure.arm(
                arm.segments, arm.side, np.zeros(3), pose.elbow, pose.wrist, pose.hand
            )
            solids = ((name, part) for name, part in limbs.items() if isinstance(part, Solid))
            scene |= {name: Solid(s.mesh, s.colour, s.pose, 0.3, layer=1) for name, s in solids}
        if arm.palm is not None:
            scene["cursor"] = replace(ball(arm.palm, 0.6 * size, CURSOR, 0.99), layer=2)
        if play.goal is not None:
            scene["goal"] = ball(np.array(play.goal), size, GOAL)
        return scene


class CrankScene(PlainScene):
    """With the circle that the ball goes round, seen from where it looks open."""

    _circle: tuple[Crank, Curve] | None = None

    def camera(self, play: Play, arm: LiveArm) -> Camera:
        crank: Crank = play.scene
        azimuth, elevation = CRANK_VIEWS[crank.plane]
        return Camera(crank.centre, crank.radius + 0.16, side_sign(arm.side) * azimuth, elevation)

    def build(self, now: float, play: Play, arm: LiveArm, facing: np.ndarray) -> Scene:
        if self._circle is None or self._circle[0] != play.scene:
            self._circle = play.scene, Curve(play.scene.handle(np.linspace(0, tau, 73)), GREY)
        return super().build(now, play, arm, facing) | {"circle": self._circle[1]}


# By `Play.scene`'s type.
SCENES: dict[type, Callable[[bool], GameScene]] = {Balls: BallsScene, Crank: CrankScene}


def scene_for(state: Any, for_therapist: bool = False) -> GameScene:
    return SCENES.get(type(state), PlainScene)(for_therapist)
