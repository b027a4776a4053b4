"""A workstation on simulators and a virtual clock, ready for a trial."""

from contextlib import contextmanager
from dataclasses import replace

from brachia.calibration import Calibration
from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import target_set
from brachia.records.store import Store
from brachia.results.trial_analysis import analysed
from brachia.runtime.assembly import BenchChoice
from brachia.runtime.virtual_time import LockstepRuntime
from brachia.safety.supervisor import State
from brachia.sessions.demo import DEMO
from brachia.sessions.unattended import await_state, await_trial, set_up
from brachia.sessions.workstation import Workstation


@contextmanager
def ready_workstation(
    calibration=None, side="right", condition="healthy", choice=None, bench=LockstepRuntime,
    enabled=True, folder=None, seed=0, limits=None,
):  # fmt: skip
    calibration = calibration or Calibration(side, DEMO.segments)
    workstation = Workstation(Store(folder), bench)
    workstation.limits = limits or workstation.limits
    subject = replace(DEMO, code=f"T{len(workstation.store.subjects())}", side=calibration.side)
    workstation.select(workstation.store.save_subject(subject))
    workstation.simulate_as(condition, seed)
    workstation.save_calibration(calibration)
    try:
        workstation.connect(choice)
        if choice is None and bench is LockstepRuntime:
            preview_everything(workstation)
        await_state(workstation, State.WATCHING)
        set_up(workstation)
        if enabled:
            workstation.enable()
            await_state(workstation, State.ENABLED)
        yield workstation
    finally:
        workstation.disconnect()


def handle_bench(server="velocity", sensor="jr3"):
    return BenchChoice({"staubli": {"server": server}, sensor: {}, "adxl202": {}})


def preview_everything(workstation):
    """So that guided trials run with no finger on the button."""
    workstation.runtime.loop._previews.covers = lambda path, speed: True


def reaching(workstation, name="Horizontal line", **options):
    calibration = workstation.calibration
    targets = target_set(name, calibration.segments.reach, calibration.side)
    return Reaching(targets, **{"countdown": 0.1} | options)


def played(workstation, task, mode="transparent"):
    workstation.start(task, mode)
    return analysed(workstation.store, await_trial(workstation))
