"""Movements whose measures are known beforehand."""

from dataclasses import replace

import numpy as np

from brachia.calibration import Calibration
from brachia.results.samples.replay import posed_landmarks
from brachia.sessions.demo import DEMO


def elbow_bends(seconds=1.0, lean=0.0, side="right"):
    """The elbow bends from 40° to 100° with minimum jerk, rests, and straightens again."""
    time = np.arange(0, 3 + 2 * seconds, 0.01)
    u = np.clip((time[:, None] - [1, 2 + seconds]) / seconds, 0, 1)
    share = (u**3 * (10 - 15 * u + 6 * u**2)) @ [1, -1]
    angles = np.zeros((len(time), 7))
    angles[:, 3] = np.radians(40 + 60 * share)
    arm = posed_landmarks(time, angles, Calibration(side, DEMO.segments))
    return replace(arm, chest=np.outer(share, [0, lean, 0]))
