"""A TRC file of landmarks and a MOT file of joint angles for each trial, as OpenSim reads them."""

from pathlib import Path

import numpy as np

from brachia.analysis.filters import resample
from brachia.analysis.hand_path import LONGEST_GAP
from brachia.arrays import Array
from brachia.errors import InputError
from brachia.export.layout import Layout
from brachia.export.motion import Motion, frame_rate
from brachia.records.tables import Dialect

TABS = Dialect("\t", "NaN")
AXES = [1, 2, 0]  # OpenSim's x is forward, its y up and its z to the right
# The seven-joint model turns the shoulder about right, forward and up, in that order, as OpenSim's
# Rajagopal model does. These are its names, and its forearm and wrist have the ISB's signs.
COORDINATES = ("arm_flex", "arm_add", "arm_rot", "elbow_flex", "pro_sup", "wrist_flex", "wrist_dev")
ON_TIME = 0.1  # frames; a sample as near as this to a frame's time is that frame


class OpenSimLayout(Layout):
    def add(self, motion: Motion) -> None:
        arm, stem = motion.landmarks, self.catalogue.stem(motion.trial)
        seen = {name: each for name, each in arm.points.items() if np.isfinite(each).any()}
        if not arm.complete.any() and seen.keys() != {"shoulder", "hand"}:
            raise InputError("It never shows shoulder, elbow and wrist together. Export it as CSV.")
        _write_trc(self.folder / f"{stem}.trc", motion, seen)
        if arm.complete.any():  # the hand alone gives no angles
            _write_mot(self.folder / f"{stem}.mot", motion)


def _write_trc(path: Path, motion: Motion, seen: dict[str, Array]) -> None:
    """The name in its first line is how an import knows that it is simulated."""
    arm = motion.landmarks
    rate = frame_rate(arm.time)
    points = np.hstack([1000 * each[:, AXES] for each in seen.values()])
    points = _evenly(arm.time, points, rate)
    frames, markers = np.arange(len(points)), range(1, len(seen) + 1)
    stated = {
        **{"DataRate": rate, "CameraRate": rate, "NumFrames": len(frames)},
        **{"NumMarkers": len(markers), "Units": "mm"},
        **{"OrigDataRate": rate, "OrigDataStartFrame": 1, "OrigNumFrames": len(frames)},
    }
    names = [_marker(name, arm.side) for name in seen]
    lines: list[list] = [
        ["PathFileType", 4, "(X/Y/Z)", path.name],
        list(stated),
        list(stated.values()),
        ["Frame#", "Time", *(cell for name in names for cell in (name, "", ""))],
        ["", "", *(f"{axis}{number}" for number in markers for axis in "XYZ")],
        [],
    ]
    _begin(path, lines)
    formats = ["%d", "%.6f", *["%.3f"] * points.shape[1]]
    TABS.append_numbers(path, [frames + 1, arm.time[0] + frames / rate, points], formats)


def _write_mot(path: Path, motion: Motion) -> None:
    """OpenSim's tools stop reading at a NaN, so frames with a gap are left out.

    So are angles that are never seen. Those that a straight elbow hides for a while are bridged.
    """
    seen, side = motion.landmarks.complete, motion.landmarks.side
    time = motion.landmarks.time[seen]
    angles = np.hstack([motion.posture.model_angles()[:, :4], motion.posture.isb_angles()[:, 4:]])
    columns, bridged = {}, 0
    for name, values in zip(COORDINATES, angles[seen].T, strict=True):
        if (known := np.isfinite(values)).any():
            whole = np.interp(time, time[known], np.unwrap(values[known]))
            columns[f"{name}_{side[0]}"] = np.degrees(whole)
            bridged += int((~known).sum())
    header = [path.stem, "version=1", f"nRows={len(time)}", f"nColumns={len(columns) + 1}"]
    header += ["inDegrees=yes", f"simulated={'yes' if motion.trial.simulated else 'no'}"]
    header += [f"bridgedValues={bridged}", "endheader"]
    _begin(path, [*([line] for line in header), ["time", *columns]])
    TABS.append_numbers(path, [time, *columns.values()], ["%.6f", *["%.4f"] * len(columns)])


def _begin(path: Path, lines: list[list]) -> None:
    path.write_bytes("".join("\t".join(map(str, line)) + "\n" for line in lines).encode())


def _marker(landmark: str, side: str) -> str:
    if landmark == "other_shoulder":
        return "shoulder_l" if side == "right" else "shoulder_r"
    return landmark if landmark in ("chest", "head") else f"{landmark}_{side[0]}"


def _evenly(time: Array, values: Array, rate: float) -> Array:
    """A TRC file has one rate. Missing frames are gaps, and only uneven ones are interpolated."""
    places = (time - time[0]) * rate
    if not places[-1] < 100 * len(time):
        raise InputError("Its samples have long breaks in time. Export it as CSV.")
    nearest = np.rint(places).astype(int)
    if np.abs(places - nearest).max() <= ON_TIME:
        even = np.full((nearest[-1] + 1, values.shape[1]), np.nan)
        even[nearest] = values
        return even
    frames = np.arange(int(places[-1]) + 1)
    even = resample(frames, places, values)
    before = np.searchsorted(places, frames, "right") - 1
    span = np.diff(places, append=places[-1])[before]
    even[(span > max(LONGEST_GAP * rate, 1.5)) & (frames > places[before])] = np.nan
    return even
