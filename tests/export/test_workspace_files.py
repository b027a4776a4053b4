import csv
import struct
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from brachia.errors import InputError, StorageError
from brachia.export.workspace import files
from brachia.export.workspace.figures import crank_figure, sheet_figure, slice_figure
from brachia.kinematics import NineJointArm
from brachia.workspace import PREVIEW_CELL, Crank, check_crank, reach_map


@pytest.fixture(scope="module")
def reach():
    return reach_map(NineJointArm.published(braced=True), cell=PREVIEW_CELL)


def test_a_slice_shows_each_zone_and_hollow_where_it_is(reach, tmp_path):
    figure = slice_figure(reach, "coronal", 0.15, palms=[[0.3, 0.155, 0.3]])
    files.save_figure(tmp_path / "slice.png", figure)
    pixels, axes = imread(tmp_path / "slice.png")[::-1, :, :3], figure.axes[0]

    def colour(x, z):
        across, up = figure.transFigure.inverted().transform(axes.transData.transform((x, z)))
        row, column = int(up * len(pixels)), int(across * pixels.shape[1])
        return np.median(pixels[row - 4 : row + 5, column - 4 : column + 5], axis=(0, 1))

    assert colour(600, 50) == pytest.approx(to_rgb("#009E73"), abs=0.01)
    assert colour(190, 30) == pytest.approx(to_rgb("#D55E00"), abs=0.05)
    assert colour(780, 620) == pytest.approx((1, 1, 1), abs=0.01)
    assert axes.lines[0].get_xydata().tolist() == [[300, 300]]
    assert len({patch.get_hatch() for patch in axes.patches[:3]}) == 3


def test_the_sheet_as_svg(reach, tmp_path):
    figure = sheet_figure(reach)
    files.save_figure(tmp_path / "sheet.SVG", figure)
    assert ElementTree.parse(tmp_path / "sheet.SVG").getroot().tag.endswith("svg")
    assert len(figure.axes) == 13


def test_the_stl_encloses_the_volume_in_millimetres(reach, tmp_path):
    files.save_surface(tmp_path / "active.stl", reach.active)
    content = (tmp_path / "active.stl").read_bytes()
    triangles = np.array(list(struct.iter_unpack("<12f2x", content[84:])))
    assert struct.unpack("<I", content[80:84]) == (len(triangles),)
    enclosed = np.linalg.det(triangles[:, 3:].reshape(-1, 3, 3)).sum() / 6
    assert enclosed == pytest.approx(1e9 * reach.active.volume, rel=0.01)


def test_a_crank_as_a_table_and_a_figure(tmp_path):
    check = check_crank(NineJointArm.published(braced=True), Crank.scenario(3, 0.33))
    files.save_crank(tmp_path / "crank.csv", check)
    rows = list(csv.DictReader((tmp_path / "crank.csv").read_text().splitlines()))
    assert [rows[90][key] for key in ("x_mm", "y_mm", "z_mm")] == ["160", "400", "170"]
    assert 64.2 <= float(rows[90]["elbow_flexion_deg"]) <= 114
    assert (rows[270]["feasible"], rows[270]["elbow_flexion_deg"]) == ("0", "")
    assert len(crank_figure(check).axes) == 10


def test_failures_to_save_are_explained(reach, tmp_path):
    with pytest.raises(InputError, match=r"\.png or \.svg"):
        files.save_figure(tmp_path / "slice.doc", slice_figure(reach, "sagittal", 5.0))
    (tmp_path / "file").touch()
    with pytest.raises(StorageError, match="Cannot write"):
        files.save_measures(tmp_path / "file" / "figures.csv", [])
