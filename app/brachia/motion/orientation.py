"""Which way is up and forward in a file's axes, and which arm it holds, by the body's shape."""

from dataclasses import dataclass, field, replace

import numpy as np

from brachia.arrays import Array
from brachia.kinematics.body import side_sign
from brachia.kinematics.posture import unit
from brachia.motion.anatomy import CLEAR_FRONT, front, other_side, seems_other_arm, upright
from brachia.motion.axes import (
    AXES,
    Points,
    body_direction,
    direction,
    middle,
    offset,
    rough_forward,
    trunk_direction,
    trunk_line,
)
from brachia.motion.clusters import mean_seen
from brachia.motion.landmarks import REQUIRED
from brachia.motion.mapping import MarkerMapping

USUAL_UP = {"+z": 0.5, "+y": 0.45}  # how much each is favoured where there is no waist
UPRIGHT, AT_REST = 10.0, 5.0  # degrees of lean, on average or at some time, that need no remark
SLOUCH, MOST_LEAN = 15.0, 40.0  # degrees that are worth a note, and that are beyond a posture
SHOULDER_HEIGHT = (0.7, 1.8)  # m above the floor, where most labs have their origin
LEVEL = 8.0  # degrees by which shoulders may slope
RAISED = 0.4  # the cosine of an upper arm's mean elevation
RAISED_OVERHEAD = -0.6  # cosine; an upper arm is rarely so high throughout
HEAD_TILT = 20.0  # degrees of head or shoulders that, with no waist, hint at a tilted camera


@dataclass
class Orientation:
    """Settles a mapping's axes and side, and notes whatever it had to guess."""

    mapping: MarkerMapping
    points: Points  # each role, and perhaps "neck", in the file's axes
    named_side: bool  # the markers' names say which arm it is
    asked_side: bool  # the user does
    body_axes: bool  # the format promises z up and, with one shoulder, y forward
    camera: bool  # the names are a pose estimator's, whose axes were not levelled on a floor
    notes: list[str] = field(default_factory=list)

    def settle(self) -> None:
        if (line := trunk_line(self.points)) is not None:
            self._up_from_trunk(line)
        else:
            self._up_from_head_and_arm()
        if body_direction(self.points, self._up, self.mapping.side) is None:
            self._choose_facing()
        if self.named_side:
            self._notice_mirroring()
        elif not self.asked_side:
            self._guess_side()

    def _up_from_trunk(self, line: Array) -> None:
        trunk = unit(line.mean(axis=0))
        up = max(AXES, key=lambda axis: AXES[axis] @ trunk)
        lean = _degrees(trunk @ AXES[up])
        if lean > UPRIGHT and _degrees(np.percentile(line @ AXES[up], 90)) > AT_REST:
            tilt = f"The trunk is tilted {lean:.0f}° from {up} throughout"
            # Leaning forward keeps the shoulders level, which few tilts of the axes do.
            if self.camera or up not in USUAL_UP or lean > MOST_LEAN or self._slope(up) > LEVEL:
                self.notes.append(
                    f"{tilt}, as from a tilted camera, so its own mean direction is taken as up. "
                    "Choose an axis if the subject leans or lies."
                )
                up = "trunk"
            elif lean > SLOUCH:
                self.notes.append(
                    f"{tilt}, which is taken as the subject's lean. If it is the axes that tilt, "
                    "take up along the trunk."
                )
        elif up not in USUAL_UP:
            self.notes.append(f"The trunk lies along {up}, so that is taken as up.")
        self.mapping = replace(self.mapping, up=up)

    def _up_from_head_and_arm(self) -> None:
        points = {**self.points, **middle(self.points)}
        head = direction(points, "middle" if "middle" in points else "chest", "head")
        neck, hang = offset(points, "middle", "neck"), direction(points, "elbow", "shoulder")
        ahead = direction(points, "back", "chest")
        outward = direction(points, "other_shoulder", "shoulder")
        cue = np.zeros(3) if hang is None else hang
        if head is None and neck is not None and np.linalg.norm(neck) > 0.02:
            cue = cue + 3 * unit(neck)
        elif head is not None:
            cue = cue + 3 * head
        elif ahead is not None and outward is not None and self.named_side:
            # Right × forward is up, unless the axes are mirrored, which a hanging arm then shows.
            rise = np.cross(side_sign(self.mapping.side) * outward, ahead)
            cue = cue + 3 * rise * (-1 if rise @ cue < RAISED_OVERHEAD else 1)
        place = mean_seen(points["shoulder"])
        floors = [a for a in USUAL_UP if SHOULDER_HEIGHT[0] < place @ AXES[a] < SHOULDER_HEIGHT[1]]

        def likelihood(axis: str) -> float:
            usual = USUAL_UP.get(axis, 0) + 0.8 * (axis in floors)
            return float(cue @ AXES[axis] + usual - self._slope(axis) / 30)

        # With one shoulder, a trunk that is bent over could not be told from an x that is up.
        axes = [axis for axis in AXES if "middle" in points or "x" not in axis]
        # It takes the head or neck to show an unusual axis, for an arm may be raised.
        up = max((a for a in axes if a in USUAL_UP or cue @ AXES[a] > 1.5), key=likelihood)
        if self.body_axes:
            tipped = not upright(points, AXES["+z"]) or self._slope("+z") > MOST_LEAN
            backwards = head is None and hang is not None and hang[1] > 0.6
            up = up if tipped or (backwards and "middle" not in points) else "+z"
            if up != "+z":
                self.notes.append(f"The body is not upright along z, so {up} is taken as up.")
            elif head is None and hang is not None and hang[2] < RAISED:
                self.notes.append("The upper arm stays raised. If it hung, check the up axis.")
        else:
            self.notes.append(f"With no waist markers, {up} as the up axis is a guess. Check it.")
        if head is not None and "middle" in points:
            tilt = max(self._slope(up), _degrees(head @ AXES[up]))
            if self._slope(up) > HEAD_TILT:
                self.notes.append(
                    f"The shoulders are tilted {self._slope(up):.0f}°, so up is taken from their "
                    "middle to the head. Choose an axis if the subject leans."
                )
                up = "trunk"
            elif tilt > HEAD_TILT:
                self.notes.append(
                    f"The head is tilted {tilt:.0f}° from {up}. If it is the camera that tilts, "
                    "take up along the trunk."
                )
        self.mapping = replace(self.mapping, up=up)

    def _choose_facing(self) -> None:
        forward, outward = rough_forward(self.points), self._outward
        if outward is not None:
            forward = np.cross(self._up, side_sign(self.mapping.side) * outward)
            if not self.named_side and front(self.points, unit(forward), self._up) < 0:
                forward = -forward
        level = [axis for axis in AXES if abs(AXES[axis] @ self._up) < 0.7]
        facing = max(level, key=lambda axis: AXES[axis] @ forward)
        promised = self.body_axes and self.mapping.up == "+z"
        sideways = outward is not None and "x" in facing
        if (
            promised
            and not sideways
            and front(self.points, AXES["+y"], self._up) > -2 * CLEAR_FRONT
        ):
            facing = "+y"
        else:
            self.notes.append(f"That the subject faces {facing} is a guess. Check it.")
        self.mapping = replace(self.mapping, facing=facing)

    def _notice_mirroring(self) -> None:
        if not self._seems_other_side(CLEAR_FRONT):
            return
        facing = self.mapping.facing
        if facing in AXES:  # it was taken from the side that the names gave
            facing = {"+": "-", "-": "+"}[facing[0]] + facing[1]
            self.notes[-1] = f"That the subject faces {facing} is a guess. Check it."
        self.mapping = replace(self.mapping, mirrored=True, facing=facing)
        self.notes.append(
            "The body is the mirror image of what its names say, so the file's axes are taken as "
            "mirrored, and put right. If they are not mirrored, left and right are mislabelled."
        )

    def _guess_side(self) -> None:
        side = self.mapping.side
        if self._outward is not None:
            other = self._seems_other_side(0.0)
        elif self.mapping.facing in AXES and self.points.keys() >= set(REQUIRED):
            forward = AXES[self.mapping.facing]
            axes = np.array([np.cross(forward, self._up), forward, self._up])
            other = seems_other_arm({r: self.points[r] @ axes.T for r in REQUIRED}, side)
        else:
            other = False
        self.mapping = replace(self.mapping, side=other_side(side) if other else side)
        self.notes.append(
            f"The names give no side, so the {self.mapping.side} is a guess. Check it."
        )

    def _seems_other_side(self, margin: float) -> bool:
        """Whether the body would face backwards if this shoulder were on the mapping's side."""
        if (outward := self._outward) is None:
            return False
        forward = unit(np.cross(self._up, side_sign(self.mapping.side) * outward))
        if not self.named_side and self.mapping.facing in AXES:
            return bool(forward @ AXES[self.mapping.facing] < 0)
        return upright(self.points, self._up) and front(self.points, forward, self._up) < -margin

    def _slope(self, axis: str) -> float:
        """Degrees by which the shoulders are out of level, with that axis up."""
        across = direction(self.points, "other_shoulder", "shoulder")
        return 0.0 if across is None else 90 - _degrees(abs(across @ AXES[axis]))

    @property
    def _up(self) -> Array:
        trunk = trunk_direction(self.points)
        return AXES.get(self.mapping.up, AXES["+z"] if trunk is None else trunk)

    @property
    def _outward(self) -> Array | None:
        middles = ("other_shoulder", "chest", "head")
        outwards = (direction(self.points, each, "shoulder") for each in middles)
        return next((outward for outward in outwards if outward is not None), None)


def _degrees(cosine: float | Array) -> float:
    return float(np.degrees(np.arccos(np.clip(cosine, -1, 1))))
