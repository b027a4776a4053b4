"""Brachia's own control cycle on your robot, one millisecond at a time."""

from collections.abc import Mapping, Sequence
from types import TracebackType
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from brachia.arrays import Array, as_array
from brachia.benches.exoskeleton import ExoskeletonBench
from brachia.calibration import Calibration
from brachia.controllers.guidance import USUAL_SPEED, LeadSettings
from brachia.controllers.help import Help
from brachia.errors import DeviceError, InputError
from brachia.estimation import SwivelModel, population_swivel
from brachia.estimation.arm_weight import USUAL_MASS, ArmWeight
from brachia.exercises.exercise import ExerciseContext, exercise_refusal, make_task
from brachia.exercises.goals import Goals
from brachia.kinematics import Segments
from brachia.kinematics.body import Side, side_sign
from brachia.plugins.driver import Driver
from brachia.plugins.link import Link
from brachia.plugins.simulation import STEP
from brachia.runtime.loop import ControlLoop
from brachia.runtime.run import Order
from brachia.safety.supervisor import State
from brachia.signals.limits import SafetyLimits
from brachia.signals.play import Play
from brachia.signals.settings import checked

FIRST_DATA = 5.0  # s within which the driver must give both its streams
FARTHEST = 2.0  # m; a goal beyond this is in some other unit


class SteppedTrial:
    """One trial on a virtual clock, with no window, data folder or second process.

    The arm has normal ranges, the sensors count as zeroed, and power comes on once data is fresh.
    The limits and deadlines are a real device's. After a stop the power stays off.

    Args:
        driver: Gives `JOINTS` and `CUFFS`, and takes `Command.torques`. The trial closes it.
        segments: The arm's lengths, in metres.
        side: "right" or "left".
        controller: A controller's name, or a list of names whose help is summed.
        options: The controllers' settings by name, such as `speed` in m/s. For weight support,
            `mass` is the wearer's, in kilograms: 70 unless given.
        goals: (n, 3) places for the palm, in metres from the shoulder, in the body frame. They
            are visited in turn, and it holds at the last. Without any the wearer moves freely.
        limits: Safety limits by their stored names, in the units of docs/safety.md.
        exercise: An installed exercise to play once, by name, in place of `goals`.
        settings: That exercise's settings, by name.

    Raises:
        InputError: For an argument that cannot be used, naming the limit that it breaks.
    """

    def __init__(
        self,
        driver: Driver,
        segments: Segments,
        side: Side = "right",
        controller: str | Sequence[str] = "transparent",
        options: Mapping[str, Any] | None = None,
        goals: ArrayLike | None = None,
        limits: Mapping[str, float] | None = None,
        *,
        exercise: str = "",
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        side_sign(side)
        if not isinstance(segments, Segments):
            raise InputError(f"segments must be a brachia.kinematics.Segments, not {segments!r}.")
        safety, chosen = checked(SafetyLimits, limits or {}, by_name=True), dict(options or {})
        model = chosen.pop("swivel_model", None)
        speed = chosen.setdefault("speed", min(USUAL_SPEED, safety.guided_speed))
        help = Help.of(controller, **chosen)
        if any("mass" in kind.settings_class.model_fields for kind in help.kinds):
            mass = USUAL_MASS  # that controller's own setting, and not the body's
        else:
            mass = chosen.pop("mass", USUAL_MASS)
            help = Help.of(controller, **chosen)
        help.check(safety)
        safety.check_speed(checked(LeadSettings, {"speed": speed}, by_name=True).speed)
        if model is None and any(kind.needs_swivel_model for kind in help.kinds):
            model = population_swivel(segments.upper_arm, segments.forearm, side)
        if model is not None and not (isinstance(model, SwivelModel) and model.side == side):
            raise InputError(f"swivel_model must be a SwivelModel of the {side} arm.")
        calibration = Calibration(side, segments)
        context = ExerciseContext(
            exercise, calibration, safety, speed=help.speed, passive=help.passive,
            support=help.support,
        )  # fmt: skip
        if exercise and goals is not None:
            raise InputError("An exercise sets its own goals. Give one or the other.")
        task = make_task(context, settings or {}) if exercise else Goals(_goals(goals))
        able = ExoskeletonBench.capabilities
        if refusal := help.refusal(able, True) or exercise_refusal(exercise, able):
            raise InputError(refusal)
        self._order = Order(0, task, help, weight=ArmWeight.from_mass(mass, segments))
        self._link = Link("The robot", ExoskeletonBench.roles, driver)
        self._loop = ControlLoop(
            ExoskeletonBench([self._link]), safety, calibration, lambda _: None
        )
        self._loop.configure(calibration, model, True)
        self._steps, self._held, self._closed, self._begun = 0, False, False, False

    @property
    def now(self) -> float:
        """Seconds on the virtual clock: what the driver was given in the last cycle."""
        return self._steps * STEP

    @property
    def held(self) -> bool:
        """The hold-to-run button. Guided movement runs only while it is held.

        Assist as needed runs without it, but once it has been held, letting go ends that help too.
        """
        return self._held

    @held.setter
    def held(self, held: bool) -> None:
        self._held = bool(held)
        if run := self._loop.run:
            run.hold_to_run |= self._held and run.speed is not None
            self._loop.hold(self._held)

    @property
    def stop_reason(self) -> str:
        """Why the supervisor stopped the robot; empty until it does."""
        return self._loop.supervisor.reason

    @property
    def play(self) -> Play:
        """How the exercise stands: its `phase`, `score` and `outcomes`."""
        return self._loop.run.play() if self._loop.run else self._order.task.play(self.now)

    def step(self) -> None:
        """One cycle of 1 ms: `driver.read(now)`, control and safety, `driver.write(now, ...)`.

        An error that the driver did not foresee closes the trial, and is passed on.
        """
        if self._closed:
            raise DeviceError("This trial is closed. Make another.")
        self._steps += 1
        self._loop.supervisor.window_heard = self.now  # the caller is the window
        try:
            self._loop.tick(self.now)
        except BaseException:
            self.close()
            raise
        if not (self._begun or self.stop_reason):
            self._begin()

    def close(self) -> None:
        """Take the power off, and close the driver. It may be called twice."""
        if not self._closed:
            self._closed = True
            try:
                self._loop.disable()
                self._link.write(self.now, None)
            finally:
                self._link.driver.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    def _begin(self) -> None:
        loop, link = self._loop, self._link
        if link.fault:
            loop.stop(link.fault)
        elif loop.supervisor.state is State.WATCHING:
            loop.enable()
            loop.begin(self._order)
            self._begun, self.held = True, self._held
        elif self.now > FIRST_DATA:
            loop.stop(link.silence())


def _goals(goals: ArrayLike | None) -> Array:
    if goals is None or (isinstance(goals, Sequence) and not goals):
        return np.empty((0, 3))
    points = as_array(goals, (3,), "goals").reshape(-1, 3).copy()
    if (farthest := np.linalg.norm(points, axis=1).max(initial=0)) > FARTHEST:
        raise InputError(f"A goal is {farthest:.3g} m from the shoulder. Give metres.")
    return points
