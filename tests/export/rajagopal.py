"""The arm of OpenSim's Rajagopal model, in its own axes, with a square elbow."""

import numpy as np
from scipy.spatial.transform import Rotation

# From Rajagopal2016.osim, in radians.
LOW = np.array([-1.57079633, -2.0943951, -1.57079633, 0])
HIGH = np.array([1.57079633, 1.57079633, 1.57079633, 2.618])
NAMES = ("arm_flex", "arm_add", "arm_rot", "elbow_flex")


def read_angles(path):
    """The header, and radians of the shoulder and elbow. A missing coordinate rests at zero."""
    header, body = path.read_text().split("endheader\n")
    table = np.genfromtxt(body.splitlines(), names=True)
    columns = {name[:-2]: table[name] for name in table.dtype.names}
    angles = np.column_stack([columns.get(name, 0 * table["time"]) for name in NAMES])
    return dict(line.split("=") for line in header.splitlines()[1:]), np.radians(angles)


def wrist_errors(angles, arm):
    """Metres between the model's wrist and the recorded one, with each frame's own lengths."""
    upper, fore = (
        np.linalg.norm(each, axis=1, keepdims=True) * [0, -1, 0]
        for each in (arm.elbow - arm.shoulder, arm.wrist - arm.elbow)
    )
    bent = Rotation.from_rotvec(np.outer(angles[:, 3], [0, 0, 1])).apply(fore)
    forward, up, out = Rotation.from_euler("ZXY", angles[:, :3]).apply(upper + bent).T
    wrist = np.column_stack([out if arm.side == "right" else -out, forward, up])
    return np.linalg.norm(wrist - (arm.wrist - arm.shoulder), axis=1)
