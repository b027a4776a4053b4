import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from brachia.analysis import exchanged_work
from brachia.errors import InputError

TIME = np.linspace(0, 2, 2001)


def poses(positions, turns):
    rotations = Rotation.from_rotvec(turns).as_matrix()
    return np.concatenate([rotations, positions[..., None]], axis=-1)[:, None]


def test_a_spring_stretched_and_let_go_exchanges_twice_its_energy():
    x = 0.1 * np.sin(np.pi * TIME / 2) ** 2
    tilt = Rotation.from_rotvec([0.3, -0.8, 0.5])
    path = poses(np.outer(x, [1, 0, 0]), np.tile(tilt.as_rotvec(), (len(x), 1)))
    force = tilt.inv().apply(np.outer(-200 * x, [1, 0, 0]))
    work = exchanged_work(TIME, path, np.hstack([force, 0 * force])[:, None])
    stored = 200 * 0.1**2 / 2
    assert (*work.on_wearer, *work.by_wearer) == pytest.approx((stored, stored), rel=1e-3)
    assert work.exchanged == pytest.approx(2 * stored, rel=1e-3)


def test_a_torque_does_its_size_times_the_angle_even_with_samples_lost(rng):
    axis, kept = np.array([2, -1, 2]) / 3, np.sort(rng.choice(2001, 1800, replace=False))
    time = TIME[kept]
    path = poses(np.zeros((len(time), 3)), np.outer(0.7 * time, axis))
    wrench = np.tile([5, 5, 5, *(1.5 * axis)], (len(time), 1, 1))
    work = exchanged_work(time, path, wrench)
    assert work.on_wearer[0] == pytest.approx(1.5 * 0.7 * np.ptp(time), rel=2e-3)
    assert work.by_wearer[0] == 0


def test_sensors_that_oppose_each_other_do_not_cancel():
    path = np.repeat(poses(np.outer(0.1 * TIME, [0, 1, 0]), np.zeros((2001, 3))), 2, axis=1)
    wrenches = np.tile([[0, 3, 0, 0, 0, 0], [0, -3, 0, 0, 0, 0]], (2001, 1, 1))
    assert exchanged_work(TIME, path, wrenches).exchanged == pytest.approx(1.2, rel=1e-3)


def test_shapes_that_do_not_match_are_named():
    with pytest.raises(InputError, match="samples, sensors, 6"):
        exchanged_work(TIME, np.zeros((2001, 3, 3, 4)), np.zeros((2001, 2, 6)))


def test_millimetres_milliseconds_and_a_matrix_that_is_no_rotation_are_named():
    path, wrench = (
        poses(np.outer(0.1 * TIME, [0, 1, 0]), np.zeros((2001, 3))),
        np.ones((2001, 1, 6)),
    )
    for time, scale, message in (
        (TIME, [1, 1, 1, 1000], "Give metres"),
        (10_000 * TIME, 1, "Give seconds"),
        (TIME, [2, 2, 2, 1], "no rotation"),
    ):
        with pytest.raises(InputError, match=message):
            exchanged_work(time, path * scale, wrench)
