"""Slices and crank checks, drawn on a page in millimetres and degrees."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import path as paths
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from numpy.typing import ArrayLike

from brachia.arrays import Array
from brachia.export.plots.chart import INK
from brachia.export.plots.page import Page
from brachia.kinematics.nine_joint import clinical_angles
from brachia.results.workspace_crank import CrankResult, describe_crank
from brachia.workspace import Slice, Zones
from brachia.workspace.region import PLANES, SLAB, Plane
from brachia.workspace.zones import ZONE_NAMES, Zone

GREEN, BLUE, VERMILION, GREY = "#009E73", "#56B4E9", "#D55E00", "#B8BCC2"
# Colour and hatching, so that a zone is known in greyscale too.
ZONE_STYLES: dict[Zone, tuple[str, str]] = {
    "alone": (GREEN, ""),
    "helped": (BLUE, "||||"),
    "lost": (VERMILION, "//////"),
    "kept": (GREEN, ""),
    "gained": (BLUE, "++++"),
}
AXES = ("x, to the right", "y, forward", "z, up")
MM = 1000
CIRCLE_ROWS = 3  # the crank is as tall as so many rows of joints
RING = 0.08  # of the radius, from the crank's circle to a model's arcs
# By whether the elbow is braced. As in DeBoon's figures, trials are solid.
MODEL_STYLES: dict[bool, dict[str, Any]] = {
    False: {"color": "#0072B2", "ls": "--", "lw": 0.9},
    True: {"color": VERMILION, "ls": ":", "lw": 1.2},
}
TRIAL_STYLES: dict[bool, dict[str, Any]] = {
    False: {"color": "#0072B2", "lw": 0.7, "zorder": 3},
    True: {"color": "#E69F00", "lw": 1.6},
}


def slice_figure(
    page: Page, zones: Zones, plane: Plane, position: float, palms: ArrayLike | None = None
) -> None:
    """One slice with its areas. `palms` are recorded positions; those near it are drawn."""
    axes, cuts = page.figure.subplots(), zones.slice(plane, position)
    draw_slice(axes, zones, cuts, palms, common_extent(zones))
    across, up = _axis_labels(plane)
    axes.set(xlabel=across, ylabel=up, title=f"{plane.capitalize()} slice, {_at(plane, position)}")
    axes.locator_params(nbins=6)
    page.legend(_key({zone: f"{1e4 * cut.area:,.0f} cm²" for zone, cut in cuts.items()}, palms))
    page.fit(axes, 1, 1)


def sheet_figure(
    page: Page, zones: Zones, plane: Plane = "transverse", palms: ArrayLike | None = None
) -> None:
    """Thirteen slices 100 mm apart, at one scale."""
    sheet, extent = zones.sheet(plane), common_extent(zones)
    grid = page.figure.subplots(5, 3).ravel()
    for at, (axes, cuts) in enumerate(zip(grid, sheet, strict=False)):
        draw_slice(axes, zones, cuts, palms, extent)
        areas = "/".join(f"{1e4 * cut.area:.0f}" for cut in cuts.values())
        axes.set_title(f"{_at(plane, next(iter(cuts.values())).position)}\n{areas}", pad=1)
        axes.locator_params(nbins=3, steps=[1, 2, 5, 10])
        axes.tick_params(labelleft=at % 3 == 0, labelbottom=at + 3 >= len(sheet))
    for axes in grid[len(sheet) :]:
        axes.remove()
    across, up = _axis_labels(plane)
    grid[len(sheet) - 1].set_xlabel(across)
    grid[6].set_ylabel(up)
    about = f"{plane.capitalize()} slices. Over each are its areas in cm², in the order of the key."
    page.figure.text(
        1.15, 0.4, page.words(about, 0.5 * page.width), va="center", in_layout=False,
        transform=grid[len(sheet) - 1].transAxes,
    )  # fmt: skip
    notes = {
        zone: f"{1e3 * volume:.0f} L, {100 * zones.shares[zone]:.0f} %"
        for zone, volume in zones.volumes.items()
    }
    page.legend(_key(notes, palms))
    page.fit(grid[0], 5, 1)


def crank_figure(page: Page, results: Sequence[CrankResult]) -> None:
    """The feasible arcs and each joint's path between its limits, with any trial over them."""
    grid = page.figure.add_gridspec(4, 3, height_ratios=(CIRCLE_ROWS, 1, 1, 1))
    keys = _draw_circle(page.figure.add_subplot(grid[0, :]), results)
    for joint, name in enumerate(results[0].check.arm.joint_names):
        axes = page.figure.add_subplot(grid[1 + joint // 3, joint % 3])
        for result in results:
            for limit in np.degrees(clinical_angles(result.check.arm.limits.T))[:, joint]:
                bound = axes.axhline(limit, color=GREY, lw=0.5, zorder=1)
            for (turns, angles), style in (
                (result.measured_paths(), TRIAL_STYLES),
                (result.model_paths(), MODEL_STYLES),
            ):
                axes.plot(turns, angles[:, joint], **style[result.braced])
        axes.set(xlim=(0, 360), xticks=(0, 180, 360), title=page.words(name.capitalize(), 19))
        axes.set(xlabel="Crank angle (°)" * (joint == 7), ylabel="Joint angle (°)" * (joint == 3))
        axes.tick_params(labelbottom=joint >= 6)
        axes.locator_params(axis="y", nbins=3)
    page.legend([*keys, ("Joint limit", bound)])
    page.fit(axes, 3 + CIRCLE_ROWS, 0.8)


def _draw_circle(axes: Axes, results: Sequence[CrankResult]) -> list[tuple[str, Artist]]:
    """Gives the legend. A model's arcs lie just outside the circle, so that none hides another."""
    check, keys, starts = results[0].check, dict[str, Artist](), []
    crank, circle = check.crank, check.crank.handle(check.turns)

    def draw(name: str, points: Array, **style: Any) -> None:
        if np.isfinite(points).any():
            flat = MM * np.delete(points, PLANES[crank.plane], axis=1)
            (keys[name],) = axes.plot(*flat.T, **style)

    draw("Crank", np.vstack([circle, circle[:1]]), color=INK, lw=0.4)
    draw("Inside the body", _only(circle, check.in_body), color=GREY, lw=5, zorder=1)
    for order, result in enumerate(results, start=1):
        ring, braced = circle + order * RING * (circle - crank.centre), result.braced
        name = f"{result.name}, model: {100 * result.check.share:.0f} %"
        draw(name, _only(ring, result.check.feasible), **MODEL_STYLES[braced])
        starts.append(ring[result.check.restarts])
        if result.measured:
            name = f"{result.name}, trial: {100 * result.measured.share:.0f} %"
            draw(name, result.measured.palms, **TRIAL_STYLES[braced])
    draw("A movement begins", np.vstack(starts), ls="", marker="o", ms=2, color=INK)
    across, up = _axis_labels(crank.plane)
    axes.set(xlabel=across, ylabel=up, title=f"{describe_crank(crank)}. Models are offset outward")
    axes.set_aspect(1, adjustable="datalim")
    return list(keys.items())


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
        axes.plot(*(MM * first.nearby(palms)).T, "o", ms=2, color=INK, mew=0)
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


def _key(notes: dict[Zone, str], palms: ArrayLike | None) -> list[tuple[str, Artist]]:
    entries = [(f"{ZONE_NAMES[zone]}: {note}", *ZONE_STYLES[zone]) for zone, note in notes.items()]
    entries += [("Out of reach", "white", ""), ("Body", GREY, "")]
    key: list[tuple[str, Artist]] = [
        (name, Patch(fc=colour, ec=INK, lw=0.4, hatch=hatch)) for name, colour, hatch in entries
    ]
    if palms is not None:
        dot = Line2D([], [], ls="", marker="o", ms=2, color=INK)
        key.append((f"Recorded palm, ±{MM * SLAB:.0f} mm", dot))
    return key


def _axis_labels(plane: Plane) -> list[str]:
    return [f"{name} (mm)" for axis, name in enumerate(AXES) if axis != PLANES[plane]]


def _at(plane: Plane, position: float) -> str:
    return f"{'xyz'[PLANES[plane]]} = {round(MM * position)} mm".replace("-", "−")
