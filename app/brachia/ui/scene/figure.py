"""The seated figure: its body, the arm being treated, and what is known of its elbow."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import isfinite, tau

import numpy as np

from brachia.arrays import Array
from brachia.kinematics import Segments
from brachia.kinematics.arcs import SwivelArc
from brachia.kinematics.body import Side, mirror
from brachia.kinematics.seven_joint import ArmPose, Ellipsoid
from brachia.kinematics.swivel import ElbowCircle
from brachia.ui.colours import GREEN, GREY, MEASURED, PREDICTED, PURPLE, SKY
from brachia.ui.scene.camera import Camera
from brachia.ui.scene.hand import HAND, hand_parts, palm_down
from brachia.ui.scene.shapes import Curve, Scene, Solid, Tag, ball, between, disc, ellipsoid, limb
from brachia.workspace.torso import FLOOR, SEAT, Capsule, body_scale, seated_body

BODY, CHAIR, ARM = "#c5cfd9", "#6f7f8e", "#3f9bdc"
GHOST = {ARM: 0.55, HAND: 0.7}  # opacities
WHOLE_FIGURE = Camera((0.14, 0.15, -0.17), 0.58, 146, 6)
ARC_ENDS = "The green arc ends at the limit of"
ELLIPSOID_SCALE = 0.3  # rad: the wrist's travel for so much joint movement


def shoulder_at(
    segments: Segments, side: Side, protraction: float = 0, elevation: float = 0
) -> Array:
    level = np.cos(elevation)
    direction = np.array(
        [level * np.cos(protraction), level * np.sin(protraction), np.sin(elevation)]
    )
    return segments.clavicle * direction * mirror(side)


@lru_cache(maxsize=8)
def body(segments: Segments, side: Side) -> Scene:
    """All but the treated arm. The same objects each time, so join it with `|`, not `|=`."""
    k, other = body_scale(segments), -mirror(side)[0]
    parts = seated_body(segments)
    shoulder = (other * segments.clavicle, 0, 0)
    elbow = (other * (segments.clavicle + 0.035 * k), 0.01 * k, -segments.upper_arm)
    wrist = (other * 0.14 * k, 0.22 * k, -0.41 * k)
    parts["other upper arm"] = Capsule(shoulder, elbow, 0.047 * k, 0.037 * k)
    parts["other forearm"] = Capsule(elbow, wrist, 0.037 * k, 0.026 * k)
    fingers = (other * 0.12 * k, 0.32 * k, -0.445 * k)
    parts["other hand"] = Capsule(wrist, fingers, 0.028 * k, 0.024 * k)
    parts["nose"] = Capsule((0, 0.075 * k, 0.195 * k), (0, 0.086 * k, 0.172 * k), 0.008, 0.012)
    scene: Scene = {name: _capsule(part) for name, part in parts.items()}
    seat, floor = k * np.array([0, 0.08, SEAT - 0.015]), k * np.array([0, 0.15, FLOOR])
    scene["seat"] = ellipsoid(seat, k * np.diag([0.23, 0.24, 0.03]), CHAIR)
    scene["post"] = between(
        seat, seat - (0, 0, 1), limb(k * (SEAT - FLOOR - 0.03), 0.02, 0.02), CHAIR
    )
    scene["floor"] = disc(floor, 0.75, GREY, 0.2, layer=-3)
    scene["shadow"] = disc(floor + np.array([0, -0.05, 0.002]), 0.3 * k, GREY, 0.25, layer=-2)
    return scene


def arm(
    segments: Segments, side: Side, shoulder: Array, elbow: Array, wrist: Array, hand: Array | None
) -> Scene:
    """`elbow` and `wrist` are from the shoulder. Without its rotation, the palm faces down."""
    k = body_scale(segments)
    upper, fore = np.linalg.norm([elbow, wrist - elbow], axis=1).round(2).tolist()
    elbow, wrist = shoulder + elbow, shoulder + wrist
    scene: Scene = {
        "collar": between(
            0.3 * shoulder, shoulder, limb(0.7 * segments.clavicle, 0.04 * k, 0.045 * k), BODY
        ),
        "upper arm": between(shoulder, elbow, limb(upper, 0.05 * k, 0.038 * k), ARM),
        "forearm": between(elbow, wrist, limb(fore, 0.038 * k, 0.026 * k), ARM),
    }
    turn = palm_down(wrist - elbow, side) if hand is None else hand
    for name, part in hand_parts(segments, side).items():
        pose = turn @ part.pose
        pose[:, 3] += wrist
        scene[name] = Solid(part.mesh, part.colour, pose)
    return scene


def ghost_arm(segments: Segments, side: Side, pose: ArmPose) -> Scene:
    """From the shoulder, for a game. It is see-through, so that it hides no goal."""
    parts = arm(segments, side, np.zeros(3), pose.elbow, pose.wrist, pose.hand)
    return {
        name: Solid(part.mesh, part.colour, part.pose, GHOST[part.colour], layer=1)
        for name, part in parts.items()
        if isinstance(part, Solid) and part.colour in GHOST
    }


def resting_arm(segments: Segments, side: Side) -> Scene:
    elbow = segments.upper_arm * np.array([0.12, 0.2, -0.97]) * mirror(side)
    wrist = elbow + np.array([0, segments.forearm, 0])
    return arm(segments, side, shoulder_at(segments, side), elbow, wrist, None)


def figure(segments: Segments, side: Side, pose: ArmPose, shoulder: Array | None = None) -> Scene:
    shoulder = shoulder_at(segments, side) if shoulder is None else shoulder
    return body(segments, side) | arm(segments, side, shoulder, pose.elbow, pose.wrist, pose.hand)


def elbow_circle(
    circle: ElbowCircle,
    arcs: Sequence[SwivelArc],
    swivel: float,
    predicted: float,
    uncertainty: float,
) -> Scene:
    """Thin where a joint would pass its limit, and thick where none would."""
    scene: Scene = {"circle": Curve(circle.at(np.linspace(0, tau, 49)), GREY, 0.0018)}
    for index, arc in enumerate(arcs):
        scene[f"arc {index}"] = Curve(circle.at(np.linspace(arc.low, arc.high, 33)), GREEN, 0.005)
        for end, movement in ((arc.low, arc.low_limit), (arc.high, arc.high_limit)):
            if movement:
                scene[f"end {len(scene)}"] = Tag(_beyond(circle, end, 0.025), movement, ARC_ENDS)
    scene["measured"] = Curve(np.array([circle.centre, _beyond(circle, swivel, 0.07)]), MEASURED)
    if uncertainty:
        band = _beyond(circle, swivel + 2 * uncertainty * np.linspace(-1, 1, 9), 0.06)
        scene["uncertainty"] = Curve(band, SKY, 0.009, 0.7)
    if isfinite(predicted):
        tip = _beyond(circle, predicted, 0.07)
        scene["predicted"] = Curve(np.array([circle.centre, tip]), PREDICTED)
        scene["predicted tip"] = ball(tip, 0.014, PREDICTED)
    return scene


def manipulability(wrist: Array, shape: Ellipsoid) -> Solid:
    axes = shape.axes * np.maximum(ELLIPSOID_SCALE * shape.radii, 0.002)
    return ellipsoid(wrist, axes * np.sign(np.linalg.det(axes)), PURPLE, 0.45)


def _beyond(circle: ElbowCircle, swivel: float | Array, metres: float) -> Array:
    outward = circle.at(swivel) - circle.centre
    return circle.centre + outward * (1 + metres / max(float(np.linalg.norm(circle.lowest)), 1e-6))


def _capsule(part: Capsule) -> Solid:
    squash = np.array([1, part.depth, 1])
    start, end = part.start / squash, part.end / squash
    mesh = limb(float(np.linalg.norm(end - start)), part.start_radius, part.end_radius)
    solid = between(start, end, mesh, BODY)
    return replace(solid, pose=solid.pose * squash[:, None])
