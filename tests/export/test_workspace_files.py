import csv
import struct
from itertools import groupby
from operator import itemgetter

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from brachia.errors import StorageError
from brachia.export.plots.page import printing
from brachia.export.plots.saving import save_chart
from brachia.export.workspace import files
from brachia.export.workspace.figures import crank_figure, sheet_figure, slice_figure
from brachia.export.workspace.saving import gains_chart
from brachia.kinematics import NineJointArm
from brachia.results.workspace_crank import CrankResult
from brachia.results.workspace_question import Question, published_case
from brachia.workspace import PREVIEW_CELL, Crank, check_crank, limit_gains, reach_map
from tests.export.printed import printed_words


@pytest.fixture(scope="module")
def reach():
    return reach_map(NineJointArm.published(braced=True), cell=PREVIEW_CELL)


def test_a_slice_shows_each_zone_and_hollow_where_it_is(reach, tmp_path):
    with printing("", False) as page:
        slice_figure(page, reach, "coronal", 0.15, palms=[[0.3, 0.155, 0.3]])
        page.save(tmp_path / "slice.png")
    figure = page.figure
    pixels, axes = imread(tmp_path / "slice.png")[::-1, :, :3], figure.axes[0]

    def colour(x, z):
        across, up = figure.transFigure.inverted().transform(axes.transData.transform((x, z)))
        row, column = int(up * len(pixels)), int(across * pixels.shape[1])
        return np.median(pixels[row - 15 : row + 16, column - 15 : column + 16], axis=(0, 1))

    assert colour(600, 50) == pytest.approx(to_rgb("#009E73"), abs=0.01)
    assert colour(190, 30) == pytest.approx(to_rgb("#D55E00"), abs=0.05)
    assert colour(780, 620) == pytest.approx((1, 1, 1), abs=0.01)
    assert axes.lines[0].get_xydata().tolist() == [[300, 300]]
    assert len({patch.get_hatch() for patch in axes.patches[:3]}) == 3


def test_the_sheet_as_svg(reach, tmp_path):
    with printing("An arm", True) as page:
        sheet_figure(page, reach)
        page.save(tmp_path / "sheet.SVG")
    assert {"SIMULATED", "z = −600 mm"} <= set(printed_words(tmp_path / "sheet.SVG"))
    assert len(page.figure.axes) == 13


def test_outlines_enclose_the_slices_area(reach, tmp_path):
    files.save_outlines(tmp_path / "slice.csv", reach, "coronal", [0.15], [[0.3, 0.155, 0.3]], True)
    rows = list(csv.DictReader((tmp_path / "slice.csv").read_text().splitlines()))
    assert {(row["simulated"], row["y_mm"]) for row in rows} == {("true", "150")}
    assert list(rows[-1].values()) == ["true", "palm", "1", "300", "150", "300"]
    area = 0
    for _, ring in groupby((r for r in rows if r["layer"] == "alone"), itemgetter("outline")):
        x, z = np.array([(row["x_mm"], row["z_mm"]) for row in ring], float).T
        area += (x[:-1] @ z[1:] - x[1:] @ z[:-1]) / 2
    assert abs(area) == pytest.approx(1e6 * reach.slice("coronal", 0.15)["alone"].area, rel=0.02)


def test_the_gains_as_a_plot_and_its_numbers(tmp_path):
    question = Question(published_case(), braced=True)
    gains = limit_gains(question.active, question.reference)[:2]
    for name in ("gains.svg", "gains.csv"):
        save_chart(tmp_path / name, gains_chart("DeBoon", question, gains))
    first, _ = csv.DictReader((tmp_path / "gains.csv").read_text("utf-8").splitlines())
    assert float(first["reach_won_l"]) == pytest.approx(1e3 * gains[0].volume)
    assert first["category"] == "Elbow extension +10°"
    assert "Reach won (L)" in printed_words(tmp_path / "gains.svg")


def test_the_stl_encloses_the_volume_in_millimetres(reach, tmp_path):
    files.save_surface(tmp_path / "active.stl", reach.active)
    content = (tmp_path / "active.stl").read_bytes()
    triangles = np.array(list(struct.iter_unpack("<12f2x", content[84:])))
    assert struct.unpack("<I", content[80:84]) == (len(triangles),)
    enclosed = np.linalg.det(triangles[:, 3:].reshape(-1, 3, 3)).sum() / 6
    assert enclosed == pytest.approx(1e9 * reach.active.volume, rel=0.01)


def test_a_crank_as_a_table_and_a_figure(tmp_path):
    check = check_crank(NineJointArm.published(braced=True), Crank.scenario(3, 0.33))
    files.save_crank(tmp_path / "crank.csv", results := [CrankResult(True, check)])
    rows = list(csv.DictReader((tmp_path / "crank.csv").read_text().splitlines()))
    assert [rows[90][key] for key in ("x_mm", "y_mm", "z_mm")] == ["160", "400", "170"]
    assert 64.2 <= float(rows[90]["elbow_flexion_deg"]) <= 114
    assert (rows[270]["feasible"], rows[270]["elbow_flexion_deg"]) == ("0", "")
    with printing("", False) as page:
        crank_figure(page, results)
        page.save(tmp_path / "crank.svg")
    assert {"Crank angle (°)", "Joint limit"} <= set(printed_words(tmp_path / "crank.svg"))


def test_failures_to_save_are_explained(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StorageError, match="Cannot write"):
        files.save_measures(tmp_path / "file" / "figures.csv", [])
