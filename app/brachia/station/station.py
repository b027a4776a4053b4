"""The subject in the chair, the bench they are on, and the trial that is running."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from brachia import __version__
from brachia.calibration import Calibration
from brachia.calibration.calibration import Predictor
from brachia.control import Wearer
from brachia.control.guidance import Mode
from brachia.control.loop import ControlLoop
from brachia.control.plugins.catalogue import checked
from brachia.control.refusals import mode_refusal, state_refusal
from brachia.control.run import Order
from brachia.control.safety.limits import SafetyLimits
from brachia.control.snapshot import TRACE, ZEROED, Snapshot
from brachia.errors import DeviceError, InputError
from brachia.game.cues import Cue
from brachia.game.task import Play, Task
from brachia.records.store import CALIBRATION, SavedCalibration, Store
from brachia.records.subjects import Subject
from brachia.records.trials import Trial
from brachia.station.benches.bench import Bench, BenchChoice, BenchPlan
from brachia.station.benches.processes import ProcessBench
from brachia.station.clearance import check_for_hardware
from brachia.station.energy_meter import EnergyMeter

HISTORY = 1000  # rows of the trace: ten seconds
NOBODY = Wearer()

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class News:
    """What one poll brought."""

    finished: list[tuple[Trial, Play | None]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    fresh: bool = False  # whether the snapshot is a new one


class Station:
    """Call `poll` at the screen's rate. It is the heartbeat that keeps the robot enabled."""

    def __init__(
        self, store: Store, make_bench: Callable[[BenchPlan], Bench] = ProcessBench
    ) -> None:
        self.store, self._make_bench = store, make_bench
        self.load_settings()
        self.subject: Subject | None = None
        self.saved: SavedCalibration | None = None
        self.bench: Bench | None = None
        self.trial: Trial | None = None
        self.snapshot = Snapshot()
        self.history = np.empty((0, len(TRACE)))
        self._zeroing_empty = self._zeroed_empty = False  # asked for, and done since connecting
        self.energy = EnergyMeter()  # of the running trial, or else the last
        self._plan: BenchPlan | None = None
        self._news = News()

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
        self.choice = BenchChoice(**self.store.setting("bench", {}))
        self.limits = checked(SafetyLimits, self.store.setting("safety", {}))

    def select(self, subject: Subject | None) -> None:
        self.check_idle()
        saved = self.store.latest_calibration(subject) if subject else None
        if self.bench and (subject and subject.id) != (self.subject and self.subject.id):
            self.bench.order(ControlLoop.forget_seat)
        self.subject, self.saved, self.energy = subject, saved, EnergyMeter()
        if self._plan and self._plan.choice.simulated and self._plan.wearer != self.wearer:
            self.connect(self._plan.choice)
        elif self.bench:
            self._configure(self.bench)

    def save_calibration(self, calibration: Calibration) -> None:
        self.check_idle()
        self.store.save_calibration(self.chosen_subject(), calibration)
        self.select(self.subject)

    def simulate_as(self, condition: str, seed: int | None = None) -> None:
        self.check_idle()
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

    def connect(self, choice: BenchChoice | None = None) -> None:
        """Devices connect watching only."""
        self.check_idle()
        self.disconnect()
        light = replace(self.calibration, swivel=None)  # a big plan would hold up the spawn
        plan = BenchPlan(choice or self.choice, light, self.limits, self.wearer)
        self.bench, self._plan = self._make_bench(plan), plan
        self._configure(self.bench)

    def disconnect(self, reason: str = "The devices were disconnected.") -> None:
        if bench := self.bench:
            self.bench = None
            try:
                if last := bench.close(reason):
                    self._take(last)
            finally:
                self._forget_bench(reason)

    def stop(self, reason: str = "Stop was pressed.") -> None:
        if self.bench:
            self.bench.order(ControlLoop.stop, reason)

    def reset(self) -> None:
        self._live().order(ControlLoop.reset)

    def enable(self) -> None:
        if self.saved and self.connected and not self.connected.simulated:
            check_for_hardware(self.saved.calibration)
        self._live().order(ControlLoop.enable)

    def disable(self) -> None:
        self._live().order(ControlLoop.disable)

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
        if self.bench:
            self.bench.order(ControlLoop.hold, held)

    def cue(self, cue: Cue) -> None:
        if self.bench:
            self.bench.order(ControlLoop.cue, cue)

    def start(
        self,
        task: Task,
        mode: Mode = Mode.TRANSPARENT,
        predictor: Predictor | None = None,
        speed: float = 0.1,
        notes: Mapping[str, Any] = {},
    ) -> Trial:
        """Record `task`. `notes` are kept with the recording."""
        self.check_idle()
        bench, subject, calibration = self._live(), self.chosen_subject(), self.calibration
        assert self._plan is not None
        choice, model = self._plan.choice, calibration.swivel_model(predictor)
        self._check_mode(mode, model is not None)
        self.trial = self.store.begin_trial(
            subject, self.saved.id if self.saved else None, task.name, mode, choice.rig().title,
            choice.simulated,
        )  # fmt: skip
        setup = {
            **{"version": __version__, "task": task.name, "mode": mode, "speed": speed},
            "simulated": choice.simulated and asdict(self._plan.wearer),
            "devices": {name: each.model_dump() for name, each in choice.settings().items()},
            "calibration": CALIBRATION.dump_python(calibration, mode="json"),
            "predictor": predictor or calibration.predictor,
            **notes,
        }
        path, self.energy = self.store.recording_path(self.trial.id), EnergyMeter()
        bench.order(ControlLoop.predict_with, model)
        bench.order(ControlLoop.begin, Order(self.trial.id, task, mode, path, setup, speed))
        return self.trial

    def pause(self, paused: bool) -> None:
        self._live().order(ControlLoop.pause, paused)

    def end(self, reason: str = "It was ended early.") -> None:
        if self.bench and self.trial:
            self.bench.order(ControlLoop.end, reason)

    def poll(self, wait: float = 0.0) -> News:
        try:
            if self.bench and (snapshot := self.bench.poll(wait)):
                if snapshot.reason not in ("", self.snapshot.reason):
                    log.warning("Stopped. %s", snapshot.reason)  # there may be no trial to keep it
                self._take(snapshot)
        except DeviceError as error:
            self._news.problems.append(str(error))
            self._forget_bench(str(error))
        news, self._news = self._news, News()
        return news

    def check_idle(self) -> None:
        if self.trial:
            raise InputError("A trial is running. End it first.")

    def chosen_subject(self) -> Subject:
        if self.subject is None:
            raise InputError("No subject is chosen. Choose one in the Subjects panel.")
        return self.subject

    def _check_mode(self, mode: Mode, predicts: bool) -> None:
        """The loop would refuse too. Refusing here leaves no empty trial behind."""
        seen = self.snapshot
        refusal = mode_refusal(mode, seen.modes, predicts)
        if refusal := refusal or state_refusal(seen.state, mode, seen.backdrivable):
            raise DeviceError(refusal)

    def _live(self) -> Bench:
        if self.bench is None:
            raise DeviceError("No device is connected. Connect in the Devices panel.")
        return self.bench

    def _configure(self, bench: Bench) -> None:
        calibration = self.calibration
        bench.order(
            ControlLoop.configure, calibration, calibration.swivel_model(), self.saved is not None
        )

    def _take(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.history = np.concatenate([self.history, snapshot.trace])[-HISTORY:]
        self.energy.add(snapshot.trace)
        self._zeroed_empty |= self._zeroing_empty and ZEROED in snapshot.done
        finished = self._news.finished
        for end in snapshot.ended:
            self.trial = None
            ending = (end.status, end.reason, end.seconds, end.lost_samples)
            finished.append((self.store.end_trial(end.number, *ending), end.play))
        self._news = News(finished, [*self._news.problems, *snapshot.refusals], True)

    def _forget_bench(self, reason: str) -> None:
        trial, self.trial, self.bench, self._plan = self.trial, None, None, None
        self.snapshot, self.history, self._zeroed_empty = Snapshot(), self.history[:0], False
        if trial:
            self._news.finished.append((self.store.salvage_trial(trial.id, reason), None))
