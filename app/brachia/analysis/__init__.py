"""Energy, reach quality and statistics."""

from brachia.analysis.drinking import Drink, drinking_task
from brachia.analysis.energy import Work, exchanged_work
from brachia.analysis.hand_path import split_reaches
from brachia.analysis.reach import measure_reach
from brachia.analysis.reach_measures import MEASURES, Measure, ReachMeasures
from brachia.analysis.smoothness import log_dimensionless_jerk, movement_units, sparc
from brachia.analysis.statistics import (
    Change,
    Comparison,
    Summary,
    change_between,
    study_table,
    summarise,
)

__all__ = [
    "MEASURES",
    "Change",
    "Comparison",
    "Drink",
    "Measure",
    "ReachMeasures",
    "Summary",
    "Work",
    "change_between",
    "drinking_task",
    "exchanged_work",
    "log_dimensionless_jerk",
    "measure_reach",
    "movement_units",
    "sparc",
    "split_reaches",
    "study_table",
    "summarise",
]
