"""A TRC file of landmarks and a MOT file of joint angles for each trial, as OpenSim reads them."""

from pathlib import Path

import numpy as np

from brachia.analysis.filters import resample
from brachia.analysis.hand_path import LONGEST_GAP
from brachia.arrays import Array
from brachia.errors import InputError
from brachia.export.catalogue import Catalogue, Row
from brachia.export.layout import Layout, append_row
from brachia.export.motion import Motion, frame_rate
from brachia.export.opensim_angles import COORDINATES, RANGES, excess, measured_coordinates
from brachia.export.opensim_clamping import clamped, jumps
from brachia.records.disk.tables import Dialect
from brachia.words import counted

TABS = Dialect("\t", "NaN")
AXES = [1, 2, 0]  # OpenSim's x is forward, its y up and its z to the right
ON_TIME = 0.1  # frames; a sample as near as this to a frame's time is that frame


class OpenSimLayout(Layout):
    def __init__(self, folder: Path, catalogue: Catalogue) -> None:
        super().__init__(folder, catalogue)
        self._moved: list[float] = []  # m, the wrist's furthest in each clamped file

    def add(self, motion: Motion) -> None:
        arm, stem = motion.landmarks, self.catalogue.stem(motion.trial)
        seen = {name: each for name, each in arm.points.items() if np.isfinite(each).any()}
        if not arm.complete.any() and seen.keys() != {"shoulder", "hand"}:
            raise InputError("It never shows shoulder, elbow and wrist together. Export it as CSV.")
        _write_trc(self.folder / f"{stem}.trc", motion, seen)
        if arm.complete.any():  # the hand alone gives no angles
            self._add_angles(motion, stem)

    def notes(self) -> list[str]:
        if not self._moved:
            return []
        return [
            f"In {counted(len(self._moved), 'trial')}, the shoulder or elbow goes where OpenSim's "
            "Rajagopal model cannot follow. The MOT file has the measured angles, for a model "
            "whose ranges you have freed. The _clamped.sto file suits the model as it is, and "
            f"moves the wrist by up to {1000 * max(self._moved):.0f} mm. See clamping.csv."
        ]

    def _add_angles(self, motion: Motion, stem: str) -> None:
        """OpenSim's tools stop reading at a NaN, so frames with a gap are left out."""
        arm = motion.landmarks[motion.landmarks.complete]
        angles, bridged = measured_coordinates(motion.landmarks, motion.posture)
        beyond, broken = excess(angles) > 0, int(jumps(arm.time, angles[:, :4]).sum())
        names = ",".join(np.compress(beyond.any(axis=0), list(COORDINATES)))
        stated: dict[str, object] = {"bridgedValues": bridged}
        header = stated | {"beyondRange": names or "none", "jumps": broken}
        _write_angles(self.folder / f"{stem}.mot", motion, angles, header)
        moved, file = 0.0, None
        if broken or beyond[:, :4].any():
            upper_arm, forearm = (
                float(np.median(np.linalg.norm(each, axis=1)))
                for each in (arm.elbow - arm.shoulder, arm.wrist - arm.elbow)
            )
            fitted, distances = clamped(arm.time, angles[:, :4], (upper_arm, forearm))
            fitted = np.hstack([fitted, angles[:, 4:].clip(*RANGES[4:].T)])
            moved, file = float(distances.max()), f"{stem}_clamped.sto"
            header = stated | {"wristMovedMm": f"{1000 * moved:.1f}"}
            _write_angles(self.folder / file, motion, fitted, header)
            self._moved.append(moved)
        row: Row = {"trial": motion.trial.id, "simulated": motion.trial.simulated}
        row |= {"frames": len(angles), "jumps": broken}
        row |= {f"{n}_frames_beyond": k for n, k in zip(COORDINATES, beyond.sum(0), strict=True)}
        row |= {"clamped_file": file, "wrist_moved_m": moved}
        append_row(self.folder / "clamping.csv", row)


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


def _write_angles(path: Path, motion: Motion, angles: Array, stated: dict[str, object]) -> None:
    """Coordinates that were never seen are left out."""
    arm = motion.landmarks
    time = arm.time[arm.complete]
    columns = {
        f"{name}_{arm.side[0]}": values
        for name, values in zip(COORDINATES, np.degrees(angles.T), strict=True)
        if np.isfinite(values).any()
    }
    header = [path.stem, "version=1", f"nRows={len(time)}", f"nColumns={len(columns) + 1}"]
    header += ["inDegrees=yes", f"simulated={'yes' if motion.trial.simulated else 'no'}"]
    header += [*(f"{key}={value}" for key, value in stated.items()), "endheader"]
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
