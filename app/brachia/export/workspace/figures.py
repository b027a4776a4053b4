"""Slices and crank checks as figures, in millimetres and degrees. Safe off the main thread."""

from collections.abc import Sequence

import numpy as np
from matplotlib import path as paths
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from numpy.typing import ArrayLike

from brachia.arrays import Array
from brachia.kinematics.nine_joint import clinical_angles
from brachia.workspace import CrankCheck, Slice, Zones
from brachia.workspace.region import PLANES, SLAB, Plane
from brachia.workspace.zones import ZONE_NAMES, Zone

GREEN, BLUE, VERMILION, GREY, INK = "#009E73", "#56B4E9", "#D55E00", "#B8BCC2", "#22262B"
# Colour and hatching, so that a zone is known in greyscale too.
ZONE_STYLES: dict[Zone, tuple[str, str]] = {
    "alone": (GREEN, ""),
    "helped": (BLUE, "||"),
    "lost": (VERMILION, "////"),
    "kept": (GREEN, ""),
    "gained": (BLUE, "++"),
}
AXES = ("x, to the right", "y, forward", "z, up")
MM = 1000


def slice_figure(
    zones: Zones, plane: Plane, position: float, palms: ArrayLike | None = None
) -> Figure:
    """One slice with its areas. `palms` are recorded positions; those near it are drawn."""
    figure, cuts = Figure((7, 7.4), layout="constrained"), zones.slice(plane, position)
    axes = figure.subplots()
    draw_slice(axes, zones, cuts, palms, common_extent(zones))
    across, up = _axis_labels(plane)
    axes.set(xlabel=across, ylabel=up, title=f"{plane.capitalize()} slice, {_at(plane, position)}")
    notes = {zone: f"{1e4 * cut.area:,.0f} cm²" for zone, cut in cuts.items()}
    figure.legend(handles=_key(notes, palms), loc="outside lower center", ncols=2, frameon=False)
    return figure


def sheet_figure(
    zones: Zones, plane: Plane = "transverse", palms: ArrayLike | None = None
) -> Figure:
    """Thirteen slices 100 mm apart, at one scale, on an A4 page."""
    figure, extent = Figure((11.69, 8.27), layout="constrained"), common_extent(zones)
    grid, sheet = figure.subplots(3, 5).ravel(), zones.sheet(plane)
    for axes, cuts in zip(grid, sheet, strict=False):
        draw_slice(axes, zones, cuts, palms, extent)
        areas = " / ".join(f"{1e4 * cut.area:,.0f}" for cut in cuts.values())
        position = next(iter(cuts.values())).position
        axes.set_title(f"{_at(plane, position)}\n{areas} cm²", fontsize=9)
        axes.tick_params(labelsize=7)
        axes.locator_params(nbins=4)
    for axes in grid[len(sheet) :]:
        axes.remove()
    across, up = _axis_labels(plane)
    figure.supxlabel(across, fontsize=10)
    figure.supylabel(up, fontsize=10)
    figure.suptitle(f"{plane.capitalize()} slices, with areas in the order of the key")
    notes = {
        zone: f"{1e3 * volume:.0f} L, {100 * zones.shares[zone]:.0f} %"
        for zone, volume in zones.volumes.items()
    }
    figure.legend(handles=_key(notes, palms), loc="center", bbox_to_anchor=(0.81, 0.19))
    return figure


def crank_figure(check: CrankCheck) -> Figure:
    """The feasible arcs, and each joint's path between its limits."""
    figure, arm, crank = Figure((11.69, 6), layout="constrained"), check.arm, check.crank
    halves = figure.add_gridspec(1, 2, width_ratios=(2, 3))
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    axes, axis = left.subplots(), PLANES[crank.plane]
    circle = MM * np.delete(crank.handle(check.turns), axis, axis=1)
    axes.plot(*_only(circle, check.feasible).T, color=GREEN, lw=5, label="Feasible")
    axes.plot(*_only(circle, ~check.feasible).T, ":", color=VERMILION, lw=2, label="Not feasible")
    if check.in_body.any():
        inside = _only(circle, check.in_body).T
        axes.plot(*inside, color=GREY, lw=10, zorder=1, label="Inside the body")
    axes.plot(*circle[check.restarts].T, "o", color=INK, label="A movement begins")
    across, up = _axis_labels(crank.plane)
    title = f"Radius {MM * crank.radius:.0f} mm at {_at(crank.plane, crank.centre[axis])}"
    axes.set(xlabel=across, ylabel=up, aspect=1, title=f"{title}: {100 * check.share:.0f} %")
    left.legend(loc="outside lower center", ncols=2, frameon=False)
    starts = np.flatnonzero(check.restarts)
    turns = np.insert(np.degrees(check.turns), starts, np.nan)
    angles = np.insert(np.degrees(clinical_angles(check.angles)), starts, np.nan, axis=0)
    limits = np.degrees(clinical_angles(arm.limits.T)).T
    for joint, axes in enumerate(right.subplots(3, 3, sharex=True).flat):
        axes.plot(turns, angles[:, joint], color=GREEN)
        axes.hlines(limits[joint], 0, 360, colors=INK, linestyles="--", lw=0.7)
        axes.set_title(arm.joint_names[joint].capitalize(), fontsize=9)
        axes.set(xlim=(0, 360), xticks=range(0, 361, 90))
    right.supxlabel("Crank angle (°)", fontsize=10)
    right.supylabel("Joint angle and its limits (°)", fontsize=10)
    return figure


def _only(points: Array, chosen: Array) -> Array:
    """A closed curve, with gaps where its points are not chosen."""
    curve = np.where(chosen[:, None], points, np.nan)
    return np.vstack([curve, curve[:1]])


def draw_slice(
    axes: Axes, zones: Zones, cuts: dict[Zone, Slice], palms: ArrayLike | None, extent: Array
) -> None:
    first = next(iter(cuts.values()))
    for zone, outlines in zones.outlines(first.plane, first.position).items():
        _fill(axes, outlines, *ZONE_STYLES[zone])
    _fill(axes, zones.body.slice(first.plane, first.position).outlines(), GREY, "")
    if palms is not None:
        axes.plot(*(MM * first.nearby(palms)).T, "o", ms=2.5, color=INK, mew=0)
    across, up = np.delete(MM * extent, PLANES[first.plane], axis=1).T
    axes.set(xlim=across, ylim=up, aspect=1, axisbelow=True)
    axes.grid(color="#E6E8EB", lw=0.5)


def _fill(axes: Axes, outlines: Sequence[Array], colour: str, hatch: str) -> None:
    if outlines:
        rings = [paths.Path(MM * outline, closed=True) for outline in outlines]
        shape = paths.Path.make_compound_path(*rings)
        axes.add_artist(
            PathPatch(shape, fc=colour, ec=INK, lw=0.4, hatch=hatch, hatch_linewidth=0.4)
        )


def common_extent(zones: Zones) -> Array:
    """(2, 3): a cube around every zone's grid, so that all slices share a scale."""
    corners = np.vstack([region.bounds for region in zones.regions.values()])
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    return middle + np.ptp(corners, axis=0).max() * np.array([[-0.5], [0.5]])


def _key(notes: dict[Zone, str], palms: ArrayLike | None) -> list[Patch | Line2D]:
    entries = [(f"{ZONE_NAMES[zone]}: {note}", *ZONE_STYLES[zone]) for zone, note in notes.items()]
    entries += [("Out of reach", "white", ""), ("Body", GREY, "")]
    key: list[Patch | Line2D] = [
        Patch(label=label, fc=colour, ec=INK, lw=0.4, hatch=hatch, hatch_linewidth=0.4)
        for label, colour, hatch in entries
    ]
    if palms is not None:
        label = f"Recorded palm, ±{MM * SLAB:.0f} mm"
        key.append(Line2D([], [], ls="", marker="o", ms=3, color=INK, label=label))
    return key


def _axis_labels(plane: Plane) -> list[str]:
    return [f"{name} (mm)" for axis, name in enumerate(AXES) if axis != PLANES[plane]]


def _at(plane: Plane, position: float) -> str:
    return f"{'xyz'[PLANES[plane]]} = {round(MM * position)} mm".replace("-", "−")
