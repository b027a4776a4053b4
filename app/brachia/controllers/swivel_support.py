"""Turn the elbow towards where this person would put it."""

from math import exp, hypot, inf, isfinite, nan, radians, remainder, sin, tau

from brachia.estimation import SwivelModel
from brachia.estimation.swivel_model import predict_one
from brachia.kinematics.arcs import SwivelArc
from brachia.signals.arm_state import ArmState

STIFFNESS, DAMPING = 6.0, 0.6  # N·m/rad and N·m·s/rad
RATE_CUTOFF = 12.0  # Hz, on the target's rate
FASTEST = 3.0  # rad/s; a target that moves faster has jumped
INSET = radians(3)  # kept from the ends of a valid arc
PREDICT_EVERY, ARCS_EVERY = 0.0045, 0.0095  # s: five cycles and ten, less their jitter
MOST_PUT_OFF = 0.003  # s


class SwivelSupport:
    """Prediction and arcs change slowly and cost most, so they take turns among the cycles."""

    def __init__(self, model: SwivelModel | None) -> None:
        self.model = model
        self.predicted, self.confidence = nan, 0.0
        self.arcs: list[SwivelArc] = []
        self._target, self._rate, self._time = nan, 0.0, 0.0
        self._arcs_found = -inf

    def take_turn(self, now: float, arm: ArmState, busy: bool) -> None:
        """Do one of the two, if it is due. A `busy` cycle puts it off for a little."""
        due = now - busy * MOST_PUT_OFF
        arcs_late, late = due - self._arcs_found - ARCS_EVERY, due - self._time - PREDICT_EVERY
        if self.model and late > max(arcs_late, 0):
            self.predict(now, arm)
        elif arcs_late > 0:
            self.arcs, self._arcs_found = arm.quick.arcs(arm.wrist, arm.hand), now

    def predict(self, now: float, arm: ArmState) -> None:
        if self.model is None:
            return
        self.predicted, self.confidence = predict_one(self.model, arm.wrist, arm.angles[4:])
        target, step = self._within_arc(arm.swivel), now - self._time
        rate = remainder(target - self._target, tau) / step if step > 0 else nan
        if abs(rate) < FASTEST:
            self._rate += (1 - exp(-tau * RATE_CUTOFF * step)) * (rate - self._rate)
        else:
            self._rate = 0.0
        self._target, self._time = target, now

    def moment(self, now: float, arm: ArmState) -> float:
        """Nothing where the prediction is unsure, no swivel is valid, or swivel is ill defined."""
        if not isfinite(self._target):
            return 0.0
        error = self._target + self._rate * (now - self._time) - arm.swivel
        if not (self.arcs and self.arcs[0].low_limit):
            error = remainder(
                error, tau
            )  # on an arc with ends, the short way round may be forbidden
        x, y, z = arm.wrist
        fade = (
            _ramp(sin(arm.angles[3]), 0.2, 0.45)  # a straight elbow
            * _ramp(hypot(x, y) / max(hypot(x, y, z), 1e-6), 0.15, 0.35)  # a vertical reach
            * self.confidence
        )
        return fade * (STIFFNESS * error + DAMPING * (self._rate - arm.swivel_rate))

    def _within_arc(self, swivel: float) -> float:
        """The prediction, kept to the arc that the elbow is in, and to the same turn as it."""
        if not self.arcs:
            return nan
        arc = min(self.arcs, key=lambda arc: arc.distance(swivel))
        if arc.low_limit is None:
            return self.predicted
        inset = min(INSET, (arc.high - arc.low) / 2)
        target = max(arc.low + inset, min(arc.high - inset, arc.offset(self.predicted)))
        return target + swivel - arc.offset(swivel)


def _ramp(value: float, nothing: float, whole: float) -> float:
    return max(0.0, min(1.0, (value - nothing) / (whole - nothing)))
