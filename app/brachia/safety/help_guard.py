"""The supervisor's caps on help: its size, how fast it may rise, and each motor's torque."""

from math import copysign, hypot

from brachia.controllers.guidance import Pull
from brachia.plugins.roles import NO_FORCE, Command, Vector
from brachia.signals.arm_state import ArmState
from brachia.signals.limits import SafetyLimits
from brachia.signals.poses import along, dot, scaled

NO_HELP = Command()
LONGEST_STEP = 0.005  # s; a late cycle earns no bigger a jump in force


class HelpGuard:
    """A rate limits only rises, so it never delays letting go. A damper only takes energy out,
    so it acts at once."""

    def __init__(self, limits: SafetyLimits) -> None:
        self._limits = limits
        self.halt()

    def halt(self) -> None:
        """Help builds up anew."""
        self.force: Vector = NO_FORCE  # the last allowed, without the damper's
        self.moment = 0.0

    def limit(self, step: float, arm: ArmState, pull: Pull, moment: float) -> Command:
        if not (moment or pull.damping or any(pull.force)):
            self.halt()
            return NO_HELP
        limits, step = self._limits, min(step, LONGEST_STEP)
        size = max(hypot(*pull.force), 1e-12)
        kept = max(dot(self.force, pull.force) / size, 0.0)  # of the last, in this direction
        allowed = min(size, limits.help_force, kept + limits.help_force_rate * step)
        self.force = scaled(allowed / size, pull.force)
        kept = abs(self.moment) if self.moment * moment > 0 else 0.0
        allowed = min(abs(moment), limits.support, kept + limits.support_rate * step)
        self.moment = copysign(allowed, moment)

        force = along(self.force, -max(pull.damping, 0.0), arm.damped_velocity)
        if (size := hypot(*force)) > limits.help_force:
            force = scaled(limits.help_force / size, force)
        torques = arm.joint_torques(force, self.moment)
        if (largest := max(map(abs, torques))) > limits.joint_torque:
            share = limits.joint_torque / largest  # all alike, so that the direction holds
            self.force, self.moment = scaled(share, self.force), share * self.moment
            force, torques = scaled(share, force), tuple(share * torque for torque in torques)
        return Command(force, self.moment, torques)
