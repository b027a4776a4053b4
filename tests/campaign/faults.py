"""What can go wrong in a run. Each fault is a generator, which yields seconds to let pass."""

from collections.abc import Callable
from dataclasses import dataclass
from math import nan

import numpy as np

from brachia.control import STEP, Role
from brachia.signals.limits import SafetyLimits
from brachia_devices.wearer.person import AIMS
from tests import clock_faults

LIMITS = SafetyLimits()
WITH_FEEDBACK = (
    *("force feedback", "force feedback + guided"),
    *("assist as needed + force feedback", "force feedback + swivel support"),
)
BOTH, EXOSKELETON, HANDLE = (
    ("exoskeleton", "velocity", "stock"),
    ("exoskeleton",),
    ("velocity", "stock"),
)


@dataclass(frozen=True)
class Fault:
    inject: Callable  # takes the run
    deadline: float | None  # s after which the robot must be letting go; None if it may go on
    benches: tuple[str, ...]
    modes: tuple[str, ...]  # if it means something only with these


FAULTS: dict[str, Fault] = {}


def fault(deadline=None, benches=BOTH, modes=()):
    def register(inject):
        FAULTS[inject.__name__.replace("_", " ")] = Fault(inject, deadline, benches, modes)
        return inject

    return register


def filtered(run, role, keep):
    driver = run.loop.bench.link(role).driver
    read = driver.read
    driver.read = lambda now: [sample for sample in read(now) if keep(sample)]


@fault()
def none(run):
    yield 0


@fault(0)
def stop_pressed(run):
    run.workstation.stop()
    yield 0


@fault(0, modes=("guided",))
def button_released(run):
    run.workstation.hold(False)
    yield 0


@fault(LIMITS.heartbeat)
def window_frozen(run):
    run.polling = False
    yield 0


@fault(0.25)  # the exoskeleton's watchdog takes 0.05 s; the stock server runs the points it has
def control_process_frozen(run):
    run.polling = run.ticking = False
    yield 0


@fault(0.08)  # a Stäubli sends its status only so often
def emergency_stop(run):
    run.robot.status = run.robot.e_stopped = 1
    yield 0


@fault(LIMITS.stale + 0.02)  # the slowest stream's period comes first
def one_stream_silent(run):
    role = run.any_stream()
    filtered(run, role, lambda sample: sample.role is not role)
    yield 0


@fault(LIMITS.stale + 0.02)
def device_unplugged(run):
    driver = run.loop.bench.link(run.any_stream()).driver
    driver.patience, driver.read, driver.write = 0, lambda now: [], lambda now, command: None
    run.stage.patience = 0
    run.deadline += 0.25 * (driver is run.motors)  # nothing can reach it, as with a frozen process
    yield 0


@fault(0.02)
def not_a_number(run):
    def spoilt(sample, since):
        return sample._replace(values=(nan, *sample.values[1:]))

    clock_faults.rewrite(run.workstation, run.any_stream(), spoilt)
    yield 0


@fault()
def samples_lost(run):
    filtered(run, run.any_stream(), lambda sample: run.random.random() > 0.1)
    yield 0


@fault()
def short_dropout(run):
    until = run.stage.now + run.random.uniform(0.01, 0.055)
    filtered(run, run.any_stream(), lambda sample: run.stage.now > until)
    yield 0


@fault()
def spasm(run):
    run.person.spasm()
    yield 0


@fault()
def resists_then_limp(run):
    run.person.resist(run.random.choice([1, 5]))
    yield run.random.uniform(0.5, 2)
    run.person.go_limp()


@fault()
def clock_steps(run):
    seconds = run.random.choice([-1, 1]) * 10 ** run.random.uniform(-2, 2)
    clock_faults.upset_clock(run.workstation, run.any_stream(), clock_faults.step(seconds))
    yield 0


@fault()
def clock_drifts(run):
    error = clock_faults.drift(run.random.uniform(-0.15, 0.15))
    clock_faults.upset_clock(run.workstation, run.any_stream(), error)
    yield 0


@fault(LIMITS.stale + 0.04)
def clock_stalls(run):
    def stalled(sample, since):
        return sample._replace(device_time=stamps.setdefault("first", sample.device_time))

    stamps = {}
    clock_faults.rewrite(run.workstation, run.any_stream(), stalled)
    yield 0


@fault(0.55)  # five blocks, of five samples each on the slowest stream
def clock_in_another_unit(run):
    error = clock_faults.drift(run.random.choice([-0.999, 999]))
    clock_faults.upset_clock(run.workstation, run.any_stream(), error)
    yield 0


@fault(0.7, HANDLE)
def accelerometers_stuck(run):
    def stuck(sample, since):
        return sample._replace(values=readings.setdefault("first", sample.values))

    readings = {}
    clock_faults.rewrite(run.workstation, Role.ACCELERATION, stuck)
    yield 0


@fault(benches=HANDLE)
def pendant_held(run):
    run.robot.held = True
    yield run.random.uniform(STEP, 2)
    run.robot.held = False


@fault(benches=HANDLE)
def monitor_speed_lowered(run):
    run.robot.monitor_speed = run.random.choice([0.1, 0.25, 0.5])
    yield run.random.uniform(0.5, 1.5)
    run.robot.monitor_speed = 1.0


def misread(run, scale, offset):
    """One cuff's wrench, or all three."""
    cuffs = run.random.choice([[0], [1], [2], [0, 1, 2]])

    def wrong(sample, since):
        if sample.role is not Role.CUFFS:
            return sample
        wrenches = np.reshape(sample.values, (3, 6))
        wrenches[cuffs] = scale * wrenches[cuffs] + offset / len(cuffs)
        return sample._replace(values=tuple(wrenches.ravel().tolist()))

    clock_faults.rewrite(run.workstation, Role.CUFFS, wrong)


@fault(benches=EXOSKELETON, modes=WITH_FEEDBACK)
def zero_wrong(run):
    misread(run, 1, run.random.uniform(-10, 10) * np.eye(6)[run.random.randrange(3)])
    yield 0


@fault(benches=EXOSKELETON, modes=WITH_FEEDBACK)
def sensor_reversed(run):
    misread(run, -1, 0)
    yield 0


@fault(benches=EXOSKELETON, modes=WITH_FEEDBACK)
def cuff_loose(run):
    first, model = AIMS + 6 * run.random.randrange(3), run.person.model
    model.actuator_gainprm[first : first + 6] = model.actuator_biasprm[first : first + 6] = 0
    yield 0
