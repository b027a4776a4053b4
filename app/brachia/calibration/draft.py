"""The steps that make a calibration. Each gives a new one, so that any can be undone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from brachia.calibration.calibration import SWING, Calibration
from brachia.calibration.from_recordings import coverage, recorded_ranges, recorded_segments
from brachia.calibration.ranges import Effort, JointRange
from brachia.calibration.shoulder_fit import circled_elevations, swept_elevations
from brachia.errors import InputError
from brachia.estimation import fit_swivel
from brachia.estimation.door_knob import DoorKnobFit, fit_door_knob
from brachia.estimation.validation import HeldOut, cross_validate
from brachia.kinematics.clinical import JOINT_INDEX, JOINTS, seven_joint_limits
from brachia.motion import Landmarks
from brachia.words import counted

STILL = np.radians(20)  # a joint that moves less in a recording was not being tested


@dataclass(frozen=True)
class Draft:
    """A calibration in the making, with the movement that it was made from."""

    calibration: Calibration
    movement: tuple[tuple[Effort, Landmarks], ...] = ()
    held_out: HeldOut | None = None
    note: str = ""  # what the last step did
    door_knob: DoorKnobFit | None = None

    def changed(self, calibration: Calibration, note: str = "") -> "Draft":
        """Coverage belongs to the old ranges and lengths, so it is dropped."""
        return replace(self, calibration=replace(calibration, coverage=None), note=note)

    def with_movement(self, effort: Effort, recordings: Sequence[Landmarks]) -> "Draft":
        return replace(self, movement=(*self.movement, *((effort, each) for each in recordings)))

    def with_coverage(self) -> "Draft":
        helped = any(effort == "passive" for effort, _ in self.movement)
        recordings = [recording for _, recording in self.movement]
        covered = coverage(self.calibration, "passive" if helped else "active", recordings)
        return replace(self, calibration=replace(self.calibration, coverage=covered))

    def with_sweep(
        self, joint: int, effort: Effort, found: JointRange, movement: Landmarks, simulated: bool
    ) -> "Draft":
        """Quick, so that it can be kept at once: coverage is a step of its own."""
        calibration = self._marked(simulated).with_range(joint, effort, found)
        if joint in SWING:
            calibration = calibration.with_reached(effort, swept_elevations([movement]))
        note = f"{effort.capitalize()} {JOINTS[joint].name}: {found}."
        return self.changed(calibration, note).with_movement(effort, [movement])

    def with_recorded_ranges(
        self, effort: Effort, recordings: Sequence[Landmarks], simulated: bool = False
    ) -> "Draft":
        self._check_side(recordings)
        ranges, calibration = recorded_ranges(recordings), self._marked(simulated)
        still = [joint for joint, found in ranges.items() if found.high - found.low < STILL]
        unseen = [joint for joint in range(len(JOINTS)) if joint not in ranges]
        if len(still) == len(ranges):
            raise InputError(
                "No joint moves 20° in this recording. Record a sweep, or type the limits."
            )
        for joint in ranges.keys() - still:
            calibration = calibration.with_range(joint, effort, ranges[joint])
        if (ranges.keys() - still) & set(SWING):
            calibration = calibration.with_reached(effort, swept_elevations(recordings))
        note = f"Took {len(ranges) - len(still)} {effort} ranges from the recording."
        for joints, why in ((still, "Hardly moved"), (unseen, "Not seen")):
            if joints:
                note += f" {why}, so unchanged: {', '.join(JOINTS[j].name for j in joints)}."
        return self.changed(calibration, note).with_movement(effort, recordings).with_coverage()

    def with_circling(
        self, effort: Effort, recordings: Sequence[Landmarks], simulated: bool = False
    ) -> "Draft":
        """The whole coupled limit. A circling seldom finds rotation's ends, so a reading stays."""
        self._check_side(recordings)
        highest = circled_elevations(recordings)
        ranges, calibration = recorded_ranges(recordings), self._marked(simulated)
        rotation, turned = JOINT_INDEX["rotation"], ranges.get(JOINT_INDEX["rotation"])
        known = (calibration.active if effort == "active" else calibration.passive)[rotation]
        joints, remark = list(SWING), ""
        if known is None or known.source == "assumed":
            if turned and turned.high - turned.low >= STILL:
                joints.append(rotation)
            else:
                remark = " Rotation hardly showed, so measure it by itself."
        for joint in joints:
            calibration = calibration.with_range(joint, effort, ranges[joint])
        calibration = calibration.with_elevations(effort, highest)
        note = f"Took the {effort} shoulder's limit from the circling.{remark}"
        return self.changed(calibration, note).with_movement(effort, recordings)

    def with_recorded_lengths(self, recordings: Sequence[Landmarks]) -> "Draft":
        segments = recorded_segments(recordings, self.calibration.segments)
        note = f"Lengths are now {segments}."
        return self.changed(replace(self.calibration, segments=segments), note).with_coverage()

    def with_swivel(self, recordings: Sequence[Landmarks], simulated: bool) -> "Draft":
        self._check_side(recordings)
        model, held_out = fit_swivel(recordings), cross_validate(recordings)
        calibration = replace(
            self._marked(simulated),
            swivel=model,
            predictor="criterion" if "criterion" in self.calibration.predictor else "personal",
            swivel_errors=held_out.errors,
            knob_errors={},
        )
        note = "Swivel fitted."
        if self.calibration.swivel and self.calibration.swivel.wrist_offset:
            note += " The wrist offset belonged to the old fit, so repeat the door knob."
        return replace(self, calibration=calibration, held_out=held_out, door_knob=None, note=note)

    def with_wrist_offset(self, recordings: Sequence[Landmarks], simulated: bool) -> "Draft":
        self._check_side(recordings)
        calibration = self.calibration
        if calibration.swivel is None:
            raise InputError("The wrist offset adds to a swivel model. Fit that first.")
        limits = seven_joint_limits(calibration.ranges("active"))[4:]
        knob = fit_door_knob(calibration.swivel, recordings, limits)
        held_out = self.held_out and self.held_out.with_offset(knob.offset)
        # Without the reaching at hand, an earlier offset's errors cannot be worked out again.
        kept = {name: e for name, e in calibration.swivel_errors.items() if "+" not in name}
        calibration = replace(
            self._marked(simulated),
            swivel=replace(calibration.swivel, wrist_offset=knob.offset),
            swivel_errors=held_out.errors if held_out else kept,
            knob_errors=knob.held_out.errors,
        )
        note = f"Wrist offset fitted, at {counted(len(knob.by_position), 'hand position')}."
        return replace(self, calibration=calibration, held_out=held_out, door_knob=knob, note=note)

    def _marked(self, simulated: bool) -> Calibration:
        return replace(self.calibration, simulated=self.calibration.simulated or simulated)

    def _check_side(self, recordings: Sequence[Landmarks]) -> None:
        side = self.calibration.side
        if other := next((each.side for each in recordings if each.side != side), None):
            raise InputError(
                f"This recording shows a {other} arm, and the calibration is of the {side}. "
                "Choose another recording, or change the subject's arm."
            )
