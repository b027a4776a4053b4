import numpy as np
import pytest

from brachia.runtime.stopwatch import Stopwatch


def test_the_percentiles_are_numpys_to_within_a_bin(rng):
    lateness, work, watch = rng.exponential(2e-4, 5000), rng.uniform(0, 3e-4, 5000), Stopwatch()
    for pair in zip(lateness, work, strict=True):
        watch.note(*pair)
    assert watch.timing.lateness == pytest.approx(np.percentile(lateness, [50, 99]), abs=1e-5)
    assert watch.timing.work == pytest.approx(np.percentile(work, [50, 99]), abs=1e-5)
