import numpy as np
import pytest

from brachia.analysis import log_dimensionless_jerk, movement_units, sparc
from brachia.errors import InputError

GAUSSIAN = np.exp(-5 * np.arange(-1, 1, 0.01) ** 2)
BELL = 30 * np.linspace(0, 1, 101) ** 2 * np.linspace(1, 0, 101) ** 2


@pytest.mark.parametrize(
    ("speed", "arc", "jerk"), [(GAUSSIAN, -1.41403, -5.81636), (BELL, -1.40583, -5.30163)]
)
@pytest.mark.parametrize("scale", [1, 1000])
def test_reference_values(speed, arc, jerk, scale):
    assert sparc(scale * speed, 100) == pytest.approx(arc, abs=1e-5)
    assert log_dimensionless_jerk(scale * speed, 100) == pytest.approx(jerk, abs=1e-5)


def test_jerk_tends_to_its_integral():
    u = np.linspace(0, 1, 20001)
    assert log_dimensionless_jerk(30 * u**2 * (1 - u) ** 2, 1e4) == pytest.approx(
        -np.log(720 / 1.875**2), abs=1e-3
    )


@pytest.mark.parametrize("measure", [sparc, log_dimensionless_jerk])
def test_a_batch_ranks_smooth_above_halting_and_leaves_rest_undefined(measure):
    halting = np.r_[BELL[::2], BELL[2::2]]
    values = measure([BELL, halting, 0 * BELL], 100)
    assert values[:2] == pytest.approx([measure(BELL, 100), measure(halting, 100)])
    assert values[0] > values[1]
    assert np.isnan(values[2])


@pytest.mark.parametrize(
    ("second", "delay", "units"), [(0.3, 0.4, 2), (0.025, 0.4, 2), (0.015, 0.4, 1), (0.3, 0.1, 1)]
)
def test_movement_units_need_a_rise_and_a_spacing(second, delay, units):
    time = np.arange(0, 1, 0.005)
    peaks = np.exp(-(((time[:, None] - [0.2, 0.2 + delay]) / 0.02) ** 2))
    assert movement_units(peaks @ [0.3, second], 200) == units


def test_movement_units_of_a_batch():
    halting = np.r_[BELL[::2], BELL[2::2]]
    assert movement_units([[BELL, halting, 0 * BELL]], 100).tolist() == [[1, 2, 0]]


@pytest.mark.parametrize("measure", [sparc, log_dimensionless_jerk, movement_units])
@pytest.mark.parametrize(
    ("speed", "rate", "message"),
    [
        ([], 100, "three samples"),
        (1, 100, "three samples"),
        ([0, np.nan, 0], 100, "NaN"),
        (BELL, 0, "samples a second"),
        (BELL, 0.01, "not the time between"),
        (BELL, np.arange(101), "rate must be one number"),
    ],
)
def test_unusable_profiles_are_refused(measure, speed, rate, message):
    with pytest.raises(InputError, match=message):
        measure(speed, rate)
