import numpy as np
import pytest
from numpy.testing import assert_allclose

from brachia.workspace import Crank
from brachia.workspace.crank_turns import fit_crank, measure_turns

CRANK = Crank("sagittal", (0.15, 0.36, -0.16), 0.27)


@pytest.mark.parametrize("plane", ["sagittal", "coronal", "transverse"])
@pytest.mark.parametrize("arc", [2.5, 12])
def test_a_circle_is_found_despite_noise_gaps_a_rest_and_the_way_there(plane, arc, rng):
    crank = Crank(plane, (-0.1, 0.4, 0.05), 0.2)
    circle = crank.handle(np.linspace(0, arc, 500))
    way = np.linspace((0.05, 0.25, -0.1), circle[0], 30)
    palms = np.vstack([np.repeat(way[:1], 2000, axis=0), way, circle])
    palms += rng.normal(0, 0.002, palms.shape)
    palms[-200:-190] = np.nan
    fitted = fit_crank(palms)
    assert fitted.plane == plane
    assert_allclose([*fitted.centre, fitted.radius], [*crank.centre, 0.2], atol=0.003)


def test_what_is_no_circle_is_not_taken_for_one(rng):
    line = np.linspace((0, 0.2, 0), (0.3, 0.5, 0), 300)
    short_arc = CRANK.handle(np.linspace(0, 1, 300))
    for palms in (line, short_arc, rng.uniform(-0.3, 0.3, (300, 3)), line[:1], line * np.nan):
        assert fit_crank(palms) is None


def test_each_pass_counts_once_whatever_its_speed_and_direction():
    slowly, quickly_back = np.linspace(-0.005, 6.275, 3000), np.linspace(6.275, -0.005, 40)
    turns = np.r_[slowly, quickly_back]
    offset = np.r_[np.zeros(3000), np.ones(40)]
    angles = np.column_stack([np.sin(turns) + offset, turns * np.nan])
    measured = measure_turns(CRANK, CRANK.handle(turns), angles)
    assert (measured.passes == 2).all()
    assert_allclose(measured.angles[:, 0], np.sin(np.radians(range(360))) + 0.5, atol=2e-3)
    assert np.isnan(measured.angles[:, 1]).all()


def test_nothing_is_measured_off_the_handle_or_across_a_gap():
    turns = np.radians(np.r_[0.5:90, 180.5:360])
    palms = CRANK.handle(turns)
    palms[turns > np.radians(270), 0] += 0.04
    measured = measure_turns(CRANK, palms, turns[:, None])
    assert np.flatnonzero(measured.passes).tolist() == [*range(1, 90), *range(181, 270)]
    assert measure_turns(CRANK, palms * np.nan, turns[:, None]).share == 0
