"""A made-up lab's C3D file: both arms, of which the right one lifts, with one gap in its wrist."""

import numpy as np

from tests.motion.marker_files import c3d_bytes

FRAMES, GAP = 60, slice(20, 25)
_BEND = np.linspace(0.8, 2.2, FRAMES)
WRIST = (0.18, 0, 1.1) + 0.25 * np.column_stack([0 * _BEND, np.sin(_BEND), -np.cos(_BEND)])
WRIST[GAP] = np.nan
PLACES = {
    "RSHO": (0.18, 0, 1.4),
    "RELB": (0.18, 0, 1.1),
    "RWJC": WRIST,
    "LSHO": (-0.18, 0, 1.4),
    "LELB": (-0.18, 0, 1.1),
    "LWJC": (-0.18, 0.25, 1.1),
    "CLAV": (0, 0.06, 1.38),
}


def write_trial(path, names=tuple(PLACES)):
    metres = np.stack([np.broadcast_to(place, (FRAMES, 3)) for place in PLACES.values()], axis=1)
    path.write_bytes(c3d_bytes(1000 * metres, names))
    return path


def write_two_people(path):
    """The carer stands beside the subject, and lifts the other arm."""
    own = np.stack([np.broadcast_to(place, (FRAMES, 3)) for place in PLACES.values()], axis=1)
    mirrored = [{"R": "L", "L": "R"}.get(name[0], name[0]) + name[1:] for name in PLACES]
    names = [f"P03:{name}" for name in PLACES] + [f"Aid:{name}" for name in mirrored]
    path.write_bytes(c3d_bytes(1000 * np.hstack([own, (0.7, 0, 0) + own * (-1, 1, 1)]), names))
    return path
