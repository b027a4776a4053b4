"""Saving a workspace: pictures as PNG or SVG, surfaces as STL, figures as CSV."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from brachia.errors import InputError
from brachia.kinematics.nine_joint import clinical_angles
from brachia.motion.text import FilePath
from brachia.records.tables import save_table
from brachia.records.writing import whole_file
from brachia.workspace import CrankCheck, Gain, ReachMap, Region, Zones

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURES = ("png", "svg")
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


def save_crank(path: FilePath, check: CrankCheck) -> None:
    """A row for each step of the crank, with clinical angles where it is feasible."""
    header = ["crank_deg", "x_mm", "y_mm", "z_mm", "feasible", "restart", "in_body"]
    header += [f"{name} deg".replace(" ", "_") for name in check.arm.joint_names]
    table = np.column_stack([
        np.degrees(check.turns), 1e3 * check.crank.handle(check.turns),
        check.feasible, check.restarts, check.in_body, np.degrees(clinical_angles(check.angles)),
    ])  # fmt: skip
    save_table(path, header, table.round(3))


def save_figure(path: FilePath, figure: "Figure") -> None:
    """As PNG or SVG, by the path's suffix."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in PICTURES:
        raise InputError(f"Cannot tell how to save {Path(path).name}. End it in .png or .svg.")
    content = io.BytesIO()
    figure.savefig(content, format=kind, dpi=150)
    _write(path, content.getvalue())


def save_surface(path: FilePath, region: Region) -> None:
    """A closed surface as binary STL, in millimetres."""
    vertices, faces = region.surface()
    corners = 1e3 * vertices[faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    triangles = np.zeros(len(faces), STL_TRIANGLE)
    triangles["corners"] = corners
    triangles["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-12)
    header = b"Brachia workspace, mm; x right, y forward, z up".ljust(80)
    _write(path, header + len(faces).to_bytes(4, "little") + triangles.tobytes())


def _volumes(measure: str, zones: Zones) -> list[Measure]:
    rows = []
    for zone, volume in zones.volumes.items():
        rows.append(Measure(measure, zone, "", round(1e3 * volume, 1), "L"))
        rows.append(Measure(measure, zone, "", round(100 * zones.shares[zone], 1), "%"))
    return rows


def _write(path: FilePath, content: bytes) -> None:
    with whole_file(path) as file:
        file.write(content)
