"""Whether a whole recording can be a person's arm. A wrong arm that looks right is the worst."""

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.kinematics.body import Side, side_sign
from brachia.kinematics.posture import unit
from brachia.kinematics.swivel import measured_swivel
from brachia.motion.axes import Points, direction, middle, offset, trunk_direction
from brachia.motion.clusters import mean_seen
from brachia.motion.frames import FOREARM, MOST_BEND, SHOULDERS, UPPER_ARM, usual_lengths
from brachia.motion.landmarks import NAMES, REQUIRED, median_distance

SEGMENT = (0.08, 0.55)  # m; an upper arm or forearm, from an infant's to beyond the tallest adult's
PROPORTION = (0.5, 1.6)  # the forearm's length over the upper arm's
SMALL_ARM = 0.36  # m from shoulder to wrist: a child of about six
# The least and most metres from each other point to the joint that it belongs with.
BELONGS = {
    "hand": ("wrist", 0.005, 0.25),
    "other_shoulder": ("shoulder", 0.1, 0.65),
    "chest": ("shoulder", 0.03, 0.5),
    "back": ("shoulder", 0.03, 0.5),
    "head": ("shoulder", 0.05, 0.6),
    "waist": ("shoulder", 0.05, 0.9),
}
THINNEST = 0.0005  # m RMS from one plane
LEVEL_WITH = 0.02  # m; a point that is no farther ahead or behind says nothing
CLEAR_FRONT = 1.0  # as `front` counts
INWARD = np.radians(10)  # a mean swivel beyond this is the other arm's, seen mirrored
UP = np.array([0.0, 0.0, 1.0])


def other_side(side: Side) -> Side:
    return "left" if side == "right" else "right"


def strangers(points: Points) -> dict[str, str]:
    """Each point that cannot be on the same body as the arm, and why."""
    found = {}
    for role, (joint, least, most) in BELONGS.items():
        away = median_distance(points[role], points[joint]) if {role, joint} <= {*points} else None
        if away is not None and not least <= away <= most:
            found[role] = f"The {role.replace('_', ' ')} is {away:.3g} m from the {joint}"
    return found


def check_solid(points: Points) -> None:
    """Refuse what one camera saw with no depth."""
    cloud = np.vstack([points[name] for name in NAMES if name in points])
    cloud = cloud[np.isfinite(cloud).all(axis=1)]
    spread = np.sqrt(np.abs(np.linalg.eigvalsh(np.cov(cloud.T, bias=True))))
    # An arm alone may truly move in a plane, and a still body may happen to lie in one.
    with_trunk = points.keys() & {"chest", "head", "other_shoulder"}
    moves = np.nanstd(points["wrist"], axis=0).max() > 0.01
    if not cloud.any(axis=0).all() or (with_trunk and moves and spread[0] < THINNEST):
        raise InputError(
            "Every point lies in one plane, so the recording is two-dimensional and the arm's "
            "angles cannot be found. Export positions in three dimensions."
        )


def check_shape(points: Points, units_known: bool) -> list[str]:
    """Refuse sizes that make no arm, in any axes. Gives what is only doubtful."""
    lengths = usual_lengths(points)
    for start, end in (UPPER_ARM, FOREARM):
        if (length := lengths.get((start, end))) is None:
            raise InputError(f"The {start} and {end} are never seen together. Choose others.")
        if not SEGMENT[0] <= length <= SEGMENT[1]:
            raise InputError(
                f"The {start} is {length:.3g} m from the {end}, which makes no arm. "
                "Check the units, and which marker is which."
            )
    upper, fore = lengths[UPPER_ARM], lengths[FOREARM]
    sizes = f"an upper arm of {1000 * upper:.0f} mm and a forearm of {1000 * fore:.0f} mm"
    notes = []
    if not units_known and _within_a_picture(points):
        width = lengths.get(SHOULDERS, upper)
        shares = "numbers lie between 0 and 1, like shares of a picture's width and height"
        if fore < 0.15 or width < 0.2 or not 0.6 < fore / upper < 1.25:
            raise InputError(
                f"The {shares}, and as metres they give {sizes}. Export world positions, or set "
                "the units to m if they are metres."
            )
        centred = (np.abs(mean_seen(points["shoulder"]) - 0.5) < 0.15).sum() >= 2
        if centred or min(_variation(points, *link) for link in (UPPER_ARM, FOREARM)) > 0.15:
            notes.append(f"The {shares}. They are taken as metres: check the units.")
    humerus, forearm = (unit(points[end] - points[start]) for start, end in (UPPER_ARM, FOREARM))
    folded = mean_seen((humerus * forearm).sum(axis=1)) < np.cos(MOST_BEND)
    if folded or not PROPORTION[0] <= fore / upper <= PROPORTION[1]:
        raise InputError(
            f"These markers give {sizes}{', folded flat' * bool(folded)}, which makes no arm. "
            "Check which marker is which."
        )
    if fault := strangers(points).get("other_shoulder"):
        raise InputError(f"{fault}, which makes no body. Choose another marker, or none.")
    head = direction({**points, **middle(points)}, "middle", "head")
    if head is not None and (trunk := trunk_direction(points)) is not None and head @ trunk < 0.2:
        raise InputError("The head is not at the top of the trunk. Check which marker is which.")
    if upper + fore < SMALL_ARM:
        notes.append(f"With {sizes}, this is a small child. If not, check the units.")
    return notes


def check_owner(points: Points, side: Side) -> None:
    """Refuse an elbow that hangs from the other shoulder."""
    if hangs_from_other(points):
        raise InputError(
            f"This elbow belongs to the other shoulder: the file holds a {other_side(side)} arm, "
            f"not a {side} one. Choose that arm."
        )


def hangs_from_other(points: Points) -> bool:
    if not points.keys() >= {*SHOULDERS, "elbow"}:
        return False
    own, other = (median_distance(points[each], points["elbow"]) for each in SHOULDERS)
    if own is None or other is None or own <= other:
        return False
    return own > 0.42 or _variation(points, *UPPER_ARM) > _variation(points, SHOULDERS[1], "elbow")


def front(points: Points, forward: Array, up: Array) -> float:
    """How clearly the body faces along `forward`: negative if it faces the other way.

    Each sign counts for a little, as a hand can be behind the back, and a chest point in the spine.
    """
    points = {**points, **middle(points)}
    signs = [  # from, to, the metres that count in full, and what they count for
        ("back", "chest", 0.06, 3.0),
        ("middle", "chest", 0.06, 2.0),
        ("middle", "head", 0.1, 1.0),
        ("shoulder", "wrist", 0.25, 1.5),
    ]
    score = 0.0
    for start, end, full, weight in signs:
        if (apart := offset(points, start, end)) is not None:
            ahead = apart @ forward
            score += weight * np.sign(ahead) * np.clip((abs(ahead) - LEVEL_WITH) / full, 0, 1)
    if points.keys() >= set(REQUIRED):  # an elbow bends forward, unless it is raised
        humerus, forearm = (unit(points[b] - points[a]) for a, b in (UPPER_ARM, FOREARM))
        bend = np.cross(np.cross(humerus, forearm), humerus) @ forward
        bend = np.nan_to_num(mean_seen(bend * np.clip(0.3 - humerus @ up, 0, 1)))
        score += 1.5 * np.clip(bend / 0.4, -1, 1)
    return float(score)


def upright(points: Points, up: Array) -> bool:
    """Whether the head, if there is one, is well above the trunk."""
    points = {**points, **middle(points)}
    rise = offset(points, "middle" if "middle" in points else "chest", "head")
    return rise is None or bool(unit(rise) @ up > 0.5)


def check_posture(points: Points, side: Side, facing_known: bool) -> list[str]:
    """Refuse the wrong side or way up, in the body frame. Gives what is only doubtful."""
    held, forward = other_side(side), np.array([0.0, 1.0, 0.0])
    for low, high in (("waist", "shoulder"), ("shoulder", "head")):
        if (rise := offset(points, low, high)) is not None and unit(rise) @ UP < -0.5:
            raise InputError(f"The {high} is below the {low}. Choose another up axis.")
    inner = [offset(points, each, "shoulder") for each in ("other_shoulder", "chest", "head")]
    outward = next((side_sign(side) * each[0] for each in inner if each is not None), None)
    score = front(points, forward, UP) if upright(points, UP) else 0.0
    if (outward or 0) < -0.05 or (not facing_known and score < -CLEAR_FRONT / 2):
        raise InputError(
            f"By the body's shape this is a {held} arm, not a {side} one. Choose the {held} arm. "
            f"If it is the {side}, the file's axes are mirrored, or the facing direction is wrong."
        )
    notes = []
    if not upright(points, UP):
        notes.append(
            "The head is not above the trunk. Unless the subject leans, check the up axis."
        )
    if score < -CLEAR_FRONT / 2:
        notes.append("The arm stays behind the body. Check the side and the facing direction.")
    if outward is None and seems_other_arm(points, side):
        notes.append(f"The elbow stays inward, as if this were a {held} arm. Check the side.")
    return notes


def check_as_it_stands(points: Points) -> None:
    """For landmarks that are used with no mapping, and so must have z up."""
    check_solid(points)
    check_shape(points, units_known=False)
    if not upright(points, UP):
        raise InputError("The head is not above the trunk. Import the file, to choose its up axis.")


def seems_other_arm(points: Points, side: Side) -> bool:
    """With no trunk to go by, in the body frame."""
    swivel = measured_swivel(points["shoulder"], points["elbow"], points["wrist"], side)
    return bool(np.nansum(swivel - INWARD) > 0)


def _within_a_picture(points: Points) -> bool:
    """Two axes run from 0 to 1, and the depth may be of either sign."""
    cloud = np.vstack([points[name] for name in NAMES if name in points])
    low, high = np.nanpercentile(cloud, [1, 99], axis=0)
    return bool(high.max() <= 1.05 and low.min() > -1 and ((low >= 0) & (high > 0.3)).sum() >= 2)


def _variation(points: Points, start: str, end: str) -> float:
    """The range of a distance, as a share of it."""
    low, high = np.nanpercentile(np.linalg.norm(points[end] - points[start], axis=1), [5, 95])
    return float((high - low) / max(high, 1e-9))
