"""Rotations in plain floats, against SciPy's."""

import pytest
from scipy.spatial.transform import Rotation

from brachia.signals.poses import product, rotated, transposed, turn_between, turned


def rows(rotation):
    return tuple(rotation.as_matrix().ravel().tolist())


def test_they_agree_with_scipy(rng):
    for p, q, point in rng.uniform(-0.8, 0.8, (20, 3, 3)):
        a, b = Rotation.from_rotvec(p), Rotation.from_rotvec(q)
        assert turned(p) == pytest.approx(rows(a))
        assert product(rows(a), transposed(rows(b))) == pytest.approx(rows(a * b.inv()))
        assert rotated(rows(a), point) == pytest.approx(a.apply(point))
        assert turn_between(rows(a), rows(b)) == pytest.approx((b * a.inv()).as_rotvec())
