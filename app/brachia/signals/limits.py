"""The figures that the supervisor enforces. The defaults are cautious, not certified."""

from pydantic import Field

from brachia.errors import InputError
from brachia.signals.settings import Settings


def _limit(default: float, least: float, most: float, title: str, description: str) -> float:
    return Field(default, ge=least, le=most, title=title, description=description)


class SafetyLimits(Settings):
    force: float = _limit(40, 5, 80, "Force (N)", "Measured at any sensor. More stops the robot.")
    torque: float = _limit(3.5, 0.5, 8, "Torque (N·m)", "Measured at any sensor.")
    spasm: float = _limit(20, 3, 60, "Sudden force (N)", "This change within 0.1 s is a spasm.")
    speed: float = _limit(1.5, 0.1, 3, "Hand speed (m/s)", "However the hand came to move so fast.")
    joint_margin: float = _limit(
        5, 0, 20, "Joint margin (°)", "How far past its passive range a joint may be driven."
    )
    nearest: float = _limit(
        0.12, 0, 0.4, "Nearest (m)", "The robot pushes the hand no closer to the shoulders' plane."
    )
    farthest: float = _limit(
        0.7, 0.2, 1, "Farthest (m)", "Nor further from the shoulder than this, along any axis."
    )
    help_force: float = _limit(15, 0, 40, "Helping force (N)", "The most that pulls the hand.")
    help_force_rate: float = _limit(
        30, 1, 200, "Helping force's rate (N/s)", "How fast it may rise. It falls at once."
    )
    support: float = _limit(2, 0, 5, "Swivel support (N·m)", "The most that turns the elbow.")
    support_rate: float = _limit(
        20, 0.5, 100, "Support's rate (N·m/s)", "How fast it may rise. It falls at once."
    )
    joint_torque: float = _limit(8, 0, 20, "Joint torque (N·m)", "The most at any one motor.")
    joint_torque_rate: float = _limit(
        150, 5, 400, "Joint torque's rate (N·m/s)", "How fast a torque asked of a joint may rise."
    )
    weight_torque: float = _limit(
        15, 0, 30, "Weight support (N·m)", "The most at any one motor, besides other help."
    )
    weight_force: float = _limit(
        35, 0, 60, "Weight support (N)", "The most at a handle, or excused at any sensor."
    )
    weight_ramp: float = _limit(
        3, 1, 10, "Weight support's ramp (s)", "From none to the arm's whole weight, and back."
    )
    guided_speed: float = _limit(
        0.15, 0.01, 0.25, "Guided speed (m/s)", "The fastest that the robot leads the hand."
    )
    handle_speed: float = _limit(
        0.25, 0.02, 0.6, "Handle speed (m/s)", "The fastest that a robot's handle follows the hand."
    )
    handle_spin: float = _limit(120, 10, 170, "Handle turn (°/s)", "The fastest that it turns.")
    acceleration: float = _limit(
        2, 1, 5, "Handle acceleration (m/s²)", "The most, except in stopping at a limit."
    )
    stale: float = _limit(
        0.02, 0.005, 0.1, "Stale after (s)", "Data this overdue takes the power off at once."
    )
    silence: float = _limit(
        0.06, 0.01, 2, "Silent after (s)", "Data this overdue also latches a stop."
    )
    heartbeat: float = _limit(
        1, 0.2, 5, "Frozen window (s)", "A window that does not answer this long latches a stop."
    )

    def check_speed(self, speed: float) -> None:
        """Refuse a speed, in m/s, at which the robot may not lead the hand."""
        if not 0 < speed <= self.guided_speed:
            raise InputError(
                f"The guided speed must be above 0 and within the safety limit of "
                f"{1000 * self.guided_speed:g} mm/s, not {1000 * speed:g} mm/s. Choose a speed "
                "within it, or change the limit “Guided speed”."
            )
