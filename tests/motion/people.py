"""A made-up person whose right arm reaches out and back, under the names that labs use."""

import numpy as np

from brachia.motion import Markers

STILL = {
    "shoulder": (0.18, 0, 1.4),
    "other_shoulder": (-0.18, 0, 1.4),
    "other_elbow": (-0.2, 0, 1.1),
    "other_wrist": (-0.2, 0.25, 1.1),
    "chest": (0, 0.07, 1.36),
    "neck": (0, 0, 1.44),
    "head": (0, 0.01, 1.65),
    "hip": (0.1, 0, 0.92),
    "other_hip": (-0.1, 0, 0.92),
    "collarbone": (0.04, 0, 1.4),
}
KINECT = """shoulder=ShoulderRight elbow=ElbowRight wrist=WristRight other_shoulder=ShoulderLeft
    other_elbow=ElbowLeft other_wrist=WristLeft neck=SpineShoulder head=Head hip=HipRight
    other_hip=HipLeft"""
PLUG_IN_GAIT = """shoulder=RSHO elbow=RELB radial=RWRA ulnar=RWRB hand=RFIN other_shoulder=LSHO
    other_elbow=LELB chest=CLAV hip=RASI other_hip=LASI"""


def reach(time):
    """Every point, (frames, 3) in the body frame. Out and back takes two seconds."""
    lift = (0.2 + 0.45 * (1 - np.cos(np.pi * time)))[:, None]
    points = {name: np.tile(place, (len(time), 1)).astype(float) for name, place in STILL.items()}
    upper = np.hstack([0.2 + 0 * lift, np.sin(lift), -np.cos(lift)])
    fore = np.hstack([0 * lift, np.sin(1.3 + lift / 3), -np.cos(1.3 + lift / 3)])
    elbow = points["shoulder"] + 0.3 * upper / np.hypot(1, 0.2)
    wrist, across = elbow + 0.26 * fore, np.array([0.03, 0, 0])
    points |= {"elbow": elbow, "lateral": elbow + across, "medial": elbow - across}
    points |= {"wrist": wrist, "radial": wrist + across, "ulnar": wrist - across}
    return points | {"hand": wrist + 0.08 * fore}


def labelled(points, labels, time, axes=None, scale=1.0):
    """`labels` are such as `elbow=RELB`. The columns of `axes` are the body's, in the lab's."""
    roles, names = zip(*(label.split("=") for label in labels.split()), strict=True)
    positions = scale * np.stack([points[role] for role in roles], axis=1)
    positions = positions if axes is None else positions @ axes.T
    return Markers(1 / np.median(np.diff(time)), names, positions, time)
