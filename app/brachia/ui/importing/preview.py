"""A recording's landmarks on the seated figure, with a timeline."""

from dataclasses import replace
from math import ceil

import numpy as np
from PySide6.QtWidgets import QWidget

from brachia.arrays import Array, runs
from brachia.kinematics import Segments
from brachia.kinematics.body import Side
from brachia.motion import Landmarks
from brachia.ui.colours import ORANGE, PURPLE
from brachia.ui.scene.figure import WHOLE_FIGURE, arm, body, resting_arm, shoulder_at
from brachia.ui.scene.shapes import Curve, Scene, Tag, ball
from brachia.ui.scene.view import SceneView
from brachia.ui.widgets import column
from brachia.ui.widgets.timeline import STEPS, Timeline

UPPER_BODY = replace(WHOLE_FIGURE, centre=(0.1, 0.15, -0.12), radius=0.52)
TRAIL_POINTS, TRAIL_PIECES = 600, 20
TAGGED = ("shoulder", "elbow", "wrist", "chest")


class Preview(QWidget):
    def __init__(self, segments: Segments, side: Side) -> None:
        super().__init__()
        self._segments, self._side = segments, side
        self._landmarks: Landmarks | None = None
        self._trail: Scene = {}
        self.view, self.timeline = SceneView(), Timeline()
        self.timeline.moved.connect(self._draw)
        self.setLayout(column((self.view, 1), self.timeline))
        self.fill(None)

    def fill(self, landmarks: Landmarks | None) -> None:
        self._landmarks, self._trail = landmarks, {}
        if landmarks:
            self._side = landmarks.side
            self._trail = _trail(landmarks, shoulder_at(self._segments, self._side))
        self.view.set_home(UPPER_BODY, self._side)
        self.timeline.setEnabled(landmarks is not None)
        self.timeline.set_length(landmarks.seconds if landmarks else 0)
        if landmarks and not landmarks.complete[self._frame(landmarks)]:
            first_seen = landmarks.time[landmarks.complete.argmax()] - landmarks.time[0]
            self.timeline.go_to(ceil(STEPS * first_seen) / STEPS)

    def _frame(self, shown: Landmarks) -> int:
        return int(np.abs(shown.time - shown.time[0] - self.timeline.seconds).argmin())

    def _draw(self) -> None:
        scene = body(self._segments, self._side) | self._trail
        if shown := self._landmarks:
            scene |= _posed(shown, self._frame(shown), self._segments)
        else:
            scene |= resting_arm(self._segments, self._side)
            scene["nothing"] = Tag(np.array(UPPER_BODY.centre), "No movement to show yet")
        self.view.draw(scene)


def _posed(landmarks: Landmarks, frame: int, segments: Segments) -> Scene:
    """The recorded shoulder is put on the figure's."""
    shoulder = shoulder_at(segments, landmarks.side)
    points = {name: at[frame] - landmarks.shoulder[frame] for name, at in landmarks.points.items()}
    if not np.isfinite(points["elbow"] + points["wrist"]).all():
        return {"gap": Tag(shoulder, "Gap: the arm is not seen")}
    hand = None if landmarks.hand_rotation is None else landmarks.hand_rotation[frame]
    hand = hand if hand is not None and np.isfinite(hand).all() else None
    scene = arm(segments, landmarks.side, shoulder, points["elbow"], points["wrist"], hand)
    for name, point in points.items():
        if np.isfinite(point).all():
            scene[f"{name} marker"] = ball(shoulder + point, 0.014, PURPLE)
            if name in TAGGED:
                scene[f"{name} tag"] = Tag(shoulder + point + (0, 0, 0.06), name)
    return scene


def _trail(landmarks: Landmarks, shoulder: Array) -> Scene:
    """The wrist's path, broken at its gaps."""
    path = (shoulder + landmarks.wrist - landmarks.shoulder)[:: 1 + len(landmarks) // TRAIL_POINTS]
    seen = runs(np.isfinite(path).all(axis=1))
    longest = sorted(seen.tolist(), key=lambda run: run[0] - run[1])[:TRAIL_PIECES]
    return {
        f"trail {index}": Curve(path[start:end], ORANGE, 0.0025)
        for index, (start, end) in enumerate(longest)
        if end - start > 1
    }
