"""A whole therapy session on a simulated patient, with nobody at the window."""

from collections.abc import Callable
from dataclasses import replace

from brachia.errors import DeviceError, InputError
from brachia.exercises.difficulty import USUAL
from brachia.plugins.simulation import conditions
from brachia.records.default_plan import GAMES, therapy_plan
from brachia.records.plan import Plan
from brachia.records.store import Store
from brachia.results.dose import SessionSummary, session_summary
from brachia.runtime.assembly import BenchChoice
from brachia.runtime.processes import ProcessRuntime
from brachia.runtime.virtual_time import LockstepRuntime
from brachia.safety.supervisor import State
from brachia.sessions.demo import DEMO, demo_subject, true_ranges
from brachia.sessions.runner import RunnerState
from brachia.sessions.therapy import SessionRunner, prepare_session
from brachia.sessions.unattended import FRAME, await_state
from brachia.sessions.workstation import Workstation
from brachia.signals.limits import SafetyLimits

LONGEST = "Misted window"
HELP = "assist as needed"
# Fixed, so that a seed repeats a session. Above ½ a goal may lie beyond the active range.
DIFFICULTIES = {"Garden": 1.0, "Orchard": 0.75}


def demo_plan() -> Plan:
    """The default plan with one repetition of each game but the longest, help, and no rests."""
    plan = therapy_plan(sets=1, repetitions=1, games=[name for name in GAMES if name != LONGEST])
    steps = (
        replace(step, rest=0, mode=HELP, difficulty=DIFFICULTIES.get(step.exercise, USUAL))
        for step in plan.steps
    )
    return replace(plan, steps=tuple(steps))


def run_demo_session(
    store: Store, patient: str, realtime: bool, seed: int, say: Callable[[str], None]
) -> SessionSummary:
    """Each kind of patient is a subject of their own, whose stars carry over."""
    if patient not in conditions():
        raise InputError(
            f"There is no simulated patient {patient!r}. Choose from: {', '.join(conditions())}."
        )
    workstation = Workstation(store, ProcessRuntime if realtime else LockstepRuntime)
    workstation.limits = SafetyLimits()  # not the folder's, which are meant for its own robot
    subject = demo_subject(store, replace(DEMO, code=f"{DEMO.code}-{patient.upper()}"))
    workstation.select(subject)
    workstation.simulate_as(patient, seed)
    if workstation.saved is None:
        workstation.save_calibration(true_ranges(workstation.wearer))
    prepare_session(plan := demo_plan(), workstation.calibration, workstation.limits)
    try:
        workstation.connect(BenchChoice())
        await_state(workstation, State.WATCHING)
        workstation.enable()
        await_state(workstation, State.ENABLED)
        _play(runner := SessionRunner(workstation, plan, seed), say)
    finally:
        workstation.disconnect("The demo was ended.")
    return session_summary(store, subject, runner.session)


def _play(runner: SessionRunner, say: Callable[[str], None]) -> None:
    """However it ends, the session is closed and keeps what was played."""
    workstation, told = runner.workstation, 0
    try:
        while (view := runner.view).status is not RunnerState.FINISHED:
            if view.status is RunnerState.HALTED:
                raise DeviceError(f"The session halted in {view.exercise}. {view.problem}")
            runner.skip_rest()
            runner.tick(workstation.poll(FRAME))
            if (trial := workstation.trial) and trial.id != told:
                say(f"recording trial {trial.id}: {trial.task}, {trial.mode} (simulated)")
                told = trial.id
    finally:
        runner.end()
        while runner.view.status is not RunnerState.FINISHED and workstation.trial:
            runner.tick(workstation.poll(FRAME))
