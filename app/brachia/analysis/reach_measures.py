"""The measures of one reach, and how to show each."""

from dataclasses import dataclass
from math import degrees, isfinite, nan
from typing import Literal

from brachia.arrays import as_number

DEGREES = degrees(1.0)


@dataclass(frozen=True)
class ReachMeasures:
    """What `measure_reach` gives. NaN where the reach or its source cannot give the measure.

    Args:
        no_onset: The hand never set off.
        no_end: It never came to rest, or not on the target.
        onset, end: In seconds, on the recording's clock.
        posture_speed: Median before the cue, in m/s.
        reaction_time: Cue to onset, in seconds.
        initial_direction_error: In radians.
        initial_distance_ratio, initial_speed_ratio: The first submovement's share of the whole.
        speed_maxima, movement_units: Counts.
        min_max_speed_difference, max_speed: In m/s.
        movement_time: Onset to end, in seconds.
        path_length_ratio: Path length over displacement.
        end_error: From the target, in metres.
        sparc, log_dimensionless_jerk: Smoothness, with no unit.
        elbow_elevation: Swivel beyond the prediction in radians, positive with the elbow higher.
        robot_work_share: From 0 to 1.
        trunk_displacement: In metres.
        joint_excursions: (joints,) in radians, one for each column of the angles given.
        trunk_lean, shoulder_hike: The greatest, in metres, from the posture in which the recording
            began. So only a trial's analysis gives them.
    """

    no_onset: bool = False
    no_end: bool = False
    onset: float = nan
    end: float = nan
    posture_speed: float = nan
    reaction_time: float = nan
    initial_direction_error: float = nan
    initial_distance_ratio: float = nan
    initial_speed_ratio: float = nan
    speed_maxima: float = nan
    min_max_speed_difference: float = nan
    movement_time: float = nan
    path_length_ratio: float = nan
    max_speed: float = nan
    end_error: float = nan
    sparc: float = nan
    log_dimensionless_jerk: float = nan
    movement_units: float = nan
    elbow_elevation: float = nan
    robot_work_share: float = nan
    trunk_displacement: float = nan
    joint_excursions: tuple[float, ...] = ()
    trunk_lean: float = nan
    shoulder_hike: float = nan


@dataclass(frozen=True)
class Measure:
    """How to show one measure.

    Args:
        title: Its name for people.
        unit: The one that is shown, such as "mm".
        scale: Multiply the value by this to get `unit`.
        decimals: How many are shown.
        better: "lower" or "higher". None where neither way means recovery.
    """

    title: str
    unit: str
    scale: float
    decimals: int
    better: Literal["lower", "higher"] | None

    def text(self, value: float) -> str:
        """The value in the unit that is shown, or a dash for NaN.

        Args:
            value: One number, in the unit that `ReachMeasures` gives it.
        """
        if not isfinite(value := as_number(value, "value")):
            return "–"
        number = f"{value * self.scale:z.{self.decimals}f}".replace("-", "−")
        return f"{number}{self.unit}" if self.unit in ("", "°") else f"{number} {self.unit}"


# By field of ReachMeasures, in the order of a report.
MEASURES = {
    "posture_speed": Measure("Posture speed", "mm/s", 1000, 1, "lower"),
    "reaction_time": Measure("Reaction time", "ms", 1000, 0, "lower"),
    "initial_direction_error": Measure("Initial direction error", "°", DEGREES, 1, "lower"),
    "initial_distance_ratio": Measure("Initial distance ratio", "", 1, 2, "higher"),
    "initial_speed_ratio": Measure("Initial speed ratio", "", 1, 2, "higher"),
    "speed_maxima": Measure("Speed maxima", "", 1, 1, "lower"),
    "min_max_speed_difference": Measure("Min–max speed difference", "mm/s", 1000, 0, "lower"),
    "movement_time": Measure("Movement time", "s", 1, 2, "lower"),
    "path_length_ratio": Measure("Path length ratio", "", 1, 2, "lower"),
    "max_speed": Measure("Maximum speed", "mm/s", 1000, 0, "higher"),
    "end_error": Measure("Distance from target", "mm", 1000, 0, "lower"),
    "sparc": Measure("Smoothness (SPARC)", "", 1, 2, "higher"),
    "log_dimensionless_jerk": Measure("Log dimensionless jerk", "", 1, 2, "higher"),
    "movement_units": Measure("Movement units", "", 1, 1, "lower"),
    "elbow_elevation": Measure("Elbow elevation above prediction", "°", DEGREES, 1, None),
    "robot_work_share": Measure("Robot’s share of the work", "%", 100, 0, "lower"),
    "trunk_displacement": Measure("Trunk displacement", "mm", 1000, 0, "lower"),
    "trunk_lean": Measure("Forward lean", "mm", 1000, 0, "lower"),
    "shoulder_hike": Measure("Shoulder hike", "mm", 1000, 0, "lower"),
}
