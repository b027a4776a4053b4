"""A short energy study on the simulators, from a new subject to its table."""

import random
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import ClassVar

import numpy as np

from brachia.calibration import Calibration, JointRange
from brachia.calibration.draft import Draft
from brachia.controllers.help import SWIVEL, TRANSPARENT
from brachia.errors import DeviceError
from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import calibration_tour, kim_sets, target_set
from brachia.exercises.task import Task
from brachia.exercises.timed import following
from brachia.kinematics import Segments
from brachia.kinematics.clinical import GIRDLE
from brachia.motion import Landmarks
from brachia.motion.landmark_csv import read_either_side
from brachia.plugins.simulation import Wearer, conditions
from brachia.records.store import Store
from brachia.records.subjects import LONGEST_CODE, Subject
from brachia.results.comparison import HEADINGS, Comparison, compare
from brachia.results.samples.replay import trial_landmarks
from brachia.results.trial_analysis import analysed
from brachia.runtime.assembly import BenchChoice
from brachia.runtime.processes import ProcessRuntime
from brachia.runtime.virtual_time import FRAME, LockstepRuntime
from brachia.safety.supervisor import State
from brachia.sessions.recorded_wearer import (
    NOTES,
    fitted_calibration,
    height_for,
    stand_in,
    why_stopped,
)
from brachia.sessions.second_process import SecondProcess
from brachia.sessions.unattended import await_state, await_trial, completed
from brachia.sessions.workstation import Workstation
from brachia.signals.limits import SafetyLimits

DEMO = Subject("DEMO", "right", 1.72, 70.0, Segments.from_height(1.72), notes=NOTES)
FEEDBACK = "force feedback"
CONDITIONS = (TRANSPARENT, SWIVEL, FEEDBACK)
COUNTDOWN = 0.3  # s; nobody is watching
PACES = (1.0, 0.8, 0.65, 0.5, 0.35, 0.25)  # of a recording's own, tried in turn
RUN_OUT = 0.4  # s
REHEARSED_AT = 0.85  # of the limits, so that a trial which differs a little still keeps to them

Block = tuple[Callable[[], Task], list[str]]  # a set, and the order of its conditions


@dataclass(frozen=True)
class DemoRow:
    """One target set's joules, trial by trial."""

    swivel: Comparison
    with_feedback: list[float]

    HEADINGS: ClassVar = (*HEADINGS, "With force feedback", "Saving")

    def cells(self) -> list[str]:
        feedback = replace(self.swivel, with_support=self.with_feedback)
        return [*self.swivel.cells(), *feedback.cells()[2:]]


def run_demo(
    store: Store, wearer_file: Path | None, realtime: bool, seed: int, say: Callable[[str], None]
) -> list[DemoRow]:
    """Each set is played twice in each of CONDITIONS, in mirrored order.

    In lockstep Kim's sets are shared between two benches, on any computer, so that a seed gives
    one result.
    """
    if wearer_file or realtime:
        subject, blocks = _prepare(store, wearer_file, seed, say)
        return _play(store, subject, blocks, realtime, say)
    with closing(SecondProcess(_play_in, say)) as second:
        subject, blocks = _prepare(store, None, seed, say)
        half = len(blocks) // 2
        second.begin(store.folder, subject, blocks[half:])
        return _play(store, subject, blocks[:half], False, say, second.listen) + second.result()


def _prepare(
    store: Store, wearer_file: Path | None, seed: int, say: Callable[[str], None]
) -> tuple[Subject, list[Block]]:
    """Store the simulated subject, with their calibration."""
    tasks: list[Callable[[], Task]]
    if wearer_file:
        recording = read_either_side(wearer_file)
        following(wearer_file.stem, recording)  # refused before anything is stored, if it must be
        subject = stand_in(wearer_file.stem, recording)
        calibration = fitted_calibration(recording, subject)
        say(f"The recording is taken to show a {recording.side} arm.")
        if calibration.swivel:
            say("The swivel model is fitted to this same movement, so its error is unusually low.")
        else:
            say("Its elbow is nearly straight, so there is almost no swivel to support.")
        wearer = Wearer(subject.side, subject.segments, subject.mass, seed=seed)
        if (pace := safe_pace(wearer_file.stem, recording, wearer, calibration)) < 1:
            say(f"It is too fast for the safety limits, so it is slowed to {pace:.0%} of its pace.")
        tasks = [partial(following, wearer_file.stem, recording, pace)]
    else:
        sets = [target_set(name, DEMO.segments.reach, DEMO.side) for name in kim_sets()]
        tasks = [partial(Reaching, targets, countdown=COUNTDOWN) for targets in sets]
        say("Calibrating the simulated wearer")
        subject = DEMO
        calibration = simulated_calibration(Wearer(DEMO.side, DEMO.segments, DEMO.mass, seed=seed))
    workstation, order = Workstation(store), random.Random(seed)
    workstation.select(subject := demo_subject(store, subject))
    workstation.simulate_as("healthy", seed)
    workstation.save_calibration(calibration)
    return subject, [(task, order.sample(CONDITIONS, len(CONDITIONS))) for task in tasks]


def _play(
    store: Store, subject: Subject, blocks: list[Block], realtime: bool,
    say: Callable[[str], None], meanwhile: Callable[[], None] = lambda: None,
) -> list[DemoRow]:  # fmt: skip
    workstation = Workstation(store, ProcessRuntime if realtime else LockstepRuntime)
    workstation.limits = SafetyLimits()  # not the folder's, so that a seed gives one result
    workstation.select(subject)
    trials = []
    try:
        workstation.connect(BenchChoice())
        await_state(workstation, State.WATCHING)
        workstation.enable()
        await_state(workstation, State.ENABLED)
        for task, modes in blocks:
            for mode in (*modes, *reversed(modes)):
                trial = workstation.start(task(), mode)
                while workstation.trial and not workstation.snapshot.play:
                    workstation.poll(0.005)
                say(f"recording trial {trial.id}: {trial.task}, {mode} (simulated)")
                running = workstation.trial is not None
                ended = await_trial(workstation, meanwhile) if running else store.trial(trial.id)
                trials.append(completed(ended))
    finally:
        workstation.disconnect("The demo was ended.")
    trials = [analysed(store, trial) for trial in trials]
    followed = [trial for trial in trials if trial.mode == FEEDBACK]
    return [
        DemoRow(row, [t.energy for t in followed if t.task == row.name and t.energy is not None])
        for row in compare(trial for trial in trials if trial.mode != FEEDBACK)
    ]


def _play_in(
    folder: Path, subject: Subject, blocks: list[Block],
    say: Callable[[str], None], meanwhile: Callable[[], None],
) -> list[DemoRow]:  # fmt: skip
    return _play(Store(folder), subject, blocks, False, say, meanwhile)


def demo_subject(store: Store, wanted: Subject = DEMO) -> Subject:
    """The stored subject like this one, or a new one. Nobody's own record is ever taken over."""
    subject, number = wanted, 1
    while stored := store.subject(subject.code):
        if replace(stored, id=0) == subject:
            return stored
        number += 1
        subject = replace(wanted, code=f"{wanted.code[: LONGEST_CODE - 5]}-{number}")
    return store.save_subject(subject)


def true_ranges(wearer: Wearer) -> Calibration:
    calibration = Calibration(wearer.side, wearer.segments, simulated=True)
    condition = conditions()[wearer.condition]
    for joint, ranges in enumerate(zip(condition.active, condition.passive, strict=True), GIRDLE):
        active, passive = (JointRange(*np.radians(degrees).tolist()) for degrees in ranges)
        calibration = calibration.with_range(joint, "active", active)
        calibration = calibration.with_range(joint, "passive", passive)
    return calibration


def simulated_calibration(wearer: Wearer) -> Calibration:
    """The wearer's true ranges, and a swivel model fitted to a tour that the device watches."""
    tour = calibration_tour(wearer.segments.reach, wearer.side)
    with _rehearsal(replace(wearer, condition=_able(wearer)), SafetyLimits()) as workstation:
        workstation.start(Reaching(tour, countdown=COUNTDOWN, patience=4))
        recording = workstation.store.recording(completed(await_trial(workstation)))
    movement = trial_landmarks(recording, only_scored=True)
    return Draft(true_ranges(wearer)).with_swivel([movement], simulated=True).calibration


def safe_pace(name: str, recording: Landmarks, wearer: Wearer, calibration: Calibration) -> float:
    """The quickest of PACES at which the wearer repeats the recording within the limits."""
    usual = SafetyLimits()
    tight = {
        key: REHEARSED_AT * getattr(usual, key) for key in ("force", "torque", "spasm", "speed")
    }
    for pace in PACES:
        with _rehearsal(wearer, usual.model_copy(update=tight), calibration) as workstation:
            workstation.enable()
            await_state(workstation, State.ENABLED)
            workstation.start(following(name, recording, pace), SWIVEL)
            trial = await_trial(workstation)
            for _ in range(round(RUN_OUT / FRAME)):  # a recording may end in mid-movement
                workstation.poll()
            trial = replace(trial, reason=trial.reason or workstation.stop_reason)
        if not trial.reason:
            return pace
    raise DeviceError(why_stopped(recording, trial, pace))


@contextmanager
def _rehearsal(
    wearer: Wearer, limits: SafetyLimits, calibration: Calibration | None = None
) -> Iterator[Workstation]:
    """A workstation that watches this wearer in lockstep, with a data folder of its own."""
    with TemporaryDirectory() as scratch:
        workstation = Workstation(Store(scratch), LockstepRuntime)
        workstation.limits, height = limits, height_for(wearer.segments)
        subject = Subject("DEMO", wearer.side, height, wearer.mass, wearer.segments)
        workstation.select(workstation.store.save_subject(subject))
        workstation.simulate_as(wearer.condition, wearer.seed)
        if calibration:
            workstation.save_calibration(calibration)
        try:
            workstation.connect(BenchChoice())
            await_state(workstation, State.WATCHING)
            yield workstation
        finally:
            workstation.disconnect()


def _able(wearer: Wearer) -> str:
    """A limp or sagging arm makes no tour, so it is given the habits of a healthy one."""
    condition = conditions()[wearer.condition]
    return wearer.condition if condition.tone and np.isinf(condition.lift) else "healthy"


def calibrate_apart(wearer: Wearer) -> Calibration:
    """In a process of its own, so that a window stays lively meanwhile."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(simulated_calibration, wearer).result()
