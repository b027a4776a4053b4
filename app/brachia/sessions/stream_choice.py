"""From a few seconds of a live stream to a mapping that the operator can check and keep."""

from dataclasses import dataclass, replace

from brachia.errors import InputError
from brachia.kinematics import Segments
from brachia.kinematics.body import Side
from brachia.motion import Landmarks, MarkerMapping, Markers
from brachia.motion.stream_mapping import (
    StreamMapping,
    from_held_pose,
    of_stream,
    propose_for_stream,
)

HOLD_POSE = "This stream shows no trunk or head, so it cannot tell which way is up and forward."
LENGTHS_AGREE = 0.1  # of the calibrated arm


@dataclass(frozen=True, eq=False)
class StreamReading:
    """It has either `landmarks` or a `problem`."""

    heard: Markers
    chosen: StreamMapping
    notes: tuple[str, ...] = ()
    landmarks: Landmarks | None = None
    problem: str = ""
    axes_given: bool = False  # by the operator, so that no pose is needed

    @classmethod
    def of(cls, heard: Markers, chosen: StreamMapping, axes_given: bool) -> "StreamReading":
        try:
            landmarks, notes = chosen.examine(heard)
        except InputError as error:
            return cls(heard, chosen, problem=of_stream(str(error)), axes_given=axes_given)
        return cls(heard, chosen, notes, landmarks, "", axes_given)

    @classmethod
    def proposed(cls, heard: Markers, side: Side, person: str = "") -> "StreamReading":
        proposal = propose_for_stream(heard, side, person)
        reading = cls.of(heard, StreamMapping(proposal.mapping), False)
        return replace(reading, notes=(*proposal.notes, *reading.notes))

    def edited(self, mapping: MarkerMapping) -> "StreamReading":
        before = self.chosen.mapping
        turned = (mapping.up, mapping.facing) != (before.up, before.facing)
        return self.of(self.heard, replace(self.chosen, mapping=mapping), self.axes_given or turned)

    def posed(self, held: Markers) -> "StreamReading":
        return self.of(held, from_held_pose(self.chosen.mapping, held), True)

    @property
    def obstacle(self) -> str:
        """Why it cannot be used yet; empty if it can."""
        return self.problem or HOLD_POSE * (self.chosen.needs_pose and not self.axes_given)

    def findings(self, segments: Segments) -> list[str]:
        """What to check before trusting it. `segments` are the calibration's."""
        if (arm := self.landmarks) is None:
            return list(map(of_stream, self.notes))
        found = [arm.describe_gaps()]
        seen = (arm.length("shoulder", "elbow") or 0) + (arm.length("elbow", "wrist") or 0)
        if abs(seen / (known := segments.upper_arm + segments.forearm) - 1) > LENGTHS_AGREE:
            found.append(
                f"From shoulder to wrist this arm is {1000 * seen:.0f} mm, and the calibration's "
                f"{1000 * known:.0f} mm. Games measure with the calibration's, so check that."
            )
        return [*found, *map(of_stream, self.notes)]
