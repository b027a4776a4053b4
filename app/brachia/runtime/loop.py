"""One control cycle: read, estimate, game rules, control, safety, write, record.

The loop has no clock and no thread of its own. A bench calls `tick`, in real or virtual time.
"""

from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from math import nan

import numpy as np

from brachia.benches.bench import Bench
from brachia.calibration import Calibration
from brachia.controllers.guidance import NO_PULL, Mode
from brachia.controllers.swivel_support import SwivelSupport
from brachia.errors import BrachiaError, DeviceError, InputError
from brachia.estimation import SwivelModel
from brachia.exercises.task import Phase
from brachia.plugins.roles import FIELDS, Command, Vector
from brachia.plugins.simulation import Cursor
from brachia.records.recorder import Recorder
from brachia.records.trials import TrialStatus
from brachia.runtime.refusals import mode_refusal, needs_power, state_refusal
from brachia.runtime.run import LEADING, Order, Run
from brachia.runtime.snapshot import (
    ARM_FIELDS,
    ARM_STREAM,
    LOCATED,
    TRACE,
    ZEROED,
    ArmView,
    Ended,
    Snapshot,
)
from brachia.safety.previews import Previews
from brachia.safety.supervisor import State, Supervisor
from brachia.signals.arm_state import ArmState
from brachia.signals.cues import Cue, Rest
from brachia.signals.limits import SafetyLimits
from brachia.signals.stillness import RESTING_ROWS, at_rest

LOG_EVERY, SHOW_EVERY = 10, 20  # cycles
LONGEST_TRACE = 1000  # rows kept for a window that is not asking


class ControlLoop:
    """`show` is given what the screen shows, for a simulated person to act on."""

    def __init__(
        self,
        bench: Bench,
        limits: SafetyLimits,
        calibration: Calibration,
        show: Callable[[Cue | Cursor], None],
    ) -> None:
        self.bench, self._show = bench, show
        self.supervisor = Supervisor(limits, bench.links)
        self.now, self._ticks = 0.0, 0
        self.run: Run | None = None
        self._cue: Cue | None = None
        self._set_up_cue: Cue | None = None
        self._steered = False
        self._trace: deque[tuple[float, ...]] = deque(maxlen=LONGEST_TRACE)
        self._palms: deque[Vector] = deque(maxlen=RESTING_ROWS)
        self._closing: list[tuple[Recorder, Ended]] = []
        self._done: list[str] = []
        self._refused: list[Ended] = []
        self._refusals: list[str] = []
        self.configure(calibration, None, False)

    def tick(self, now: float) -> None:
        self.now, self._ticks = now, self._ticks + 1
        arm, support, run = self.arm, self.support, self.run
        samples = self.bench.read(now)
        self.bench.update(now, samples, arm)
        self.supervisor.watch(now, arm, run is not None, self.bench.unready)
        logging = self._ticks % LOG_EVERY == 0
        if arm.seen:
            support.take_turn(now, arm, logging or self.bench.busy)
        pull, moment = NO_PULL, 0.0
        if run:
            run.attended = self.supervisor.sees_release(now)
            helping = run.step(now, arm)
            pull = helping if self.bench.pushes else NO_PULL
            if Mode.SWIVEL in run.order.modes and not run.idle:
                moment = support.moment(now, arm)
        command = self.supervisor.permit(now, arm, pull, moment)
        if not self.bench.backdrivable:
            lead = run.lead if run else None
            motion = self.bench.motion(now, arm, command.force, lead) if command else None
            leading = pull is not NO_PULL or bool(run and Mode.GUIDED in run.order.modes)
            command = self.supervisor.permit_motion(now, arm, command, motion, leading)
        self.bench.drive(now, command)
        if run and run.recorder:
            for role, sequence, device_time, values in samples:
                run.recorder.add(role, now - run.began, sequence, device_time, values)
        if arm.seen and logging:
            self._log(command or Command())
        if run:
            self._follow(run)
            if self._ticks % SHOW_EVERY == 1:
                self._show(Cursor(arm.palm))
        elif self.bench.cue is not self._set_up_cue:
            self._set_up_cue = self.bench.cue
            self._show(self.bench.cue or Rest())

    def execute(self, order: Callable[..., None], *arguments: object) -> None:
        """Call one of the methods below. A refusal goes back in the next snapshot."""
        try:
            order(self, *arguments)
        except BrachiaError as error:
            self._refusals.append(str(error))

    def configure(self, calibration: Calibration, model: SwivelModel | None, saved: bool) -> None:
        """Another arm or other limits end any trial, and need a new enable."""
        self.disable()
        self.end("The calibration changed.")
        self._calibrated = saved
        self.arm = ArmState(calibration.seven_joint_arm(), calibration.segments)
        self.support, self._previews = SwivelSupport(model), Previews()
        self.bench.configure(self.arm)
        self.bench.predict_with(model)

    def predict_with(self, model: SwivelModel | None) -> None:
        self.support = SwivelSupport(model)
        self.bench.predict_with(model)

    def locate(self) -> None:
        """Find the shoulder from the starting pose. Paths need a new preview from there."""
        self._check_unpowered("The shoulder was not found.")
        self._check_hearing("The shoulder was not found.")
        self.bench.locate(self.arm)
        self.bench.predict_with(self.support.model)
        self._previews = Previews()
        self._done.append(LOCATED)

    def forget_seat(self) -> None:
        self.bench.forget_seat()

    def enable(self) -> None:
        self.supervisor.enable(self.now, self._calibrated, self.bench.unready or self.arm.stale)

    def disable(self) -> None:
        self.supervisor.disable()
        if self.run and needs_power(self.run.order.mode, self.bench.backdrivable):
            self.end("The robot was switched off.")

    def stop(self, reason: str, status: TrialStatus = "stopped") -> None:
        self.supervisor.stop(reason)
        self.bench.drive(self.now, None)
        self.end(self.supervisor.reason, status)
        self._show(Rest())

    def reset(self) -> None:
        self.supervisor.reset()

    def zero(self, drift_only: bool) -> None:
        self._check_hearing("The sensors were not zeroed.")
        # A handle without power cannot move, and its own sensor tells whether it is touched.
        if self.run or (self.bench.backdrivable and not at_rest(self._palms)):
            raise DeviceError("The sensors were not zeroed. Let the arm rest, between trials.")
        if not self.bench.backdrivable:
            self._check_unpowered("The sensor was not zeroed.")
        self.bench.zero(drift_only)
        self._done.append(ZEROED)

    def cue(self, cue: Cue) -> None:
        """Tell the simulated person directly. Within a trial, this takes over from the task."""
        self._steered = self.run is not None
        self._show(cue)

    def begin(self, order: Order) -> None:
        if refusal := self._refusal(order):
            self._refused.append(Ended(order.number, "stopped", refusal, 0, 0, order.task.play(0)))
            raise DeviceError(refusal)
        roles = {role for link in self.bench.links for role in link.roles}
        streams = {role.value: fields for role, fields in FIELDS.items() if role in roles}
        limits = self.supervisor.limits
        setup = {"rig": self.bench.describe(), "safety": limits.model_dump()}
        streams[ARM_STREAM] = ARM_FIELDS
        self.run = Run(
            order, self.now, self._lost(), streams, setup, limits, self.bench.backdrivable
        )
        if Mode.GUIDED in order.modes:
            self.run.hold_to_run = not self._previews.covers(self.run.play(), self.run.speed)
        self._cue, self._steered = None, False

    def hold(self, held: bool) -> None:
        """The hold-to-run button. Every trial begins with it released."""
        if self.run:
            self.run.held = held

    def pause(self, paused: bool) -> None:
        if self.run:
            self.run.paused, self._cue = paused, None

    def end(self, reason: str, status: TrialStatus = "stopped") -> None:
        if run := self.run:
            self.run = None
            if run.hold_to_run:
                self._previews.note(run.play(), run.speed)
            ended = run.finish(self.now, self._lost(), status, reason)
            if run.recorder:
                self._closing.append((run.recorder, ended))

    def snapshot(self) -> Snapshot:
        """Asking for one is also the window's heartbeat."""
        self.supervisor.window_heard = self.now
        arm, support, run = self.arm, self.support, self.run
        swivel = (arm.swivel, arm.swivel_uncertainty, support.predicted, support.confidence)
        trace, refusals = np.array(self._trace).reshape(-1, len(TRACE)), tuple(self._refusals)
        self._trace.clear()
        self._refusals.clear()
        done, self._done = tuple(self._done), []
        return Snapshot(
            self.supervisor.state,
            self.supervisor.reason,
            tuple(link.health(self.now) for link in self.bench.links),
            ArmView(arm.angles, *swivel, support.arcs) if arm.seen else None,
            run.play() if run else None,
            bool(run and run.paused),
            trace,
            self._closed(),
            refusals,
            done,
            modes=self.bench.modes,
            backdrivable=self.bench.backdrivable,
            unready=self.bench.unready,
            blocking=self.bench.blocking,
            hold_to_run=bool(run and run.hold_to_run),
            held=bool(run and run.held),
        )

    def wait_for_files(self) -> None:
        for recorder, _ in self._closing:
            recorder.wait()

    def close(self, reason: str, status: TrialStatus = "stopped") -> None:
        with ExitStack() as steps:  # last to first, and each even if another fails
            steps.callback(self.wait_for_files)
            steps.callback(self.end, reason, status)
            for link in reversed(self.bench.links):
                steps.callback(link.driver.close)
            self.stop(reason, status)

    def _refusal(self, order: Order) -> str:
        if self.run:
            return "A trial is running. End it first."
        if not LEADING.isdisjoint(order.modes):
            try:
                self.supervisor.limits.check_speed(order.speed)
            except InputError as error:
                return str(error)
        bench, state, predicts = self.bench, self.supervisor.state, self.support.model is not None
        refusals = (
            mode_refusal(mode, bench.modes, predicts)
            or state_refusal(state, mode, bench.backdrivable)
            for mode in order.modes
        )
        return self.supervisor.reason or next(filter(None, refusals), "")

    def _check_hearing(self, otherwise: str) -> None:
        if any(link.late(self.now) > self.supervisor.limits.stale for link in self.bench.links):
            raise DeviceError(f"{otherwise} A device is not sending data: see the Devices panel.")

    def _check_unpowered(self, otherwise: str) -> None:
        if self.supervisor.state is State.ENABLED:
            raise DeviceError(f"{otherwise} Switch the robot off first, so that it cannot move.")

    def _follow(self, run: Run) -> None:
        if run.recorder and (fault := run.recorder.fault):
            self.stop(fault, "interrupted")
        elif self.supervisor.state is State.STOPPED:
            self.stop(self.supervisor.reason)
        elif run.task.phase is Phase.DONE:
            self.end("", "complete")
        elif run.task.cue is not self._cue and not self._steered:
            self._cue = run.task.cue
            self._show(Rest() if run.paused else self._cue)

    def _log(self, command: Command) -> None:
        arm, support, run = self.arm, self.support, self.run
        goal = run.task.goal if run else None
        row = (
            *arm.angles,
            *(arm.swivel, arm.swivel_uncertainty, support.predicted, support.confidence),
            *(*command.force, command.moment),
            *(*arm.forces, *self.bench.power(self.now, arm)),
            *((nan, nan, nan) if goal is None else goal.tolist()),
            *((run.phase, run.task.leg) if run else (Phase.IDLE, 0)),
            self.supervisor.state,
        )
        self._trace.append((self.now, *row))
        self._palms.append(arm.palm)
        if run and run.recorder:
            time = self.now - run.began
            run.recorder.add(ARM_STREAM, time, self._ticks // LOG_EVERY, time, row)

    def _lost(self) -> int:
        return sum(link.lost for link in self.bench.links)

    def _closed(self) -> tuple[Ended, ...]:
        closed, self._refused = self._refused, []
        while self._closing and self._closing[0][0].closed:
            recorder, ended = self._closing.pop(0)
            fault = recorder.fault
            closed.append(replace(ended, status="interrupted", reason=fault) if fault else ended)
        return tuple(closed)
