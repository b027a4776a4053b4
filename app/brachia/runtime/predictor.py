"""Keep the arm's predicted swivel and its valid arcs up to date, whatever the help."""

from math import inf

from brachia.estimation import SwivelModel
from brachia.estimation.swivel_model import predict_one
from brachia.signals.arm_state import ArmState, Prediction

PREDICT_EVERY, ARCS_EVERY = 0.0045, 0.0095  # s: five cycles and ten, less their jitter
MOST_PUT_OFF = 0.003  # s


class SwivelPredictor:
    """Both change slowly and cost most, so they take turns among the cycles."""

    def __init__(self, model: SwivelModel | None) -> None:
        self.model = model
        self._predicted, self._arcs_found = 0.0, -inf

    def take_turn(self, now: float, arm: ArmState, busy: bool) -> None:
        """Do one of the two, if it is due. A `busy` cycle puts it off for a little."""
        due = now - busy * MOST_PUT_OFF
        arcs_late, late = due - self._arcs_found - ARCS_EVERY, due - self._predicted - PREDICT_EVERY
        if self.model and late > max(arcs_late, 0):
            swivel, confidence = predict_one(self.model, arm.wrist, arm.angles[4:])
            arm.prediction = Prediction(swivel, confidence, now, arm.prediction.arcs)
            self._predicted = now
        elif arcs_late > 0:
            arm.prediction = arm.prediction._replace(arcs=arm.quick.arcs(arm.wrist, arm.hand))
            self._arcs_found = now
