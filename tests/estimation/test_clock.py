import numpy as np
import pytest

from brachia.errors import InputError
from brachia.estimation import ClockAligner
from tests.clock_faults import drift, stairs, step


@pytest.mark.parametrize("rate", [-500e-6, 0, 100e-6])
def test_drift_and_offset_are_found_through_jitter_and_a_stall(rate, rng):
    device = 5000 + np.arange(0, 150, 0.02)
    true = 17 + (device - 5000) * (1 + rate)
    delay = 0.001 + rng.exponential(0.004, len(device))
    delay[3000] = 2.0
    arrival = np.maximum.accumulate(true + delay)
    clock = ClockAligner()
    host = np.array(list(map(clock.update, device, arrival)))
    assert np.abs(host - true - 0.001)[500:].max() < 5e-4
    assert clock.drift == pytest.approx(rate, abs=5e-6)
    assert (host <= arrival).all()
    assert (np.diff(host) > 0).all()


def test_a_late_packet_keeps_its_time_and_a_restart_starts_afresh():
    clock = ClockAligner()
    for device in np.arange(10, 20, 0.25):
        clock.update(device, device + 100)
    assert clock.update(19.5, 119.8) == pytest.approx(119.5)
    assert clock.delay == pytest.approx(0.3)
    assert clock.update(0.0, 130.0) == 130.0
    with pytest.raises(InputError):
        clock.update(np.nan, 131.0)


def aligned(device, arrival):
    clock = ClockAligner()
    host = np.array(list(map(clock.update, device.tolist(), arrival.tolist())))
    assert (host <= arrival).all()
    return host, clock


def faulty(error, period, rng, seconds=16):
    """Seconds since the fault, the aligner's errors, and the aligner."""
    true = np.arange(-6, seconds - 6, period)
    device = 5000 + true + [error(since) if since >= 0 else 0 for since in true]
    host, clock = aligned(device, np.maximum.accumulate(true + rng.exponential(0.002, len(true))))
    return true, np.abs(host - true), clock


@pytest.mark.parametrize("period", [0.004, 0.02])
@pytest.mark.parametrize("seconds", [-5000, -2, -0.9, -0.3, -0.03, 0.03, 0.3, 2, 1e6])
def test_a_step_of_any_size_is_followed_within_half_a_second(seconds, period, rng):
    since, errors, _ = faulty(step(seconds), period, rng, 10)
    assert errors[since > 0.5].max() < 0.002


@pytest.mark.parametrize("period", [0.004, 0.02])
@pytest.mark.parametrize("rate", [-0.3, -0.05, -0.01, 0.01, 0.05, 0.3])
def test_a_drift_of_per_cents_is_learnt(rate, period, rng):
    since, errors, clock = faulty(drift(rate), period, rng)
    assert errors[since > 0].max() < 0.01 + 0.45 * abs(rate)
    assert errors[since > 7].max() < 0.002
    assert clock.drift == pytest.approx(-rate / (1 + rate), abs=1e-3)


@pytest.mark.parametrize("error", [drift(-1, 2), drift(-1), drift(-0.1, 3), stairs(-0.02, 0.3)])
def test_a_clock_that_stalls_or_loses_time_bit_by_bit_is_never_far_out(error, rng):
    since, errors, _ = faulty(error, 0.004, rng)
    assert errors[since > 0].max() < 0.06


def test_a_device_that_halts_and_counts_on_is_followed():
    device = np.arange(0, 8, 0.004)
    true = device + 0.7 * (device > 5)
    assert np.abs(aligned(device, true)[0] - true)[device > 5.5].max() < 1e-6


@pytest.mark.parametrize("pace", [2, 10, 1000])
def test_a_backlog_is_delay_however_long_it_takes_to_drain(pace):
    true = np.arange(0, 12, 0.004)
    arrival = np.where(true < 6, true, np.maximum(true, 7.5 + (true - 6) / pace))
    assert np.abs(aligned(true + 100, arrival)[0] - true).max() < 1e-6


def test_packets_that_overtake_each_other_keep_their_times(rng):
    true = np.arange(0, 8, 0.001)
    arrival = true + rng.exponential(0.004, len(true))
    order = np.argsort(arrival)
    errors = aligned(true[order] + 100, arrival[order])[0] - true[order]
    assert np.abs(errors[1000:]).max() < 5e-4


@pytest.mark.parametrize("seconds", [-0.003, 0.003])
def test_a_step_within_the_jitter_is_followed_within_seconds(seconds, rng):
    since, errors, _ = faulty(step(seconds), 0.004, rng, 24)
    assert errors[since > 12].max() < 0.001
