"""The Calibration panel and its parts."""

from brachia.ui.panels.calibration.panel import CalibrationPanel

__all__ = ["CalibrationPanel"]
