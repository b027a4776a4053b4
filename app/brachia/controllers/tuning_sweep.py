"""The small movements from which force feedback is tuned."""

from brachia.controllers.controller import Controller, ControllerContext
from brachia.estimation.machine import Sweep, strayed
from brachia.signals.arm_state import ArmState
from brachia.signals.capabilities import Capability
from brachia.signals.effort import NO_EFFORT, Effort, Goal
from brachia.signals.settings import Settings

TUNING_SWEEP = "tuning sweep"
LONGEST_STEP = 0.05  # s; more was a release of the button


class TuningSweep(Controller):
    description = "The robot rocks the shoulder and the elbow by a few degrees."
    needs = frozenset({Capability.JOINTS, Capability.CUFFS, Capability.TORQUES})
    offered, passive = False, True

    def __init__(self, settings: Settings, context: ControllerContext) -> None:
        super().__init__(settings, context)
        self._sweep: Sweep | None = None
        self._time, self._given_up = 0.0, False

    def effort(self, now: float, arm: ArmState, goal: Goal | None) -> Effort:
        if self._sweep is None:
            self._sweep, self._time = Sweep(arm.angles), now
        step, self._time = now - self._time, now
        self._given_up |= strayed(arm.angles, self._sweep.start)
        if self._given_up:
            return NO_EFFORT
        return Effort(torques=self._sweep.torques(step * (step < LONGEST_STEP), arm.angles))
