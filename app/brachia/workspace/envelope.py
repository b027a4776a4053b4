"""Relative surface area: how much of the hemisphere before the shoulder the palm covers."""

import numpy as np

from brachia.checks import (
    check_type,
)
from brachia.kinematics.body import mirror
from brachia.workspace.reachable import Workspace

# The signs of x, for a right arm, and of z.
QUADRANTS = {
    "upper medial": (-1, 1),
    "lower medial": (-1, -1),
    "upper lateral": (1, 1),
    "lower lateral": (1, -1),
}
RAYS = 28  # along each side of a quadrant


def relative_surface_area(space: Workspace) -> dict[str, float]:
    """By quadrant. Each is 0.25 at most, when a straight arm can point everywhere in it.

    Rays leave the resting shoulder, evenly over the forward hemisphere. Each counts by
    (r / arm's length)², where r is the farthest point on it within reach and within that length.

    Args:
        space: A `Workspace`, from `reachable_workspace`.
    """
    check_type("space", space, Workspace, "`reachable_workspace` makes one from an arm.")
    lengths = space.arm.segments
    middles = (np.arange(RAYS) + 0.5) / RAYS
    up, turn = (grid.ravel() for grid in np.meshgrid(middles, np.pi / 2 * middles))
    level = np.sqrt(1 - up**2)  # equal steps in height cut a sphere into equal areas
    rays = np.column_stack([level * np.cos(turn), level * np.sin(turn), up])
    radii = np.linspace(0, 1, int(lengths.reach / space.cell) + 2)
    areas = {}
    for name, (x, z) in QUADRANTS.items():
        points = lengths.reach * radii[:, None, None] * rays * [x, 1, z] + [lengths.clavicle, 0, 0]
        depth = space.depth(points * mirror(space.arm.side)) / lengths.reach
        # The boundary lies between samples: the depth of the last one inside says where.
        farthest = np.where(depth > 0, radii[:, None] + np.minimum(depth, radii[1]), 0).max(axis=0)
        areas[name] = float(np.mean(np.minimum(farthest, 1) ** 2) / 4)
    return areas
