"""What the patient looks at between sets."""

from dataclasses import replace

import numpy as np

from brachia.ui.panels.game.balls_scene import GOAL, TOUCHED
from brachia.ui.scene.camera import Camera
from brachia.ui.scene.shapes import Curve, Scene, disc

BREATH = 8.0  # s, in and out
AT_REST, SEATED = Camera((0.0, 0.0, 0.0), 1.0, 0, 0), Camera((0.0, 0.15, -0.3), 1.1, 146, 10)


def rest_scene(now: float, left: float) -> Scene:
    """A disc that swells and sinks as slowly as a calm breath, in a ring that runs down."""
    turn = 2 * np.pi * max(left, 0.01) * np.linspace(0, 1, 49)
    ring = 0.55 * np.column_stack([-np.sin(turn), 0 * turn, np.cos(turn)])
    radius = 0.3 + 0.08 * np.sin(2 * np.pi * now / BREATH)
    level = disc(np.zeros(3), radius, TOUCHED)
    upright = replace(level, pose=AT_REST.view[:3, :3].T @ level.pose)
    return {"breath": upright, "rest": Curve(ring, GOAL, 0.018)}
