"""A station on simulators and a virtual clock, ready for a trial."""

from contextlib import contextmanager
from dataclasses import replace

from brachia.calibration import Calibration
from brachia.control.guidance import Mode
from brachia.control.safety.supervisor import State
from brachia.game.reaching import Reaching
from brachia.game.targets import target_set
from brachia.records.store import Store
from brachia.station.benches.bench import BenchChoice
from brachia.station.benches.lockstep import LockstepBench
from brachia.station.demo import DEMO
from brachia.station.results.trial_analysis import analysed
from brachia.station.station import Station
from brachia.station.unattended import await_state, await_trial, set_up


@contextmanager
def ready_station(
    calibration=None, side="right", condition="healthy", choice=None, bench=LockstepBench,
    enabled=True, folder=None, seed=0, limits=None,
):  # fmt: skip
    calibration = calibration or Calibration(side, DEMO.segments)
    station = Station(Store(folder), bench)
    station.limits = limits or station.limits
    subject = replace(DEMO, code=f"T{len(station.store.subjects())}", side=calibration.side)
    station.select(station.store.save_subject(subject))
    station.simulate_as(condition, seed)
    station.save_calibration(calibration)
    try:
        station.connect(choice)
        if choice is None and bench is LockstepBench:
            preview_everything(station)
        await_state(station, State.WATCHING)
        set_up(station)
        if enabled:
            station.enable()
            await_state(station, State.ENABLED)
        yield station
    finally:
        station.disconnect()


def handle_bench(server="velocity", sensor="jr3"):
    return BenchChoice({"staubli": {"server": server}, sensor: {}, "adxl202": {}})


def preview_everything(station):
    """So that guided trials run with no finger on the button."""
    station.bench.loop._previews.covers = lambda play, speed: True


def reaching(station, name="Horizontal line", **options):
    calibration = station.calibration
    targets = target_set(name, calibration.segments.reach, calibration.side)
    return Reaching(targets, **{"countdown": 0.1} | options)


def played(station, task, mode=Mode.TRANSPARENT):
    station.start(task, mode)
    return analysed(station.store, await_trial(station))
