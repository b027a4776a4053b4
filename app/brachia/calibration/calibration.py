"""All that is known of one arm on one date."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from brachia.arrays import Array
from brachia.calibration.ranges import ROUNDING, Effort, JointRange
from brachia.estimation import SwivelModel, population_swivel
from brachia.estimation.arm_weight import ArmWeight
from brachia.kinematics import NineJointArm, Segments, SevenJointArm
from brachia.kinematics.body import Side
from brachia.kinematics.clinical import JOINT_INDEX, JOINTS, nine_joint_limits, seven_joint_limits
from brachia.kinematics.shoulder import ShoulderLimit

SWING = JOINT_INDEX["flexion"], JOINT_INDEX["abduction"]

Predictor = Literal["personal", "population", "criterion", "personal+wrist", "criterion+wrist"]
PREDICTORS: dict[Predictor, str] = {
    "personal": "Personal model",
    "population": "Other people's model",
    "criterion": "Kim's criterion",
    "personal+wrist": "Personal model with wrist offset",
    "criterion+wrist": "Kim's criterion with wrist offset",
}


@dataclass(frozen=True)
class Coverage:
    """The share of the recorded frames that the calibrated model can reproduce."""

    postures: float
    positions: float


@dataclass(frozen=True)
class Calibration:
    """Ranges are clinical angles, in the order of `brachia.kinematics.clinical.JOINTS`."""

    side: Side
    segments: Segments
    active: tuple[JointRange, ...] = tuple(JointRange.normal(joint) for joint in JOINTS)
    passive: tuple[JointRange | None, ...] = (None,) * len(JOINTS)  # None where not measured
    swivel: SwivelModel | None = None  # with every part that was fitted
    predictor: Predictor = "personal"  # which of those parts are used by default
    swivel_errors: dict[str, float] = field(default_factory=dict)  # on held-out frames, rad
    coverage: Coverage | None = None
    simulated: bool = False  # some of it was measured on a simulator
    weight: ArmWeight | None = None  # as weighed in the cuffs
    knob_errors: dict[str, float] = field(default_factory=dict)  # as swivel's, in turning the hand
    # The highest in each of the shoulder's PLANES, where more was seen than the ranges tell.
    elevations: dict[Effort, tuple[float, ...]] = field(default_factory=dict)

    def ranges(self, effort: Effort) -> Array:
        """(9, 2). A passive range bounds the active one, whichever was entered first."""
        pairs = zip(self.active, self.passive, strict=True)
        return np.array([_range(active, passive, effort) for active, passive in pairs])

    def shoulder(self, effort: Effort) -> ShoulderLimit:
        """The coupled limit. As with the ranges, a passive one bounds the active one."""
        ranges = self.ranges(effort)
        if not self.elevations:
            return ShoulderLimit.of(ranges)
        alone = self._as_measured("active").with_ranges(ranges)
        helped = sum(self.passive[joint] is not None for joint in SWING)
        if not helped:
            return alone
        passive = self._as_measured("passive")
        if effort == "passive" and (helped == len(SWING) or "passive" in self.elevations):
            return passive
        return ShoulderLimit.of(ranges, np.minimum(alone.highest, passive.highest).tolist())

    def with_elevations(self, effort: Effort, highest: Array) -> "Calibration":
        return replace(self, elevations=self.elevations | {effort: tuple(highest.tolist())})

    def with_reached(self, effort: Effort, reached: Array) -> "Calibration":
        """The limit is raised to these elevations, in whichever planes it is lower."""
        known = self._as_measured(effort).highest
        raised = self.with_elevations(effort, np.maximum(known, reached))
        return raised if (raised._as_measured(effort).highest > known + ROUNDING).any() else self

    def conflicts(self) -> dict[int, str]:
        """By joint: a sentence for each measured active range that passes the passive one."""
        return {
            joint: f"{JOINTS[joint].name.capitalize()}: the active range, {active}, goes beyond "
            f"the passive one, {passive}."
            for joint, (active, passive) in enumerate(zip(self.active, self.passive, strict=True))
            if passive and active.source != "assumed" and not passive.holds(active)
        }

    @property
    def caution(self) -> str:
        """Of the conflicts, briefly. Empty if there is none."""
        names = ", ".join(JOINTS[joint].name for joint in self.conflicts())
        return names and f"The active range is cut to a narrower passive one for {names}."

    def assumed(self, keys: Iterable[str]) -> list[str]:
        """The names of those of these joints that nobody has measured, alone or with help."""
        joints = (JOINT_INDEX[key] for key in keys)
        unknown = (j for j in joints if self.active[j].source == "assumed" and not self.passive[j])
        return [JOINTS[joint].name for joint in unknown]

    def with_range(self, joint: int, effort: Effort, found: JointRange | None) -> "Calibration":
        """None forgets the measurement.

        Measured elevations rise with a wider reading, and come down to what a narrower one allows.
        """
        if effort == "passive":
            new = replace(self, passive=(*self.passive[:joint], found, *self.passive[joint + 1 :]))
        else:
            own = found or JointRange.normal(JOINTS[joint])
            new = replace(self, active=(*self.active[:joint], own, *self.active[joint + 1 :]))
        if joint not in SWING or effort not in self.elevations:
            return new
        if found is None:
            return replace(new, elevations={k: v for k, v in new.elevations.items() if k != effort})
        old = self._as_measured(effort).highest
        before, after = (ShoulderLimit.of(each._readings(effort)).highest for each in (self, new))
        moved = np.where(after < before, np.minimum(old, after), old + after - before)
        return new.with_elevations(effort, moved)

    def seven_joint_arm(self) -> SevenJointArm:
        """The controller's arm, which may use the passive range."""
        lengths = self.segments.upper_arm, self.segments.forearm
        limits = seven_joint_limits(self.ranges("passive"))
        return SevenJointArm(*lengths, limits, self.side, self.shoulder("passive"))

    def nine_joint_arm(self, effort: Effort = "active") -> NineJointArm:
        limits = nine_joint_limits(self.ranges(effort))
        return NineJointArm(self.segments, limits, self.side, shoulder=self.shoulder(effort))

    def _readings(self, effort: Effort) -> Array:
        """The ranges, before a passive one cuts the active one."""
        if effort == "passive":
            return self.ranges(effort)
        return np.array([(each.low, each.high) for each in self.active])

    def _as_measured(self, effort: Effort) -> ShoulderLimit:
        return ShoulderLimit.of(self._readings(effort), self.elevations.get(effort))

    @property
    def predictors(self) -> list[Predictor]:
        """Those that have been fitted, and the population's, which needs no fit."""
        if self.swivel is None:
            return ["population"]
        return [name for name in PREDICTORS if self.swivel.wrist_offset or "+" not in name]

    @property
    def predictor_in_use(self) -> Predictor:
        """The chosen one, or the best there is until that has been fitted."""
        return self.predictor if self.predictor in self.predictors else self.predictors[0]

    def swivel_model(self, predictor: Predictor | None = None) -> SwivelModel | None:
        """The predictor in use. Only one that is asked for by name, and not fitted, is None."""
        predictor = predictor or self.predictor_in_use
        if predictor == "population":
            return population_swivel(self.segments.upper_arm, self.segments.forearm, self.side)
        if self.swivel is None or predictor not in self.predictors:
            return None
        return replace(
            self.swivel,
            personal=self.swivel.personal if predictor.startswith("personal") else None,
            wrist_offset=self.swivel.wrist_offset if predictor.endswith("wrist") else None,
        )


def _range(active: JointRange, passive: JointRange | None, effort: Effort) -> tuple[float, float]:
    if passive is None:
        return active.low, active.high
    # A passive range may stop short of pain or of a surgeon's limit, so nothing widens it.
    own = active if effort == "active" else passive
    low, high = np.clip((own.low, own.high), passive.low, passive.high).tolist()
    return low, high
