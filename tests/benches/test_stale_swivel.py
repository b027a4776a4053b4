"""The handle's estimate of the arm, fed with exact movements and faulty clocks and readings."""

import numpy as np
import pytest

from brachia.benches.handle.arm import HandleArm
from brachia.control import Role, Sample
from brachia.geometry import wrap
from brachia.kinematics import Segments
from brachia.signals.arm_state import ArmState
from tests.clock_faults import drift, stairs, step
from tests.estimation.signals import DISTANCES, sense
from tests.movements import FOREARM, UPPER_ARM, from_angles, reaching

FAULT, SECONDS = 2.0, 6.0
PALM = 0.08


@pytest.fixture(scope="module")
def swinging():
    movement = reaching(lambda wrist: np.radians(-50) + 2.5 * wrist[:, 0], "right", rate=1000)
    return sense(movement[: round(1000 * SECONDS)], np.random.default_rng(3))


def followed(signals, robot=None, sensor=None, spoil=None, periods=(4, 10), late=0):
    """At each position: the time, the swivel's error and doubt in degrees, and what is stale."""
    arm = ArmState(signals.arm, Segments(0.18, UPPER_ARM, FOREARM, PALM))
    estimate, rows, stale = HandleArm(arm, DISTANCES), [], []
    readings = np.hstack([signals.along, signals.across]).tolist()
    turn = tuple(np.eye(3).ravel().tolist())

    def stamp(time, error):
        return 50 + time + (error(time - FAULT) if error and time >= FAULT else 0)

    for tick, now in enumerate(signals.time.tolist()):
        if (at := tick - late) >= 0 and at % periods[1] == 0:
            time, values = signals.time[at], readings[at]
            if values := spoil(time, values) if spoil else values:
                estimate.feel(now, Sample(Role.ACCELERATION, at, stamp(time, sensor), values))
        if tick % periods[0] == 0:
            palm = signals.wrist[tick] - [0, 0, PALM]
            estimate.place(now, stamp(now, robot), (*palm.tolist(), *turn))
            rows.append((now, abs(wrap(arm.swivel - signals.swivel[tick])), arm.swivel_uncertainty))
            stale.append(arm.stale)
    time, error, doubt = np.transpose(rows)
    return time, np.degrees(error), np.degrees(doubt), np.array(stale)


@pytest.mark.parametrize("device", ["robot", "sensor"])
@pytest.mark.parametrize(
    "fault", [step(-0.3), step(-2), step(0.5), drift(-1, 1), drift(-0.1), stairs(-0.04, 0.2)]
)
def test_the_swivel_is_followed_through_a_clock_fault(device, fault, swinging):
    time, error, doubt, stale = followed(swinging, **{device: fault})
    assert not any(stale)
    assert error[time > FAULT + 0.5].max() < 7
    assert np.median(doubt[time > FAULT + 0.5]) < 3


@pytest.mark.parametrize(
    ("values", "cause"),
    [(None, "send nothing"), ([0.6, 0.6, 0.5, 0.5], "stuck"), ([2.4] * 4, "saturated")],
)
def test_useless_samples_raise_the_doubt_and_make_it_stale_until_good_ones_come(
    values, cause, swinging
):
    def spoil(time, good):
        return values if FAULT <= time < FAULT + 2 else good

    time, error, doubt, stale = followed(swinging, spoil=spoil)
    blind, good = (time > FAULT + 0.7) & (time < FAULT + 2), (time < FAULT) | (time > FAULT + 2.3)
    assert all(cause in each for each in stale[blind])
    assert (np.diff(doubt[blind]) > -0.01).all()
    assert (error < 3 * doubt)[blind].all()
    assert not any(stale[good])
    assert error[time > FAULT + 2.5].max() < 5


def test_samples_that_meet_no_position_are_not_dropped_in_silence(swinging):
    time, _, doubt, stale = followed(swinging, periods=(200, 10))
    assert "matched in time" in stale[-1]
    assert doubt[time > 1].min() > 30


@pytest.mark.parametrize("periods", [(4, 16), (20, 16), (20, 33)])
def test_slow_devices_raise_no_alarm(periods, swinging):
    time, error, _, stale = followed(swinging, periods=periods, late=16)
    assert not any(stale)
    assert error[time > 0.5].max() < 7


def test_a_vertical_reach_is_uncertain_and_not_stale(rng):
    angles = np.tile([-0.35, 0, 0, 0.77, 0, 0, 0], (3000, 1))
    signals = sense(from_angles(angles, rate=1000), rng)
    _, _, doubt, stale = followed(signals)
    assert doubt[-1] > 10
    assert not any(stale)
