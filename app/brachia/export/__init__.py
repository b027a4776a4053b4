"""Trials in open formats: tidy CSV, OpenSim's TRC and MOT, and BIDS-Motion."""

from brachia.export.choice import choose_trials
from brachia.export.run import FORMATS, Export, export

__all__ = ["FORMATS", "Export", "choose_trials", "export"]
