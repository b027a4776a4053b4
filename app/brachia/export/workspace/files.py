"""Saving a workspace: surfaces as STL, and figures, outlines and cranks as CSV."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from brachia.arrays import Array
from brachia.kinematics.nine_joint import clinical_angles
from brachia.motion.text import FilePath
from brachia.records.disk.tables import save_table
from brachia.records.disk.writing import whole_file
from brachia.results.workspace_crank import CrankResult
from brachia.workspace import Gain, ReachMap, Region, Zones
from brachia.workspace.region import PLANES, Plane

STL_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


class Measure(NamedTuple):
    """One row of the table of figures."""

    measure: str
    of: str
    part: str
    value: float
    unit: str


def measures(
    reach: ReachMap, gains: Sequence[Gain] = (), change: Zones | None = None
) -> list[Measure]:
    """Volumes, surface areas, gains and the sheet's areas, in the units of a report."""
    rows = _volumes("volume", reach) + (_volumes("change", change) if change else [])
    for name, areas in reach.surface_areas.items():
        for quadrant, area in (areas | {"total": sum(areas.values())}).items():
            rows.append(Measure("relative surface area", name, quadrant, round(area, 3), "1"))
    for gain in gains:
        added = f"{np.degrees(gain.angle):.3g} deg more"
        rows.append(Measure("gain", gain.movement, added, round(1e3 * gain.volume, 1), "L"))
    for cuts in reach.sheet():
        for zone, cut in cuts.items():
            height = f"z = {round(1e3 * cut.position)} mm"
            rows.append(Measure("slice area", zone, height, round(1e4 * cut.area), "cm2"))
    return rows


def caveat(mark: str) -> Measure:
    """A row that qualifies all the others, such as "simulated"."""
    return Measure(mark, "all figures", "", 1, "1")


def save_measures(path: FilePath, rows: Iterable[Measure]) -> None:
    save_table(path, Measure._fields, rows)


def save_crank(path: FilePath, results: Sequence[CrankResult], simulated: bool = False) -> None:
    """A row for each step of the crank and each result, with the angles that it has there."""
    names = [f"{name} deg".replace(" ", "_") for name in results[0].check.arm.joint_names]
    header = ["crank_deg", "x_mm", "y_mm", "z_mm", "feasible", "restart", "in_body", *names]
    recorded = any(result.measured for result in results)
    header += ["passes", *(f"measured_{name}" for name in names)] * recorded
    rows = []
    for result in results:
        check, (turns, measured) = result.check, result.measured_paths()
        columns = [turns, 1e3 * check.crank.handle(check.turns), check.feasible, check.restarts]
        columns += [check.in_body, np.degrees(clinical_angles(check.angles))]
        passes = result.measured.passes if result.measured else np.full(len(turns), np.nan)
        table = np.column_stack(columns + [passes, measured] * recorded).round(3)
        rows += [[*row, result.name.lower(), simulated] for row in table.tolist()]
    save_table(path, [*header, "elbow", "simulated"], rows)


def save_outlines(
    path: FilePath, zones: Zones, plane: Plane, positions: Iterable[float], palms: Array | None,
    simulated: bool,
) -> None:  # fmt: skip
    """What slices show: a row for each corner of each closed outline, and for each palm."""
    rows: list[list[object]] = []
    for position in positions:
        body = zones.body.slice(plane, position)
        drawn: list[tuple[str, list[Array]]] = [*zones.outlines(plane, position).items()]
        drawn += [
            ("body", body.outlines()),
            ("palm", [] if palms is None else [body.nearby(palms)]),
        ]
        for name, outlines in drawn:
            for number, outline in enumerate(outlines, 1):
                points = 1e3 * np.insert(outline, PLANES[plane], position, axis=1)
                rows += ([simulated, name, number, *point] for point in points.round(1))
    save_table(path, ("simulated", "layer", "outline", "x_mm", "y_mm", "z_mm"), rows)


def save_surface(path: FilePath, region: Region) -> None:
    """A closed surface as binary STL, in millimetres."""
    vertices, faces = region.surface()
    corners = 1e3 * vertices[faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    triangles = np.zeros(len(faces), STL_TRIANGLE)
    triangles["corners"] = corners
    triangles["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-12)
    header = b"Brachia workspace, mm; x right, y forward, z up".ljust(80)
    with whole_file(path) as file:
        file.write(header + len(faces).to_bytes(4, "little") + triangles.tobytes())


def _volumes(measure: str, zones: Zones) -> list[Measure]:
    rows = []
    for zone, volume in zones.volumes.items():
        rows.append(Measure(measure, zone, "", round(1e3 * volume, 1), "L"))
        rows.append(Measure(measure, zone, "", round(100 * zones.shares[zone], 1), "%"))
    return rows
