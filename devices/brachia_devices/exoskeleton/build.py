"""The family of machines that the simulator can be, and each one's MJCF."""

from dataclasses import astuple, dataclass
from math import sqrt

import numpy as np

from brachia_resources import read_text

LINK_MASSES = {"link1": 3.5, "link3": 3.4, "link5": 2.3, "link7": 0.6}  # kg
# Each kind of joint's friction, and its motor and cable, as shares of the shoulder's.
SHARES = {"shoulder": (1.0, 1.0), "hinge": (0.7, 0.67), "wrist": (0.115, 0.067)}
KINDS = (*["shoulder"] * 3, "hinge", *["wrist"] * 3)
SEGMENTS = ("upper_arm", "forearm", "hand")
CABLE_DAMPING = 0.05  # of critical, for the motor swinging against its link
STRAP_LOSS = 0.007  # s: damping over stiffness
STRAP_RADIUS = 0.04  # m at which a strap resists turning


@dataclass(frozen=True)
class Build:
    mass: float  # times CADEN-7's
    friction: float  # N·m at each of the shoulder's motors
    lag: float  # s: the time constant of the motors' torque
    delay: float  # s from a command's arrival to its use
    motor: float  # kg·m² of a shoulder motor, seen from its joint
    cable: float  # N·m/rad at the shoulder
    strap: float  # N/m at each cuff

    @classmethod
    def numbered(cls, number: int) -> "Build":
        """0 is the middle of every range. Any other number draws from them."""
        low, high = np.array([astuple(LEAST), astuple(MOST)])
        shares = np.random.default_rng([number, 5]).random(len(low)) if number else 0.5
        return cls(*(low + shares * (high - low)).tolist())

    def mjcf(self) -> tuple[str, dict[str, object]]:
        """The machine, and all that it leaves open but for the arm's and the sensors' places."""
        values: dict[str, object] = {"lag": self.lag, **self._drives(), "straps": self._straps()}
        values |= {f"{link}_mass": self.mass * kg for link, kg in LINK_MASSES.items()}
        for kind, (friction, size) in SHARES.items():
            values[f"{kind}_friction"] = friction * self.friction
            values[f"{kind}_motor"] = size * self.motor
        return read_text("exoskeleton.xml"), values

    def _drives(self) -> dict[str, str]:
        parts = {"rotors": "", "cables": "", "motors": ""}
        for joint, kind in enumerate(KINDS, 1):
            size = SHARES[kind][1]
            damping = 2 * CABLE_DAMPING * size * sqrt(self.cable * self.motor)
            parts["rotors"] += (
                f'<body><joint name="m{joint}" class="{kind}"/>'
                '<inertial pos="0 0 0" mass="0.001" diaginertia="1e-8 1e-8 1e-8"/></body>'
            )
            parts["cables"] += (
                f'<fixed stiffness="{size * self.cable}" damping="{damping}">'
                f'<joint joint="m{joint}" coef="1"/><joint joint="q{joint}" coef="-1"/></fixed>'
            )
            parts["motors"] += f'<general class="motor" joint="m{joint}"/>'
        return parts

    def _straps(self) -> str:
        stiffnesses = [self.strap] * 3 + [self.strap * STRAP_RADIUS**2] * 3
        return "".join(
            f'<position site="{segment}_cuff" refsite="{segment}_sensor" '
            f'gear="{" ".join(map(str, gear))}" kp="{stiffness}" kv="{STRAP_LOSS * stiffness}"/>'
            for segment in SEGMENTS
            for gear, stiffness in zip(np.eye(6, dtype=int), stiffnesses, strict=True)
        )


LEAST = Build(mass=0.6, friction=0.3, lag=0.003, delay=0.001, motor=0.05, cable=400, strap=1500)
MOST = Build(mass=1.5, friction=1.5, lag=0.020, delay=0.008, motor=0.07, cable=1000, strap=5000)
