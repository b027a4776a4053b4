"""When samples were taken, from a whole recording, against clocks whose truth is known."""

import numpy as np
import pytest

from brachia.records.recording import Stream
from brachia.results.samples.timeline import timeline
from tests.clock_faults import drift, stairs, step


def recorded(device, arrival, sequence=None):
    """As a loop that polls every millisecond has it."""
    arrival = np.ceil(np.maximum.accumulate(arrival) * 1000) / 1000
    sequence = np.arange(len(device)) if sequence is None else sequence
    line = timeline(Stream(arrival, sequence, 5000 + device, (), np.empty((len(device), 0))))
    assert (np.diff(line.taken) > 0).all()
    return line


@pytest.mark.parametrize("period", [1 / 7000, 0.001, 0.004, 0.02])
@pytest.mark.parametrize(
    "error",
    [
        *map(step, (0, -5000, -0.3, -0.003, 0.02, 2, 1e6)),
        *(drift(-1, 2), drift(-0.05), drift(0.05), drift(2e-4), stairs(-0.04, 0.2)),
    ],
)
def test_every_sample_gets_its_time_whatever_the_clock_did(error, period, rng):
    true = np.arange(0, 8, period)
    device = true + [error(time - 3) if time >= 3 else 0 for time in true.tolist()]
    line = recorded(device, true + rng.exponential(0.001, len(true)))
    assert np.abs(line.taken - true).max() < 0.006
    assert not line.problem


def test_jitter_leaves_no_ripple_in_a_drifting_clock(rng):
    true = np.arange(0, 20, 0.004)
    line = recorded(true * 0.98, true + rng.exponential(0.002, len(true)))
    assert np.diff(line.taken[::12])[10:-10] == pytest.approx(0.048, rel=0.01)


def test_a_device_that_halts_and_counts_on_is_followed_from_that_sample():
    device = np.arange(0, 8, 0.004)
    true = device + 0.06 * (device // 0.5)
    assert np.abs(recorded(device, true).taken - true).max() < 0.002


def test_a_backlog_is_delay_even_where_some_of_it_was_lost():
    true = np.arange(0, 10, 0.001)
    kept = np.flatnonzero((true < 5.4) | (true > 5.5))
    arrival = np.where(true < 3, true, np.maximum(true, 5.5))
    line = recorded(true[kept], arrival[kept], kept)
    assert np.abs(line.taken - true[kept]).max() < 0.002


@pytest.mark.parametrize(
    ("clock", "problem"),
    [(np.zeros_like, "stood still"), (np.floor, "stood still"), (lambda t: t / 2, "50 %")],
)
def test_a_useless_clock_is_named(clock, problem):
    true = np.arange(0, 8, 0.004)
    assert problem in recorded(clock(true), true).problem


def test_a_long_hole_is_named():
    device = np.arange(0, 8, 0.004)
    assert "no sample for 0.6 s" in recorded(device, device + 0.6 * (device > 4)).problem


@pytest.mark.parametrize("rate", [1100, 2000, 7000])
def test_a_batch_that_bears_one_stamp_is_no_fault(rate):
    true = np.arange(0, 8, 1 / rate)
    line = recorded(np.ceil(true * 1000) / 1000, true)
    assert not line.problem
    assert np.abs(line.taken - true).max() < 0.002
