"""Which calibrations are good enough for a real robot to move a real arm."""

from brachia.calibration import Calibration, JointRange
from brachia.calibration.ranges import ROUNDING
from brachia.errors import DeviceError
from brachia.kinematics.clinical import JOINTS

DRIVEN = ("flexion", "abduction", "rotation", "elbow")  # the joints that help moves


def check_for_hardware(calibration: Calibration) -> None:
    """An assumed range is a healthy person's, and would protect no patient."""
    if calibration.simulated:
        raise DeviceError(
            "This calibration was made on simulators. In Calibration, press Start afresh and "
            "measure the real arm."
        )
    if assumed := calibration.assumed(DRIVEN):
        raise DeviceError(
            f"These ranges are only assumed: {', '.join(assumed)}. Sweep or type them in "
            "Calibration, and save."
        )


def check_against_draft(calibration: Calibration, draft: Calibration | None) -> None:
    """The robot keeps to the saved ranges, so it would pass a narrower one that is not saved."""
    if draft is None:
        return
    for joint, entered, used in zip(
        JOINTS, draft.passive, calibration.ranges("passive"), strict=True
    ):
        if entered and not entered.holds(JointRange(*used)):
            raise DeviceError(
                f"A narrower passive range of {joint.name}, {entered}, is entered and not saved. "
                "In Calibration, press Save calibration or Undo."
            )
    drafted, in_use = (each.shoulder("passive").highest for each in (draft, calibration))
    if "passive" in draft.elevations and (drafted < in_use - ROUNDING).any():
        raise DeviceError(
            "A narrower passive limit of the shoulder is measured and not saved. In Calibration, "
            "press Save calibration or Undo."
        )
