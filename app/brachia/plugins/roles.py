"""What a device can be for, and the values of each stream."""

import enum
from math import isfinite, isinf

from brachia.motion.stream_arm import POINTS


class Role(enum.StrEnum):
    """A source's value is also the name of its stream in recordings."""

    JOINTS = "joints"  # the seven-joint model's angles
    CUFFS = "cuffs"  # the robot's wrench on the wearer at each sensor, in that segment's axes
    JOINT_MOTORS = "joint_motors"  # obeys Command.torques
    HAND_POSE = "hand_pose"  # a robot's handle: its position, and its rotation row by row
    HAND_WRENCH = "hand_wrench"  # on the sensor from the handle's side, in the sensor's axes
    ACCELERATION = "acceleration"  # two accelerometers on the upper arm, in g
    HANDLE_MOTORS = "handle_motors"  # moves the handle
    POINTER = "pointer"  # right and up from a screen's middle; the tool; 0 for a mere repeat
    BODY_POINTS = "body_points"  # of one arm and the trunk, in the body's axes; NaN where hidden


SENSORS = ("upper_arm", "forearm", "hand")
WRENCH = ("fx", "fy", "fz", "tx", "ty", "tz")
ANGLES = tuple(f"q{joint}" for joint in range(1, 8))
# The values of each source's samples, in SI units unless its role says otherwise.
FIELDS: dict[Role, tuple[str, ...]] = {
    Role.JOINTS: ANGLES,
    Role.CUFFS: tuple(f"{sensor}_{part}" for sensor in SENSORS for part in WRENCH),
    Role.HAND_POSE: ("x", "y", "z", *(f"r{row}{column}" for row in "123" for column in "123")),
    Role.HAND_WRENCH: WRENCH,
    Role.ACCELERATION: ("along1", "along2", "across1", "across2"),
    Role.POINTER: ("x", "y", "tool", "event"),
    Role.BODY_POINTS: tuple(f"{point}_{axis}" for point in POINTS for axis in "xyz"),
}


def is_number(role: Role, values: tuple[float, ...]) -> bool:
    """Whether a sample's values are all finite, but for the gaps that its role allows."""
    return not any(map(isinf, values)) if role is Role.BODY_POINTS else isfinite(sum(values))
