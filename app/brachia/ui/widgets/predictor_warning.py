"""Says that the swivel predictor is doubtful, wherever help that uses it can be chosen."""

from PySide6.QtWidgets import QLabel

from brachia.calibration.calibration import Calibration, Predictor
from brachia.calibration.predictor_checks import predictor_warning


class PredictorWarning(QLabel):
    """It takes no room while there is nothing to say."""

    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setProperty("kind", "error")
        self.hide()

    def check(
        self, calibration: Calibration, used: bool = True, predictor: Predictor | None = None
    ) -> None:
        """`used`: whether the chosen help predicts the swivel at all."""
        warning = predictor_warning(calibration, predictor) if used else ""
        self.setText(warning and f"⚠ {warning}")
        self.setVisible(bool(warning))
