"""Brachia's own control cycle on your robot, one millisecond at a time."""

from collections.abc import Mapping, Sequence
from types import TracebackType
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, InstanceOf

from brachia.arrays import Array, as_array
from brachia.benches.exoskeleton import ExoskeletonBench
from brachia.calibration import Calibration
from brachia.controllers.guidance import Mode
from brachia.errors import DeviceError, InputError
from brachia.estimation import SwivelModel
from brachia.exercises.goals import Goals
from brachia.kinematics import Segments
from brachia.kinematics.body import Side, side_sign
from brachia.plugins.catalogue import checked
from brachia.plugins.link import Link
from brachia.plugins.roles import DeviceSettings, Driver
from brachia.plugins.simulation import STEP
from brachia.runtime.loop import ControlLoop
from brachia.runtime.run import LEADING, Order
from brachia.safety.supervisor import State
from brachia.signals.limits import SafetyLimits

FIRST_DATA = 5.0  # s within which the driver must give both its streams
FARTHEST = 2.0  # m; a goal beyond this is in some other unit
USUAL_SPEED = 0.1  # m/s
USUAL_HEAD = (-0.12, 0.29)  # m forward of the chest and above it, as in Kim's papers


class Options(DeviceSettings):
    speed: float | None = Field(None, title="Guided speed (m/s)")
    swivel_model: InstanceOf[SwivelModel] | None = Field(None, title="Swivel model")


class SteppedTrial:
    """One trial on a virtual clock, with no window, data folder or second process.

    The arm has normal ranges, the sensors count as zeroed, and power comes on once data is fresh.
    The limits and deadlines are a real device's. After a stop the power stays off.

    Args:
        driver: Gives `JOINTS` and `CUFFS`, and takes `Command.torques`. The trial closes it.
        segments: The arm's lengths, in metres.
        side: "right" or "left".
        controller: A controller's name, or a list of names whose help is summed.
        options: The controllers' settings by name, such as `speed` in m/s.
        goals: (n, 3) places for the palm, in metres from the shoulder, in the body frame. They
            are visited in turn, and it holds at the last. Without any the wearer moves freely.
        limits: Safety limits by their stored names, in the units of docs/safety.md.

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
    ) -> None:
        side_sign(side)
        if not isinstance(segments, Segments):
            raise InputError(f"segments must be a brachia.kinematics.Segments, not {segments!r}.")
        first, *others = _modes(controller)
        safety = checked(SafetyLimits, limits or {}, by_name=True)
        chosen = checked(Options, options or {}, by_name=True)
        speed = min(USUAL_SPEED, safety.guided_speed) if chosen.speed is None else chosen.speed
        safety.check_speed(speed)
        model = chosen.swivel_model
        if model and model.side != side:
            raise InputError(f"The swivel model is of a {model.side} arm. Give one of the {side}.")
        if model is None and Mode.SWIVEL in (first, *others):
            model = SwivelModel(side, USUAL_HEAD)
        self._order = Order(0, Goals(_goals(goals)), first, None, {}, speed, tuple(others))
        self._link = Link("The robot", ExoskeletonBench.roles, driver)
        calibration = Calibration(side, segments)
        self._loop = ControlLoop(
            ExoskeletonBench([self._link]), safety, calibration, lambda _: None
        )
        self._loop.configure(calibration, model, True)
        self._steps, self._held, self._closed = 0, False, False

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
            run.hold_to_run |= self._held and not LEADING.isdisjoint(self._order.modes)
            self._loop.hold(self._held)

    @property
    def stop_reason(self) -> str:
        """Why the supervisor stopped the robot; empty until it does."""
        return self._loop.supervisor.reason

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
        if not (self._loop.run or self.stop_reason):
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
            self.held = self._held
        elif self.now > FIRST_DATA:
            loop.stop(link.silence())


def _modes(controller: str | Sequence[str]) -> list[Mode]:
    names = list(controller) if isinstance(controller, list | tuple) else [controller]
    if not names or any(name not in list(Mode) for name in names):
        raise InputError(f"There is no controller {controller!r}. Choose from: {', '.join(Mode)}.")
    modes = list(dict.fromkeys(map(Mode, map(str, names))))
    if LEADING.issubset(modes):
        raise InputError("Guided and assist as needed both lead the hand. Choose one of them.")
    return modes


def _goals(goals: ArrayLike | None) -> Array:
    if goals is None or (isinstance(goals, Sequence) and not goals):
        return np.empty((0, 3))
    points = as_array(goals, (3,), "goals").reshape(-1, 3).copy()
    if (farthest := np.linalg.norm(points, axis=1).max(initial=0)) > FARTHEST:
        raise InputError(f"A goal is {farthest:.3g} m from the shoulder. Give metres.")
    return points
