"""How a stream's points become an arm: a marker mapping, and a held pose where that needs one."""

import re
from dataclasses import dataclass, replace

import numpy as np

from brachia.errors import InputError
from brachia.geometry import Vector
from brachia.kinematics.body import Side
from brachia.kinematics.posture import unit
from brachia.motion.axes import AXES, direction, trunk_direction
from brachia.motion.landmarks import REQUIRED, Landmarks
from brachia.motion.mapping import MarkerMapping
from brachia.motion.markers import Markers
from brachia.motion.orientation import HEAD_TILT, LEVEL
from brachia.motion.proposal import Proposal, propose_mapping

TRUNK_ROLES = {"chest", "head", "other_shoulder", "back", "waist"}
POSE = "Let the upper arm hang straight down, and point the forearm straight ahead. Hold still."
STILL = 0.02  # m, RMS, of the wrist about its mean place
BENT = np.radians([55, 125])  # the elbow's flexion that counts as that pose
PLUMB = np.radians(25)  # an upper arm this near one of the lab's axes hangs along it


@dataclass(frozen=True)
class StreamMapping:
    mapping: MarkerMapping
    # From a held pose: the body's right, forward and up in the stream's axes. The mapping's own
    # axes then refer to these.
    pose: tuple[Vector, Vector, Vector] | None = None

    @property
    def needs_pose(self) -> bool:
        """Whether the axes rest on the arm alone, which may point anywhere."""
        return self.pose is None and TRUNK_ROLES.isdisjoint(self.mapping.markers)

    def turned(self, stream: Markers) -> Markers:
        """What the mapping is applied to."""
        if self.pose is None:
            return stream
        return replace(stream, positions=stream.positions @ np.transpose(self.pose))

    def examine(self, stream: Markers) -> tuple[Landmarks, tuple[str, ...]]:
        return self.mapping.examine(self.turned(stream))


def propose_for_stream(heard: Markers, side: Side, person: str = "") -> Proposal:
    """As for a file, but that someone who is being set up may be taken to sit upright.

    So where a file's tilted head may be a bowed one, a stream's shows a tilted camera.
    """
    proposal = propose_mapping(heard, side=side, person=person)
    mapping = proposal.mapping
    if mapping.up not in AXES or "waist" in mapping.markers:
        return proposal
    points = mapping.locate(heard)
    head, across = trunk_direction(points), direction(points, "other_shoulder", "shoulder")
    if head is None or across is None or "nose" in str(mapping.markers["head"]).casefold():
        return proposal
    up = AXES[mapping.up]
    if head @ up > np.cos(np.radians(HEAD_TILT)) and abs(across @ up) < np.sin(np.radians(LEVEL)):
        return proposal
    note = "The body lies along no axis, so up is taken from between the shoulders to the head."
    return Proposal(replace(mapping, up="trunk"), (*proposal.notes, note))


def of_stream(words: str) -> str:
    """The import's notes and refusals, said of a stream."""
    words = re.sub(r" A static trial [^.]*\.", "", words)  # a live bench uses none
    return re.sub(r"\b(file|trial)\b", "stream", words)


def from_held_pose(mapping: MarkerMapping, held: Markers) -> StreamMapping:
    """The axes that a second or so of `POSE` shows."""
    points = mapping.locate(held)
    up, ahead = direction(points, "elbow", "shoulder"), direction(points, "elbow", "wrist")
    if up is None or ahead is None:
        unseen = " or ".join(role for role in REQUIRED if role not in points) or "whole arm"
        raise InputError(f"The {unseen} was not seen. Bring it into view, and hold the pose again.")
    if np.linalg.norm(np.nanstd(points["wrist"], axis=0)) > STILL:
        raise InputError("The arm moved. Hold the pose again, until the bar is full.")
    if not BENT[0] < (bend := np.arccos(np.clip(-up @ ahead, -1, 1))) < BENT[1]:
        raise InputError(
            f"The elbow was bent {np.degrees(bend):.0f}°. Bend it to about 90°, and hold the pose "
            "again."
        )
    # Most labs level their axes, and no arm hangs quite plumb.
    axes = np.array(list(AXES.values()))
    nearest = axes[np.argmax(axes @ up)]
    up = nearest if nearest @ up > np.cos(PLUMB) else up
    right = unit(np.cross(ahead, up))
    x, y, z = map(tuple, np.array([right, np.cross(up, right), up]).tolist())
    return StreamMapping(replace(mapping, up="+z", facing="+y", mirrored=False), (x, y, z))
