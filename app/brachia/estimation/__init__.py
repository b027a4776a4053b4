"""Estimates of what is not measured directly."""

from brachia.estimation.clock import ClockAligner
from brachia.estimation.handle import joint_angles, locate_shoulder, wrist_from_handle
from brachia.estimation.mihelj import MiheljTracker
from brachia.estimation.swivel_model import SwivelModel, fit_swivel, population_swivel
from brachia.estimation.tracker import SwivelEstimate, SwivelTracker

__all__ = [
    "ClockAligner",
    "MiheljTracker",
    "SwivelEstimate",
    "SwivelModel",
    "SwivelTracker",
    "fit_swivel",
    "joint_angles",
    "locate_shoulder",
    "population_swivel",
    "wrist_from_handle",
]
