"""The supervisor's caps on help: its size, how fast it may rise, and each motor's torque."""

from math import copysign, hypot, radians

from brachia.geometry import Floats, Vector, dot
from brachia.plugins.driver import Command
from brachia.safety.ranges import hold_back
from brachia.signals.arm_state import ArmState
from brachia.signals.effort import NO_EFFORT, Effort
from brachia.signals.limits import SafetyLimits
from brachia.signals.poses import ZERO, along, scaled

NO_HELP = Command()
NO_TORQUES = NO_HELP.torques
LONGEST_STEP = 0.005  # s; a late cycle earns no bigger a jump in force
MOTOR_SHARES = (1.0, 1.0, 1.0, 1.0, 0.25, 0.25, 0.25)  # of the limits on torque, joint by joint


class HelpGuard:
    """A rate limits only rises, so it never delays letting go. A damper only takes energy out,
    so it acts at once."""

    def __init__(self, limits: SafetyLimits) -> None:
        self._limits = limits
        self.halt()

    def halt(self) -> None:
        """Help builds up anew."""
        self.force: Vector = ZERO  # the last allowed, without the damper's
        self._torque, self._moment, self._torques = ZERO, 0.0, NO_TORQUES

    def limit(self, step: float, arm: ArmState, effort: Effort) -> Command:
        if effort is NO_EFFORT:
            self.halt()
            return NO_HELP
        limits, step = self._limits, min(step, LONGEST_STEP)
        pushing = limits.help_force, limits.help_force_rate * step
        turning = limits.support, limits.support_rate * step
        self.force = _risen_vector(self.force, effort.force, *pushing)
        self._torque = _risen_vector(self._torque, effort.torque, *turning)
        self._moment = _risen(self._moment, effort.moment, *turning)
        self._torques = self._own(step, arm, effort.torques) if len(effort.torques) else NO_TORQUES

        force = along(self.force, -max(effort.damping, 0.0), arm.damped_velocity)
        if (size := hypot(*force)) > limits.help_force:
            force = scaled(limits.help_force / size, force)
        torques = arm.joint_torques(force, self._moment, self._torque)
        if self._torques is not NO_TORQUES:
            torques = tuple(a + b for a, b in zip(torques, self._torques, strict=True))
        if (largest := max(map(abs, torques))) > limits.joint_torque:
            share = limits.joint_torque / largest  # all alike, so that the direction holds
            self.force, self._torque = scaled(share, self.force), scaled(share, self._torque)
            self._moment, force = share * self._moment, scaled(share, force)
            torques = tuple(share * torque for torque in torques)
        return Command(force, self._moment, torques, torque=self._torque)

    def _own(self, step: float, arm: ArmState, asked: Floats) -> tuple[float, ...]:
        """Torques asked of the joints themselves. They may be following the wearer, who can go
        anywhere, so what would push further out is dropped and stops nothing."""
        limits, margin = self._limits, radians(self._limits.joint_margin)
        torques = [float(torque) for torque in asked]
        if arm.palm[1] < limits.nearest:
            inward = arm.joint_torques((0.0, -1.0, 0.0), 0.0)
            push = sum(a * b for a, b in zip(torques, inward, strict=True))
            share = max(push, 0.0) / max(sum(each * each for each in inward), 1e-9)
            torques = [a - share * b for a, b in zip(torques, inward, strict=True)]
        hold_back(arm, torques, margin)
        most, rise = limits.joint_torque, limits.joint_torque_rate * step
        return tuple(
            _risen(last, torque, share * most, share * rise)
            for last, torque, share in zip(self._torques, torques, MOTOR_SHARES, strict=True)
        )


def _risen(last: float, wanted: float, most: float, rise: float) -> float:
    kept = abs(last) if last * wanted > 0 else 0.0
    return copysign(min(abs(wanted), most, kept + rise), wanted)


def _risen_vector(last: Vector, wanted: Vector, most: float, rise: float) -> Vector:
    if not (size := hypot(*wanted)):
        return ZERO
    kept = max(dot(last, wanted) / size, 0.0)  # of the last, in this direction
    return scaled(min(size, most, kept + rise) / size, wanted)
