"""Make the machine follow its wearer: τ = −k(s) Jᵀw, and what tuning has found of its friction.

A gain k leaves 1 / (1 + k) of the machine's inertia and friction to be felt. Above a few hertz the
motors' lag turns that feedback against the straps and cables, so the gain falls there.
"""

from math import exp, inf

import numpy as np
from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from brachia.arrays import Array, kernel
from brachia.controllers.controller import Controller, ControllerContext
from brachia.controllers.feedback_guard import FeedbackGuard
from brachia.signals.arm_state import ArmState
from brachia.signals.capabilities import Capability
from brachia.signals.effort import Effort, Goal
from brachia.signals.settings import Settings

GAINS = np.array([1.7, 1.7, 1.4, 1.7, 0.5, 0.5, 0.5])
POLE, ZERO, CUTOFF = 14.0, 35.0, 200.0  # rad/s: k(s) = k (1 + s/ZERO) / (1 + s/POLE) (1 + s/CUTOFF)
RATE_CUTOFF = 100.0  # rad/s, on the joints' rates
SLIDING = 0.5  # rad/s over which friction is made up; a sharper change sets the cables swinging
# rad/s of the quickest joint, between which friction is given back: it helps to brake a fast arm.
BRISK, FAST = 1.5, 2.5
# rad/s of the quickest joint, between which the feedback comes in. It never starts a movement, so
# a wrong zero cannot carry off a resting arm.
STANDING, MOVING, LINGER = 0.02, 0.07, 0.1  # the last is the seconds in which it goes out again
LONGEST_STEP = 0.02  # s; after more it begins anew


class Tuning(Settings):
    """For one machine."""

    scale: float = Field(default=1.0, ge=0, le=1.5)  # of GAINS
    friction: tuple[float, float, float, float] = (0.0,) * 4  # N·m to make up, shoulder and elbow
    damping: tuple[float, float, float, float] = (0.0,) * 4  # N·m·s/rad, likewise


class FeedbackSettings(Settings):
    lightness: float = Field(
        100, ge=0, le=100, title="Lightness (%)", description="The share of the full feedback."
    )
    tuning: SkipJsonSchema[Tuning | None] = None  # the workstation gives the bench's own


class ForceFeedback(Controller):
    description, rank = "The robot moves itself out of the arm's way, so it is hardly felt.", 1
    needs = frozenset({Capability.CUFFS, Capability.TORQUES})
    settings_class = FeedbackSettings

    def __init__(self, settings: FeedbackSettings, context: ControllerContext) -> None:
        super().__init__(settings, context)
        tuning, share = settings.tuning or Tuning(), settings.lightness / 100
        self._gains, self._guard = share * tuning.scale * GAINS, FeedbackGuard()
        self._friction, self._damping = (
            share * np.r_[each, 0, 0, 0] for each in (tuning.friction, tuning.damping)
        )
        self._tuned = bool(self._friction.any() or self._damping.any())
        self._time = -inf
        self._filters = np.zeros((3, 7))
        self._angles, self._rates, self._shaped = np.zeros((3, 7))

    def effort(self, now: float, arm: ArmState, goal: Goal | None) -> Effort:
        step, self._time = now - self._time, now
        felt, self._angles[:] = arm.felt_torques() - arm.carried, arm.angles
        if step > LONGEST_STEP:
            self._filters[:] = felt, felt, self._angles
            self._rates[:], self._moving, step = 0.0, 0.0, LONGEST_STEP
        quickest = _filter(step, felt, self._angles, self._filters, self._rates, self._shaped)
        moving = min((quickest - STANDING) / (MOVING - STANDING), 1.0)
        self._moving = max(moving, self._moving - step / LINGER, 0.0)
        if notice := self._guard.watch(
            step, felt, np.subtract(arm.torques, arm.carried), self._rates
        ):
            self.notices.append(notice)
        torques = self._gains * self._shaped
        torques *= self._moving * self._guard.share
        if self._tuned:  # not eased with the gain: friction that came back at once would be a jolt
            drag = self._friction * np.tanh(self._rates / SLIDING) + self._damping * self._rates
            calm = min(max((FAST - quickest) / (FAST - BRISK), 0.0), 1.0)
            torques += self._moving * self._guard.most * calm * drag
        return Effort(torques=torques.tolist())


def compile_feedback() -> None:
    felt, angles, rates, shaped = np.zeros((4, 7))
    _filter(0.001, felt, angles, np.zeros((3, 7)), rates, shaped)
    FeedbackGuard().watch(0.001, felt, np.zeros(7), rates)


@kernel
def _filter(
    step: float, felt: Array, angles: Array, filters: Array, rates: Array, shaped: Array
) -> float:
    """Move `filters` and `rates` on, and set `shaped` to −k(s)/k times `felt`.

    Returns the quickest rate of the shoulder's and the elbow's.
    """
    quick, slow, earlier = filters[0], filters[1], filters[2]
    quickest = 0.0
    for j in range(7):
        quick[j] += (1 - exp(-CUTOFF * step)) * (felt[j] - quick[j])
        slow[j] += (1 - exp(-POLE * step)) * (quick[j] - slow[j])
        rates[j] += (1 - exp(-RATE_CUTOFF * step)) * ((angles[j] - earlier[j]) / step - rates[j])
        earlier[j], shaped[j] = angles[j], -(slow[j] + POLE / ZERO * (quick[j] - slow[j]))
        if j < 4:
            quickest = max(quickest, abs(rates[j]))
    return quickest
