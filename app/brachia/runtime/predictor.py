"""Keep the arm's predicted swivel and its valid arcs up to date, whatever the help."""

from math import exp, hypot, inf, isfinite, nan, remainder, tau

from brachia.controllers.swivel_support import HandPrediction
from brachia.estimation import SwivelModel
from brachia.estimation.swivel_model import predict_one
from brachia.signals.arm_state import ArmState

PREDICT_EVERY, ARCS_EVERY = 0.0045, 0.0095  # s: five cycles and ten, less their jitter
MOST_PUT_OFF = 0.003  # s
STILL = 0.03  # m/s of the wrist, below which it counts as at rest
FORGETTING = 0.03  # m of the wrist's travel, over which a swivel becomes the wearer's own
LONGEST_STEP = 0.05  # s


class SwivelPredictor:
    """Both change slowly and cost most, so they take turns among the cycles."""

    def __init__(self, model: SwivelModel | None) -> None:
        self.model = model
        self._predicted, self._arcs_found = 0.0, -inf
        self._own_swivel = nan

    def take_turn(self, now: float, arm: ArmState, busy: bool) -> None:
        """Do one of the two, if it is due. A `busy` cycle puts it off for a little."""
        due = now - busy * MOST_PUT_OFF
        arcs_late, late = due - self._arcs_found - ARCS_EVERY, due - self._predicted - PREDICT_EVERY
        if self.model and late > max(arcs_late, 0):
            inputs = self.model, arm.wrist, arm.angles[4:]
            arm.prediction = made = HandPrediction(*predict_one(*inputs), now, arm.prediction.arcs)
            made.with_hand, _ = predict_one(*inputs, arm.hand, self._turn(now, arm))
            self._predicted = now
        elif arcs_late > 0:
            last = arm.prediction
            arm.prediction = last._replace(arcs=arm.quick.arcs(arm.wrist, arm.hand))
            if isinstance(last, HandPrediction):
                vars(arm.prediction).update(vars(last))
            self._arcs_found = now

    def _turn(self, now: float, arm: ArmState) -> float:
        """The swivel that the wrist's travel has not accounted for.

        Support turns the elbow, and the hand with it. Read as the wearer's wish, that would move
        the prediction on ahead of the elbow. So the hand is read as if this turn were undone.
        """
        turn = remainder(arm.swivel - self._own_swivel, tau)
        speed = max(hypot(*arm.wrist_velocity) - STILL, 0.0)
        turn *= exp(-speed * min(now - self._predicted, LONGEST_STEP) / FORGETTING)
        turn = turn if isfinite(turn) else 0.0
        self._own_swivel = arm.swivel - turn
        return turn
