"""A crank in 3D: its feasible arcs, a trial's palms, and the arm on the handle."""

from dataclasses import replace
from math import tau

import numpy as np

from brachia.arrays import Array, runs
from brachia.kinematics.body import side_sign
from brachia.results.workspace_answer import joint_centres
from brachia.results.workspace_crank import CrankResult
from brachia.ui.colours import BLUE, GREEN, GREY, ORANGE, VERMILION
from brachia.ui.scene.figure import arm, body, resting_arm
from brachia.ui.scene.shapes import Curve, Scene, Solid, Tag, ball
from brachia.workspace.crank import STEPS, CrankCheck

TINTS = {False: BLUE, True: ORANGE}  # by whether the elbow is braced
INSET = 0.025  # m by which a second result's arcs lie inside the first's
MOST_PALMS = 1200


def still_scene(results: list[CrankResult]) -> Scene:
    """The circle is thick where the palm can follow, and thin where it cannot."""
    crank, first = results[0].check.crank, results[0].check.arm
    scene: Scene = {
        "circle": Curve(crank.handle(np.linspace(0, tau, 73)), VERMILION, 0.002),
        "hub": ball(np.array(crank.centre), 0.012, GREY),
    }
    for order, result in enumerate(results):
        ring = replace(crank, radius=max(crank.radius - order * INSET, crank.radius / 2))
        tint = TINTS[result.braced] if len(results) > 1 else GREEN
        for index, (start, end) in enumerate(result.check.arcs):
            turns = np.linspace(start - tau / STEPS / 2, end + tau / STEPS / 2, 73)
            scene[f"{result.name} arc {index}"] = Curve(ring.handle(turns), tint, 0.008, 0.45)
        if result.trial:
            palms = result.trial.palms[:: 1 + len(result.trial.palms) // MOST_PALMS]
            for index, (start, end) in enumerate(runs(np.isfinite(palms).all(axis=1))):
                if end - start > 1:
                    path = Curve(palms[start:end], TINTS[result.braced], 0.0035)
                    scene[f"{result.name} palms {index}"] = path
    return body(first.segments, first.side) | scene


def posed_scene(results: list[CrankResult], step: int) -> Scene:
    """At one step of the crank. A second result's arm is see-through, in its own colour."""
    first = results[0].check
    handle = first.crank.handle(first.turns[step : step + 1])[0]
    scene: Scene = {
        "spoke": Curve(np.array([first.crank.centre, handle]), GREY, 0.004),
        "handle": ball(handle, 0.02, VERMILION),
    }
    if first.feasible[step]:
        scene |= _holding(first, step)
    else:
        scene |= resting_arm(first.arm.segments, first.arm.side)
    for result in results[1:]:
        parts = _holding(result.check, step) if result.check.feasible[step] else {}
        for name, part in parts.items():
            if isinstance(part, Solid) and name != "collar":
                scene[f"{result.name} {name}"] = Solid(part.mesh, TINTS[True], part.pose, 0.5, 1)
    if missing := [result for result in results if not result.check.feasible[step]]:
        which = f" {missing[0].name.lower()}" * (len(missing) < len(results))
        scene["miss"] = Tag(handle + np.array([0, 0, 0.06]), f"Not feasible{which}")
    return scene


def _holding(check: CrankCheck, step: int) -> Scene:
    model, angles = check.arm, check.angles[step]
    shoulder, elbow, wrist = joint_centres(model, angles[None])[0]
    hand = _hand_rotation(model.forward(angles), side_sign(model.side))
    scene = arm(model.segments, model.side, shoulder, elbow - shoulder, wrist - shoulder, hand)
    if model.wrist == "published":  # the paper does not say where its thumb is
        del scene["thumb"]
    return scene


def _hand_rotation(palm: Array, sign: float) -> Array:
    """From DeBoon's palm frame to the seven-joint arm's, in which figures are drawn."""
    return palm[:3, [1, 0, 2]] * (sign, sign, -1)
