"""One control cycle: read, estimate, game rules, control, safety, write, record.

The loop has no clock and no thread of its own. A runtime calls `tick`, in real or virtual time.
"""

from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from logging import getLogger
from math import inf, nan
from time import time

import numpy as np

from brachia.benches.bench import Bench
from brachia.calibration import Calibration
from brachia.controllers.controller import ControllerContext
from brachia.errors import BrachiaError, DeviceError
from brachia.estimation import SwivelModel
from brachia.exercises.exercise import task_refusal
from brachia.geometry import Vector
from brachia.plugins.driver import Command
from brachia.plugins.roles import FIELDS
from brachia.plugins.simulation import Cursor
from brachia.runtime.predictor import SwivelPredictor
from brachia.runtime.publisher import Publisher
from brachia.runtime.refusals import state_refusal
from brachia.runtime.run import Order, Recorder, Run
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
from brachia.safety.help_guard import NO_HELP
from brachia.safety.previews import Previews
from brachia.safety.supervisor import State, Supervisor
from brachia.safety.walls import compile_walls
from brachia.safety.weight_guard import WeightGuard
from brachia.signals.arm_state import ArmState, Prediction
from brachia.signals.capabilities import Capability, has_motors
from brachia.signals.cues import Cue, Mirrored, Rest, Supported
from brachia.signals.effort import NO_EFFORT, Effort
from brachia.signals.limits import SafetyLimits
from brachia.signals.play import Phase, TrialStatus
from brachia.signals.stillness import RESTING_ROWS, at_rest

LOG_EVERY, SHOW_EVERY = 10, 20  # cycles
LONGEST_TRACE = 1000  # rows kept for a window that is not asking
BLINK = 0.25  # s; the patient is not told of a shorter loss of the hand

log = getLogger(__name__)


class ControlLoop:
    """`show` is given what the screen shows, for a simulated person to act on."""

    def __init__(
        self,
        bench: Bench,
        limits: SafetyLimits,
        calibration: Calibration,
        show: Callable[[Cue | Cursor | Supported], None],
    ) -> None:
        self.bench, self._show = bench, show
        self.supervisor = Supervisor(limits, bench.links, has_motors(bench.capabilities))
        self.now, self._ticks = 0.0, 0
        self._last_seen = -inf  # the hand
        self.run: Run | None = None
        self._publisher: Publisher | None = None
        self._cue: Cue | None = None
        self._set_up_cue: Cue | None = None
        self._steered = False
        self._supporting = self._winding_down = False  # with weight; and to switch off after it
        self._trace: deque[tuple[float, ...]] = deque(maxlen=LONGEST_TRACE)
        self._palms: deque[Vector] = deque(maxlen=RESTING_ROWS)
        self._closing: list[tuple[Recorder, Ended]] = []
        self._done: list[str] = []
        self._refused: list[Ended] = []
        self._refusals: list[str] = []
        self.configure(calibration, None, False)
        if Capability.BACKDRIVE not in bench.capabilities:
            compile_walls()

    def tick(self, now: float) -> None:
        self.now, self._ticks = now, self._ticks + 1
        arm, run = self.arm, self.run
        samples = self.bench.read(now)
        self.bench.update(now, samples, arm)
        self.supervisor.watch(now, arm, run is not None, self.bench.unready)
        logging = self._ticks % LOG_EVERY == 0
        if arm.seen:
            self._last_seen = now
        if arm.seen and arm.jointed:
            self.predictor.take_turn(now, arm, logging or self.bench.busy)
        effort = self._step(run) if run else NO_EFFORT
        if self._supporting:
            self._support(run)
        if command := self.supervisor.permit(now, arm, effort):
            standing = bool(run and run.waiting)
            motion = None if standing else self.bench.motion(now, arm, command, effort)
            passive = run and run.passive and not run.task.free
            leading = bool(effort.lead or len(effort.twist) or passive)
            command = self.supervisor.permit_motion(now, arm, command, motion, leading)
        self.bench.drive(now, command)
        arm.torques = (command or NO_HELP).torques
        self._publish_changes()
        if logging and self._publisher:
            self._publisher.note_arm(arm)
        if run and run.recorder:
            for role, sequence, device_time, values in samples:
                run.recorder.add(role, now - run.began, sequence, device_time, values)
        if arm.seen and logging:
            self._log(command or NO_HELP)
        if run:
            if logging:
                self._refusals += run.take_notices(now)
            self._follow(run)
            if self._ticks % SHOW_EVERY == 1 and not run.task.unseen:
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
        self.predictor, self._previews = SwivelPredictor(model), Previews()
        self.bench.configure(self.arm)
        self.bench.predict_with(model)

    def publish(self, simulated: bool) -> None:
        """Opening the streams is slow, so this is for before the first cycle."""
        try:
            self._publisher = Publisher(self.bench.capabilities, simulated)
        except DeviceError as error:
            raise DeviceError(f"Nothing is being published. {error}") from error

    def predict_with(self, model: SwivelModel | None) -> None:
        self.predictor = SwivelPredictor(model)
        self.arm.prediction = Prediction(arcs=self.arm.prediction.arcs)
        self.bench.predict_with(model)

    def locate(self) -> None:
        """Find the shoulder from the starting pose. Paths need a new preview from there."""
        self._check_unpowered("The shoulder was not found.")
        self._check_hearing("The shoulder was not found.")
        self.bench.locate(self.arm)
        self.bench.predict_with(self.predictor.model)
        self._previews = Previews()
        self._done.append(LOCATED)

    def forget_seat(self) -> None:
        self.bench.forget_seat()

    def enable(self) -> None:
        if not has_motors(self.bench.capabilities):
            raise DeviceError("This bench has no motors, so there is nothing to enable.")
        self.supervisor.enable(self.now, self._calibrated, self.bench.unready or self.arm.stale)

    def disable(self) -> None:
        self.supervisor.disable()
        if self.run and self.run.order.help.needs_power(self.bench.capabilities):
            self.end("The robot was switched off.")

    def wind_down(self) -> None:
        """As `disable`, once an arm that the robot is carrying has been lowered."""
        if self.supervisor.carrying:
            self.end("The robot was switched off.")
            self._winding_down = True
        else:
            self.disable()

    def stop(self, reason: str, status: TrialStatus = "stopped") -> None:
        self.supervisor.stop(reason)
        self.bench.drive(self.now, None)
        self._publish_changes()
        self.end(self.supervisor.reason, status)
        self._show(Rest())

    def reset(self) -> None:
        self.supervisor.reset()

    def zero(self, drift_only: bool) -> None:
        self._check_hearing("The sensors were not zeroed.")
        # What cannot be moved without power has its own sensor to tell whether it is touched.
        free = Capability.BACKDRIVE in self.bench.capabilities
        if self.run or (free and not at_rest(self._palms)):
            raise DeviceError("The sensors were not zeroed. Let the arm rest, between trials.")
        if not free:
            self._check_unpowered("The sensor was not zeroed.")
        self.bench.zero(drift_only)
        self._done.append(ZEROED)

    def cue(self, cue: Cue) -> None:
        """Tell the simulated person directly. Within a trial, this takes over from the task."""
        self._steered = self.run is not None
        self._show(cue)

    def begin(self, order: Order) -> None:
        try:
            self._check(order)
            run = Run(order, self.now, self._lost(), self._context)
        except Exception as error:
            reason = (
                str(error) if isinstance(error, BrachiaError) else _failed(order.help.mode, error)
            )
            self._refused.append(Ended(order.number, "stopped", reason, 0, 0, order.task.play(0)))
            raise DeviceError(reason) from error
        if order.record:
            roles = {role for link in self.bench.links for role in link.roles}
            streams = {role.value: fields for role, fields in FIELDS.items() if role in roles}
            own: dict[str, object]
            own = {"rig": self.bench.describe(), "safety": self.supervisor.limits.model_dump()}
            own |= {"unix_time": time()}  # of the recording's zero, to align it with others
            streams |= {ARM_STREAM: ARM_FIELDS}
            run.recorder = order.record({**streams, **order.beside}, {**order.setup, **own})
        run.hold_to_run = run.passive and not self._previews.covers(run.task.path, run.speed or 0)
        self.run = run
        self.bench.mark_trial(True)
        if run.mirrored:
            self._mirror(True)
        self._supporting, self._winding_down = self._supporting or run.weight_share > 0, False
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
            self.bench.mark_trial(False)
            if run.mirrored:
                self._mirror(False)
            if self._publisher:
                self._publisher.note_end(run, status)
            if run.hold_to_run:
                self._previews.note(run.task.path, run.speed or 0, run.play())
            self._refusals += run.take_notices(self.now)
            ended = run.finish(self.now, self._lost(), status, reason)
            if run.recorder:
                self._closing.append((run.recorder, ended))

    def snapshot(self) -> Snapshot:
        """Asking for one is also the window's heartbeat."""
        self.supervisor.window_heard = self.now
        if self._publisher and (fault := self._publisher.fault):
            self._publisher.fault = ""
            self._refusals.append(fault)
        arm, run, (predicted, confidence, _, arcs) = self.arm, self.run, self.arm.prediction
        view = ArmView(arm.angles, arm.swivel, arm.swivel_uncertainty, predicted, confidence, arcs)
        view = replace(view, assumed=arm.assumed)
        if self.supervisor.state is State.WATCHING and arm.jointed and any(arm.wrenches):
            view = replace(view, felt=tuple(arm.felt_torques().tolist()))
        trace, refusals = np.array(self._trace).reshape(-1, len(TRACE)), tuple(self._refusals)
        self._trace.clear()
        self._refusals.clear()
        done, self._done = tuple(self._done), []
        unseen = bool(run and run.task.unseen)
        shown = arm.seen and not unseen
        health = (link.health(self.now) for link in self.bench.links)
        return Snapshot(
            self.supervisor.state,
            self.supervisor.reason,
            tuple(replace(each, readings={}) if unseen else each for each in health),
            view if shown and arm.jointed else None,
            run.play() if run else None,
            bool(run and run.paused),
            trace,
            self._closed(),
            refusals,
            done,
            time=self.now,
            palm=arm.palm if shown else None,
            unseen=unseen,
            hand_lost=self.bench.when_lost if self.now - self._last_seen > BLINK else "",
            capabilities=self.bench.capabilities,
            due=self.bench.due,
            unready=self.bench.unready,
            blocking=self.bench.blocking,
            hold_to_run=bool(run and run.hold_to_run),
            held=bool(run and run.held),
            guided_speed=run.present_speed if run else None,
            carried=self.supervisor.carrying.share if self.supervisor.carrying else 0.0,
            goal=run.goal.palm if run and run.goal else None,
            coaching=run.task.coaching if run else None,
            compensation=arm.compensation if shown else None,
            posture_cue=run.coach.cue if run and run.coach else "",
        )

    def wait_for_files(self) -> None:
        for recorder, _ in self._closing:
            recorder.wait()

    def close(self, reason: str, status: TrialStatus = "stopped") -> None:
        with ExitStack() as steps:  # last to first, and each even if another fails
            steps.callback(self.wait_for_files)
            if self._publisher:
                steps.callback(self._publisher.close)
            steps.callback(self.end, reason, status)
            for link in reversed(self.bench.links):
                steps.callback(link.driver.close)
            self.stop(reason, status)

    @property
    def _context(self) -> ControllerContext:
        return ControllerContext(self.bench.capabilities, self.supervisor.limits)

    def _check(self, order: Order) -> None:
        if self.run:
            raise DeviceError("A trial is running. End it first.")
        order.help.check(self.supervisor.limits)
        able = self.bench.capabilities
        if refusal := (
            self.supervisor.reason
            or order.help.refusal(able, self.predictor.model is not None)
            or task_refusal(order.task, able)
            or state_refusal(self.supervisor.state, order.help, able)
        ):
            raise DeviceError(refusal)

    def _mirror(self, on: bool) -> None:
        self.bench.mirror(on, self.arm)
        self._show(Mirrored(on))

    def _step(self, run: Run) -> Effort:
        run.attended = self.supervisor.sees_release(self.now)
        try:
            return run.step(self.now, self.arm)
        except Exception as error:  # noqa: BLE001 (it may be anyone's code; it is logged and told)
            self.supervisor.stop(_failed(run.working, error))
            return NO_EFFORT

    def _support(self, run: Run | None) -> None:
        """A released button holds the arm's weight. A pause, or the trial's end, lowers it."""
        supervisor, guard = self.supervisor, self.supervisor.carrying
        asking = run if run and run.weight_share else None
        if asking and not asking.idle and (weight := asking.order.weight):
            if guard is None and supervisor.state is State.ENABLED:
                by_joints = Capability.TORQUES in self.bench.capabilities
                guard = WeightGuard(supervisor.limits, self.arm, weight, by_joints)
                supervisor.carrying = guard
            if guard:
                guard.carry(asking.weight_share * min(max(asking.task.support, 0.0), 1.0))
                asking.notices += guard.notices
                guard.notices.clear()
        elif guard and asking and not asking.paused:
            guard.hold()
        elif guard:
            guard.lower()
        if guard is None:
            self.arm.carried, self._supporting = np.zeros(7), asking is not None
            if self._winding_down:
                self._winding_down = False
                self.disable()
        if self._ticks % SHOW_EVERY == 0 or not self._supporting:
            self._show(Supported(guard.level if guard else 0.0))

    def _publish_changes(self) -> None:
        if self._publisher:
            stopped = self.supervisor.state is State.STOPPED
            self._publisher.note_changes(self.run, self.arm.seen, stopped)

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
        elif not self._steered and (cue := run.cue) is not self._cue:
            self._cue = cue
            self._show(cue)

    def _log(self, command: Command) -> None:
        arm, run = self.arm, self.run
        row = (
            *arm.angles,
            *(arm.swivel, arm.swivel_uncertainty, *arm.prediction[:2]),
            *(*command.force, command.moment),
            *(*arm.forces, *self.bench.power(self.now, arm)),
            *(run.goal.palm if run and run.goal else (nan, nan, nan)),
            *((run.phase, run.task.leg) if run else (Phase.IDLE, 0)),
            self.supervisor.state,
            *arm.palm,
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


def _failed(name: str, error: Exception) -> str:
    log.error("%s failed.", name, exc_info=error)
    return f"“{name}” failed ({type(error).__name__}: {error}). Choose another, or mend it."
