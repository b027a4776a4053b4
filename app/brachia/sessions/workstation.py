"""The subject in the chair, the bench they are on, and the trial that is running."""

import logging
import time
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from brachia import __version__
from brachia.calibration import Calibration
from brachia.calibration.calibration import Predictor
from brachia.controllers.guidance import USUAL_SPEED
from brachia.controllers.help import TRANSPARENT, Help
from brachia.errors import BrachiaError, DeviceError, InputError, StorageError
from brachia.estimation.arm_weight import ArmWeight
from brachia.exercises.exercise import task_refusal
from brachia.exercises.task import Task
from brachia.plugins.pointer_feed import PointerFeed
from brachia.plugins.simulation import Wearer
from brachia.records.disk.disk_queue import STALLED
from brachia.records.drafts import kept_draft
from brachia.records.recorder import Recorder
from brachia.records.store import BRIEFLY, CALIBRATION, SavedCalibration, Store
from brachia.records.subjects import Subject
from brachia.records.trials import Trial
from brachia.results.trial_settings import leading
from brachia.runtime.assembly import BenchChoice, BenchPlan, Runtime
from brachia.runtime.loop import ControlLoop
from brachia.runtime.processes import ProcessRuntime
from brachia.runtime.refusals import state_refusal, stopped
from brachia.runtime.run import Order
from brachia.runtime.running_simulators import simulated_devices
from brachia.runtime.snapshot import TRACE, ZEROED, Snapshot
from brachia.runtime.truth import TRUTH_FIELDS, TRUTH_STREAM
from brachia.safety.supervisor import State
from brachia.sessions.clearance import check_against_draft, check_for_hardware
from brachia.sessions.energy_meter import EnergyMeter
from brachia.sessions.screens import UNMEASURED
from brachia.sessions.stop_latch import StopLatch
from brachia.sessions.stored_tuning import with_tuning
from brachia.sessions.trial_log import PendingStart, TrialLog
from brachia.signals.capabilities import Capability, only_plane
from brachia.signals.cues import Cue
from brachia.signals.limits import SafetyLimits
from brachia.signals.play import Play
from brachia.signals.settings import checked
from brachia.signals.stop_reason import STOP_PRESSED
from brachia.signals.surface import USUAL_SURFACE, Surface

UNRECORDED = 0  # the number of a run that is no trial
HISTORY = 1000  # rows of the trace: ten seconds
NOBODY = Wearer()
STORING = "The last trial is still being stored. Try again in a moment."

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Events:
    """What one poll brought."""

    finished: list[tuple[Trial, Play | None]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    fresh: bool = False  # whether the snapshot is a new one
    stored: list[Trial] = field(default_factory=list)  # of those finished now or earlier


class Workstation:
    """Call `poll` at the screen's rate. It is the heartbeat that keeps the robot enabled.

    Once the store's queue is started, only `start` waits for the disk while power can be on.
    """

    def __init__(
        self, store: Store, make_runtime: Callable[[BenchPlan], Runtime] = ProcessRuntime
    ) -> None:
        self.store, self._make_runtime = store, make_runtime
        self.load_settings()
        self.subject: Subject | None = None
        self.saved: SavedCalibration | None = None
        self.runtime: Runtime | None = None
        self.pointer: PointerFeed | None = None  # for the window's events, while it is a device
        self.screen_surface: Surface | None = None  # the window's word, once it is calibrated
        self.trial_log = TrialLog(store)
        self.snapshot = Snapshot()
        self.history = np.empty((0, len(TRACE)))
        self._zeroing_empty = self._zeroed_empty = False  # asked for, and done since connecting
        self.energy = EnergyMeter()  # of the running trial, or else the last
        self._plan: BenchPlan | None = None
        self._met_simulator = False  # among the "real" devices, since connecting
        self._latch, self._fresh = StopLatch(), False
        self._enabling = 0  # snapshots to come before one can tell of the last Enable

    @property
    def trial(self) -> Trial | None:
        """From its start until its end is stored."""
        return self.trial_log.trial

    @property
    def stop_reason(self) -> str:
        """Empty unless a stop is latched. Connecting again does not clear it."""
        return self._latch.reason

    @property
    def may_have_power(self) -> bool:
        return self.snapshot.state is State.ENABLED or self._enabling > 0

    @property
    def calibration(self) -> Calibration:
        """The saved one, or else normal ranges."""
        if self.saved:
            return self.saved.calibration
        who = self.subject or NOBODY
        return Calibration(who.side, who.segments)

    @property
    def connected(self) -> BenchChoice | None:
        return self._plan.choice if self._plan else None

    @property
    def simulated(self) -> bool:
        """Of the connected bench, or else of the one that Connect would start.

        One running simulator among real devices is enough. It marks data, and relaxes no limit.
        """
        return (self.connected or self.choice).simulated or self._met_simulator

    @property
    def source(self) -> tuple[str, bool]:
        """That bench's title and `simulated`, as its trials are stored."""
        try:
            return (self.connected or self.choice).bench().title, self.simulated
        except DeviceError:  # Connect tells why they make no bench
            return "", self.simulated

    @property
    def capabilities(self) -> frozenset[Capability]:
        """Of the connected bench, or else of the one that Connect would start."""
        if self.snapshot.capabilities is not None:
            return self.snapshot.capabilities
        try:
            return (self.connected or self.choice).bench().capabilities
        except DeviceError:  # Connect tells why they make no bench
            return frozenset(Capability)

    @property
    def surface(self) -> Surface | None:
        """That targets must fit, on a bench that sees the hand only in a plane."""
        if not only_plane(self.capabilities):
            return None
        return USUAL_SURFACE if self.simulated else self.screen_surface or USUAL_SURFACE

    @property
    def publishes(self) -> bool:
        return bool(self.store.setting("publish", False))

    @property
    def wearer(self) -> Wearer:
        """Who stands in for the subject on simulators."""
        if self.subject is None:
            return NOBODY
        habits = {"seed": self.subject.id} | self.store.setting(f"wearer/{self.subject.id}", {})
        return Wearer(self.subject.side, self.calibration.segments, self.subject.mass, **habits)

    @property
    def simulated_wearer(self) -> Wearer | None:
        """Who is in the simulators now, if they are what is connected."""
        return self._plan.wearer if self._plan and self._plan.choice.simulated else None

    def load_settings(self) -> None:
        self.store.reload_settings()
        self.choice = BenchChoice(**self.store.setting("bench", {}))
        self.limits = checked(SafetyLimits, self.store.setting("safety", {}))

    def power_off_for_disk(self) -> None:
        """Call it before using the database directly, which may mean waiting for it."""
        if not self.trial_log.storing:
            self.check_idle()
        if self.runtime:
            self.disable()
        if not self.store.queue.wait(BRIEFLY):
            raise StorageError(STALLED)
        if self.trial_log.storing:
            self.store.queue.deliver()

    def select(self, subject: Subject | None) -> None:
        self.power_off_for_disk()
        saved = self.store.latest_calibration(subject) if subject else None
        arriving, leaving = (each and (each.id, each.side) for each in (subject, self.subject))
        if self.runtime and arriving != leaving:
            self.runtime.order(ControlLoop.forget_seat)
        self.subject, self.saved, self.energy = subject, saved, EnergyMeter()
        if self._plan and self._plan.choice.simulated and self._plan.wearer != self.wearer:
            self.connect(self._plan.choice)
        elif self.runtime:
            self._configure(self.runtime)

    def save_calibration(self, calibration: Calibration) -> None:
        self.power_off_for_disk()
        self.store.save_calibration(self.chosen_subject(), calibration)
        self.select(self.subject)

    def simulate_as(self, condition: str, seed: int | None = None) -> None:
        self.power_off_for_disk()
        habits = {"condition": condition, "seed": self.wearer.seed if seed is None else seed}
        self.store.save_setting(f"wearer/{self.chosen_subject().id}", habits)
        self.select(self.subject)

    def save_choice(self, choice: BenchChoice) -> None:
        self.store.save_setting("bench", asdict(choice))
        self.choice = choice

    def save_limits(self, limits: SafetyLimits) -> None:
        self.check_idle()
        self.store.save_setting("safety", limits.model_dump())
        self.limits = limits
        if self._plan:
            self.connect(self._plan.choice)

    def save_publishing(self, wanted: bool) -> None:
        self.check_idle()
        self.store.save_setting("publish", wanted)
        if self._plan:
            self.connect(self._plan.choice)

    def connect(self, choice: BenchChoice | None = None) -> None:
        """Devices connect watching only, or stopped if a stop is latched."""
        self.check_idle()
        self.disconnect()
        light = replace(self.calibration, swivel=None)  # a big plan would hold up the spawn
        plan = BenchPlan(choice or self.choice, light, self.limits, self.wearer, self.publishes)
        if pointers := plan.choice.window_devices():
            self.pointer = PointerFeed()
            plan = replace(plan, ports=dict.fromkeys(pointers, self.pointer.port))
        try:
            self.runtime, self._plan = self._make_runtime(plan), plan
        except BaseException:
            self._close_pointer()
            raise
        self._look_for_simulators()
        if self.stop_reason:
            self.runtime.order(ControlLoop.stop, self.stop_reason)
        self._configure(self.runtime)

    def disconnect(self, reason: str = "The devices were disconnected.") -> None:
        if runtime := self.runtime:
            self.runtime = None
            try:
                if last := runtime.close(reason):
                    if last.reason != reason:  # a stop that no poll has told of yet
                        self._latch_stop(last.reason)
                    self._take(last)
            finally:
                self._forget_runtime(reason)

    def stop(self, reason: str = STOP_PRESSED) -> None:
        if self.runtime:
            self.runtime.order(ControlLoop.stop, reason)
            self._latch_stop(reason)
            self.trial_log.cancel_start(reason)
            if not self._latch.heard:
                self.snapshot = self._latch.without_loop()

    def reset(self) -> None:
        if self.runtime:
            self.runtime.order(ControlLoop.reset)
        self._latch.reset()
        if not self._latch.heard:
            self.snapshot = self._latch.without_loop()

    def enable(self) -> None:
        if self.saved and self.connected and not self.connected.simulated:
            check_for_hardware(self.saved.calibration)
        self._check_draft()
        self._live().order(ControlLoop.enable)
        self._enabling = 2

    def disable(self, gently: bool = False) -> None:
        """At once; or `gently`, after lowering an arm whose weight the robot is carrying."""
        self.trial_log.cancel_start("The robot was switched off.")
        self._live().order(ControlLoop.wind_down if gently else ControlLoop.disable)

    def zero(self, strapped: bool = False) -> None:
        """A good zero, of empty cuffs, is only corrected for drift while someone is `strapped` in.

        A simulated person always is, and the simulated sensors start with a good zero.
        """
        simulated = self.simulated_wearer is not None
        self._live().order(ControlLoop.zero, simulated or (strapped and self._zeroed_empty))
        self._zeroing_empty = not strapped

    def find_shoulder(self) -> None:
        """For a robot handle: the arm is in the starting pose now."""
        self._live().order(ControlLoop.locate)

    def hold(self, held: bool) -> None:
        """The hold-to-run button, pressed or released. It counts for the running trial only."""
        if self.runtime:
            self.runtime.order(ControlLoop.hold, held)

    def cue(self, cue: Cue) -> None:
        if self.runtime:
            self.runtime.order(ControlLoop.cue, cue)

    def start(
        self,
        task: Task,
        help: Help | str = TRANSPARENT,
        predictor: Predictor | None = None,
        notes: Mapping[str, Any] = {},
    ) -> Trial:
        """Record `task`. `notes` are kept with the recording. It waits for the disk."""
        make_row, run = self._prepare(task, Help.of(help), predictor, notes)
        run(trial := make_row())
        return trial

    def start_soon(
        self,
        task: Task,
        started: Callable[[Trial], object],
        help: Help | str = TRANSPARENT,
        predictor: Predictor | None = None,
        notes: Mapping[str, Any] = {},
        link: Callable[[Trial], object] = lambda trial: None,
    ) -> PendingStart:
        """As `start`, through the store's queue. `link` runs there, to store what it belongs to.

        A stop, a Disable or an End meanwhile cancels it, and so does a disk that does not answer.
        """
        make_row, run = self._prepare(task, Help.of(help), predictor, notes)
        if self.stop_reason:
            raise DeviceError(stopped(self.capabilities))
        if trouble := self.store.queue.trouble:
            raise StorageError(trouble)

        def make_linked_row() -> Trial:
            trial = make_row()
            try:
                link(trial)
            except BrachiaError:
                self.store.drop_trial(trial.id)
                raise
            return trial

        def run_and_tell(trial: Trial) -> None:
            run(trial)
            started(trial)

        return self.trial_log.begin(make_linked_row, run_and_tell)

    def start_unrecorded(self, task: Task, help: Help) -> None:
        """For a procedure of ours: it is supervised as a trial is, and leaves no record."""
        self.check_idle()
        self._check_trial(task, help, False)
        self._live().order(ControlLoop.begin, Order(UNRECORDED, task, help))

    def end_unrecorded(self) -> None:
        if self.runtime and not self.trial:
            self.runtime.order(ControlLoop.end, "The procedure is over.")

    def pause(self, paused: bool) -> None:
        self._live().order(ControlLoop.pause, paused)

    def end(self, reason: str = "It was ended early.") -> None:
        self.trial_log.cancel_start(reason)
        if self.runtime and self.trial:
            self.runtime.order(ControlLoop.end, reason)

    def poll(self, wait: float = 0.0) -> Events:
        if self.pointer:
            self.pointer.keep_alive(time.perf_counter())
        try:
            if self.runtime and (snapshot := self.runtime.poll(wait)):
                before, snapshot = self.stop_reason, self._latch.take(snapshot)
                if self.stop_reason != before:
                    log.warning("Stopped. %s", self.stop_reason)  # there may be no trial to keep it
                self._take(snapshot)
        except DeviceError as error:
            if self.may_have_power or self.trial:
                self._latch_stop(str(error))
            self.trial_log.problems.append(str(error))
            self._forget_runtime(str(error))
        if refusal := self.stop_reason or self.store.queue.trouble:
            self.trial_log.refuse_start(
                refusal
            )  # nothing may begin to move long after it was asked for
        self.store.queue.deliver()
        events = Events(
            self.trial_log.finished, self.trial_log.problems, self._fresh, self.trial_log.stored
        )
        self.trial_log.finished, self.trial_log.problems, self._fresh, self.trial_log.stored = (
            [],
            [],
            False,
            [],
        )
        return events

    def check_idle(self) -> None:
        if self.trial_log.storing:
            raise StorageError(self.store.queue.trouble or STORING)
        if self.trial or self.trial_log.starting:
            raise InputError("A trial is running. End it first.")

    def chosen_subject(self) -> Subject:
        if self.subject is None:
            raise InputError("No subject is chosen. Choose one in the Subjects panel.")
        return self.subject

    def _prepare(
        self,
        task: Task,
        help: Help,
        predictor: Predictor | None,
        notes: Mapping[str, Any],
    ) -> tuple[Callable[[], Trial], Callable[[Trial], None]]:
        """Check a trial, and give the two steps of its start. The first waits for the disk."""
        self.check_idle()
        runtime, subject, calibration = self._live(), self.chosen_subject(), self.calibration
        assert self._plan is not None
        choice, model = self._plan.choice, calibration.swivel_model(predictor)
        self._check_trial(task, help, model is not None)
        self._look_for_simulators()
        help = with_tuning(help, self.store, choice, self.simulated)
        options = help.settings()
        weight = calibration.weight or ArmWeight.from_mass(subject.mass, calibration.segments)
        setup = {
            **{"version": __version__, "task": task.name, "mode": help.mode, "options": options},
            "speed": options.get("speed", USUAL_SPEED),
            "leading": leading(help.mode),
            "simulated": asdict(self._plan.wearer) if choice.simulated else self.simulated,
            "devices": {name: each.for_recording() for name, each in choice.settings().items()},
            "calibration": CALIBRATION.dump_python(calibration, mode="json"),
            "predictor": predictor or calibration.predictor_in_use,
            "arm_weight": asdict(weight),
            **({"surface": asdict(surface)} if (surface := self.surface) else {}),
            **({"coaching": asdict(task.coaching)} if task.coaching else {}),
            **task.describe(),
            **notes,
        }

        def run(trial: Trial) -> None:
            self.trial_log.trial, self.energy = trial, EnergyMeter()
            record = partial(Recorder, self.store.recording_path(trial.id))
            runtime.order(ControlLoop.predict_with, model)
            beside = {TRUTH_STREAM: TRUTH_FIELDS} if choice.simulated and not surface else {}
            order = Order(trial.id, task, help, record, setup | trial.marks, weight, beside)
            runtime.order(ControlLoop.begin, order)

        saved = self.saved.id if self.saved else None
        row = subject, saved, task.name, help.mode, choice.bench().title, self.simulated
        return lambda: self.store.begin_trial(*row, speed=help.speed), run

    def _check_trial(self, task: Task, help: Help, predicts: bool) -> None:
        """The loop would refuse too. Refusing here leaves no empty trial behind."""
        able = self.capabilities
        help.check(self.limits)
        refusal = help.refusal(able, predicts) or task_refusal(task, able)
        if refusal := refusal or state_refusal(self.snapshot.state, help, able):
            raise DeviceError(refusal)
        if self.pointer and not self.screen_surface:
            raise DeviceError(UNMEASURED)
        if any(kind.needs_power for kind in help.kinds):
            self._check_draft()

    def _check_draft(self) -> None:
        if self.subject:
            check_against_draft(self.calibration, kept_draft(self.store, self.subject))

    def _live(self) -> Runtime:
        if self.runtime is None:
            raise DeviceError("No device is connected. Connect in the Devices panel.")
        return self.runtime

    def _configure(self, runtime: Runtime) -> None:
        calibration = self.calibration
        runtime.order(
            ControlLoop.configure, calibration, calibration.swivel_model(), self.saved is not None
        )

    def _look_for_simulators(self) -> None:
        if self._plan and not self.simulated:
            self._met_simulator = bool(simulated_devices(self._plan.choice.settings()))

    def _take(self, snapshot: Snapshot) -> None:
        if snapshot.state is State.WATCHING and self.snapshot.state is not State.WATCHING:
            self._look_for_simulators()  # one may have started after Connect
        self.snapshot = snapshot
        self.history = np.concatenate([self.history, snapshot.trace])[-HISTORY:]
        self.energy.add(snapshot.trace)
        self._zeroed_empty |= self._zeroing_empty and ZEROED in snapshot.done
        self._fresh, self._enabling = True, max(self._enabling - 1, 0)
        self.trial_log.problems += snapshot.refusals
        for end in snapshot.ended:
            if end.number != UNRECORDED:
                self.trial_log.end(end)

    def _latch_stop(self, reason: str) -> None:
        if reason and not self.stop_reason:
            log.warning("Stopped. %s", reason)
        self._latch.stop(reason)

    def _close_pointer(self) -> None:
        if self.pointer:
            self.pointer.close()
            self.pointer = None

    def _forget_runtime(self, reason: str) -> None:
        self._close_pointer()
        self.runtime, self._plan, self._enabling, self._zeroed_empty = None, None, 0, False
        self._met_simulator = False
        self.snapshot, self.history = self._latch.without_loop(), self.history[:0]
        self.trial_log.salvage(reason)
