"""The supervisor's carrying of the arm's weight: its ramps, its limits, and the way down."""

from dataclasses import replace
from math import copysign, exp, hypot, radians, tau

import numpy as np

from brachia.estimation.arm_weight import ArmWeight, Frames
from brachia.geometry import Vector, cross, dot
from brachia.kinematics.body import side_sign
from brachia.plugins.driver import Command
from brachia.safety.ranges import hold_back
from brachia.signals.arm_state import ArmState
from brachia.signals.limits import SafetyLimits
from brachia.signals.poses import ZERO, along, between, scaled

LONGEST_STEP = 0.005  # s; a late cycle earns no bigger a jump
CUTOFF = 20.0  # Hz, on the speed at which the weight rises
HANGING = 0.2  # of the level arm's torque; with less, that speed is ill defined
# m/s upwards. From the first, support yields by EASING per m/s. From the second it is also wound
# back, by WINDING per metre, since it may be more than the arm weighs.
EASE_FROM, WIND_FROM, EASING, WINDING = 0.08, 0.12, 3.0, 4.0
# m/s at which an arm is let down. Faster, and the share grows: per m/s, and per metre.
SINKING, CATCHING, GATHERING = 0.1, 3.0, 12.0
REGAINING, DROPPED = 60.0, 0.3  # in play: share per metre of fall; and a lack that needs the brake
BRAKE, STRONGEST_BRAKE = 25.0, 15.0  # N·s/m, as much as a slow machine bears, and N
LONGEST_LOWERING, SETTLING = 20.0, 1.0  # s; and how long the brake outlasts the support
HIGH, TOO_HIGH = 0.1, 0.3  # m of the palm above the shoulder, between which support fades
NEAR_END, NEAR_BODY = radians(10), 0.05  # and over which it fades into a joint's end, or `nearest`
AT_ONE_CUFF = 0.5  # of the arm's weight: the most that is expected there
CAPPED = (
    "This arm is too heavy for the support that was set, so the robot carries less. "
    "The limits “Weight support” in the Devices panel allow more."
)


class WeightGuard:
    """One spell of support, from its first cycle until the arm is down or the power is off.

    `by_joints` is whether the robot has a motor at each joint, and not a handle.
    """

    def __init__(
        self, limits: SafetyLimits, arm: ArmState, weight: ArmWeight, by_joints: bool
    ) -> None:
        self._limits, self.weight, self._by_joints = limits, weight, by_joints
        self._sign, self._newtons = side_sign(arm.arm.side), weight.newtons(arm.segments)
        self.share = 0.0  # of the weight, as last carried
        self.notices: list[str] = []
        self._level = self._wanted = 0.0  # the ramp's share, and where it is going
        self._due = 0.0  # where the ramp would be, had no rise held it back
        self._braking = 0.0  # s left, in play
        self._caught = 0.0  # more, for an arm that would fall without it
        self._playing = self._capped = False
        self._lowering = self._down = 0.0  # s spent so
        self._height: float | None = None  # J
        self._watts = 0.0
        self._force: Vector = ZERO  # of a handle

    @property
    def done(self) -> bool:
        return self._down > SETTLING

    @property
    def level(self) -> float:
        """The share that has been built up, before any limit or easing."""
        return min(self._level + self._caught, 1.0)

    def carry(self, share: float) -> None:
        self._wanted, self._playing = share, True

    def hold(self) -> None:
        """Keep what has been built up, and build no more."""
        self._wanted, self._playing = min(self._wanted, self._level), False

    def lower(self) -> None:
        self._wanted, self._playing = 0.0, False

    def add(self, step: float, arm: ArmState, command: Command, damping: float) -> Command:
        """The other help, with the support. `damping` is what that already has, in N·s/m."""
        frames: Frames = arm.frames.tolist()
        torques = self.weight.torques(frames, arm.angles[0], self._sign)
        rising = self._rising(step, arm, frames, hypot(*torques[:3]))
        letting_down = not self._playing or self._level > self._wanted
        share = self._ramped(min(step, LONGEST_STEP), arm, rising, letting_down)
        share *= _between(arm.palm[2], TOO_HIGH, HIGH)
        if not self._by_joints:
            return self._on_handle(arm, frames, command, share, torques)
        self.share = share = self._cap(share, max(map(abs, torques)), self._limits.weight_torque)
        torques = self._within_range(arm, [share * torque for torque in torques])
        arm.carried = np.array(torques)
        if letting_down or self._braking:
            brake = scaled(-max(BRAKE - max(damping, 0.0), 0.0), arm.damped_velocity)
            brake = scaled(STRONGEST_BRAKE / max(hypot(*brake), STRONGEST_BRAKE), brake)
            most = self._limits.weight_torque
            pairs = zip(torques, arm.joint_torques(brake, 0.0), strict=True)
            torques = [copysign(min(abs(a + b), most), a + b) for a, b in pairs]
        total = tuple(a + b for a, b in zip(command.torques, torques, strict=True))
        return replace(command, torques=total)

    def unexplained(self, arm: ArmState) -> float:
        """The largest force at any sensor, in N, without what the carried weight accounts for."""
        if self._by_joints:  # a cuff's force is in its segment's axes
            ups = arm.frames[:, 2, :3].tolist()
            share = max(self.level, self._wanted)  # a weak arm leans on them before the ramp is up
            most = min(share * AT_ONE_CUFF * self._newtons, self._limits.weight_force)
        else:
            most = hypot(*self._force)
            ups = [scaled(1 / max(most, 1e-9), self._force)] * 3
        return max(
            size - hypot(*force) + hypot(*along(force, -min(max(dot(force, up), 0.0), most), up))
            for size, force, up in zip(arm.forces, arm.cuff_forces, ups, strict=True)
        )

    def _rising(self, step: float, arm: ArmState, frames: Frames, moment: float) -> float:
        """m/s: the palm's speed, were the whole arm to swing up as fast as its weight does."""
        weight, (upper, fore, hand) = self.weight, (frame[2][2] for frame in frames)
        height = -(weight.upper_arm * upper + weight.forearm * fore + weight.hand * hand)
        if self._height is not None and step > 0:
            watts = (height - self._height) / step
            self._watts += (1 - exp(-tau * CUTOFF * step)) * (watts - self._watts)
        self._height = height
        return self._watts * hypot(*arm.palm) / max(moment, HANGING * weight.level)

    def _ramped(self, step: float, arm: ArmState, rising: float, letting_down: bool) -> float:
        """The share for this cycle. It only ever passes what was set to slow a fall."""
        ramp, level, caught = step / self._limits.weight_ramp, self._level, self._caught
        climb, excess = arm.palm_velocity[2], 0.0
        falling, rising = -min(rising, climb), max(rising, climb)
        self._lowering = self._lowering + step if letting_down and not self._wanted else 0.0
        if letting_down and self._lowering < LONGEST_LOWERING:  # beyond that it moves itself
            excess = max(falling - SINKING, 0.0)
            if falling > 0:
                ramp *= _between(max(falling, hypot(*arm.palm_velocity)), SINKING, SINKING / 2)
        shed = ramp + step * WINDING * max(rising - WIND_FROM, 0.0)
        if caught or excess:
            caught = min(max(caught + step * GATHERING * excess - shed, 0.0), 1.0)
        elif letting_down and level > self._wanted:
            level = max(level - shed, self._wanted)
        else:
            level = max(level - (shed - ramp), 0.0)
        if letting_down:
            self._due = level
        else:  # what was wound back returns as soon as the arm falls for want of it
            self._due = min(self._due + ramp, self._wanted)
            dropped = falling > SINKING and self._due - level > DROPPED
            self._braking = SETTLING if dropped else max(self._braking - step, 0.0)
            regained = step * REGAINING * max(falling - SINKING, 0.0)
            level = min(level + ramp * _between(rising, WIND_FROM, EASE_FROM) + regained, self._due)
        self._level, self._caught = level, caught
        self._down = 0.0 if self.level or self._wanted else self._down + step
        share = level * _between(arm.palm[2], TOO_HIGH, HIGH) + caught + CATCHING * excess
        return min(share, 1.0) * _between(rising, EASE_FROM + 1 / EASING, EASE_FROM)

    def _cap(self, share: float, whole: float, most: float) -> float:
        if share * whole <= most:
            return share
        if self._playing and not self._capped:
            self._capped = True
            self.notices.append(CAPPED)
        return most / whole

    def _within_range(self, arm: ArmState, torques: list[float]) -> list[float]:
        """What would push a joint past its range, or the hand at the body, fades out."""
        limits, margin = self._limits, radians(self._limits.joint_margin)
        if near := _between(arm.palm[1], limits.nearest + NEAR_BODY, limits.nearest):
            inward = arm.joint_torques((0.0, -1.0, 0.0), 0.0)
            push = sum(a * b for a, b in zip(torques, inward, strict=True))
            share = near * max(push, 0.0) / max(sum(each * each for each in inward), 1e-9)
            torques = [a - share * b for a, b in zip(torques, inward, strict=True)]
        hold_back(arm, torques, margin, NEAR_END)
        return torques

    def _on_handle(
        self, arm: ArmState, frames: Frames, command: Command, share: float, torques: list[float]
    ) -> Command:
        """The wrench at the grip that a relaxed arm rests on it. The handle's walls still hold.

        The elbow's load reaches the wrist only along the forearm, and not past a straight elbow.
        """
        weight, lengths = self.weight, arm.segments
        upper, fore, hand = ([row[2] for row in frame] for frame in frames)
        at_wrist = weight.forearm / lengths.forearm
        at_elbow, bend = weight.upper_arm / lengths.upper_arm - at_wrist, dot(upper, fore)
        thrust = at_elbow * (fore[2] - bend * upper[2]) / max(1 - bend**2, 0.25)
        force = along((0.0, 0.0, at_wrist), thrust, fore)
        torque = cross(hand, between((0.0, 0.0, weight.hand), scaled(lengths.palm, force)))
        self.share = share = self._cap(share, hypot(*force), self._limits.weight_force)
        self._force, arm.carried = scaled(share, force), share * np.array(torques)
        return replace(
            command,
            force=along(command.force, share, force),
            torque=along(command.torque, share, torque),
        )


def _between(value: float, nothing: float, whole: float) -> float:
    return max(0.0, min(1.0, (value - nothing) / (whole - nothing)))
