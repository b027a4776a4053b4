"""The reachable volume of the nine-joint arm, its slices, and comparisons."""

from brachia.workspace.crank import Crank, CrankCheck, check_crank
from brachia.workspace.envelope import relative_surface_area
from brachia.workspace.gains import Gain, limit_gains
from brachia.workspace.reachable import PREVIEW_CELL, Workspace, reachable_workspace
from brachia.workspace.region import Region, Slice
from brachia.workspace.zones import ReachMap, Zones, reach_map

__all__ = [
    "PREVIEW_CELL",
    "Crank",
    "CrankCheck",
    "Gain",
    "ReachMap",
    "Region",
    "Slice",
    "Workspace",
    "Zones",
    "check_crank",
    "limit_gains",
    "reach_map",
    "reachable_workspace",
    "relative_surface_area",
]
