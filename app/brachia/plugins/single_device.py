"""One plugin's simulator on a stage of its own."""

from math import cos, sin

import numpy as np

from brachia.arrays import Array
from brachia.plugins.plugin import Plugin
from brachia.plugins.roles import FIELDS
from brachia.plugins.simulation import Simulator, Stage
from brachia.signals.cues import Cue
from brachia.signals.settings import DeviceSettings

PUSH = (4.0, 4.0, 4.0, 0.2, 0.2, 0.2)  # N and N·m, the most on the handle


def stand_alone(stage: Stage, plugin: Plugin, settings: DeviceSettings) -> Simulator:
    """Put the simulator on an empty stage. A mere sensor is given someone to observe."""
    if plugin.roles <= FIELDS.keys():
        stage.simulators["person"] = stage.person = _SwingingArm(stage)
    stage.simulators["device"] = plugin.simulator(stage, settings)
    return stage.simulators["device"]


class _SwingingArm(Simulator):
    """A straight arm that swings forwards and outwards for ever, and leans on the handle."""

    def __init__(self, stage: Stage) -> None:
        self._stage, self.settings = stage, DeviceSettings()

    def act(self, cue: Cue) -> None:
        """It heeds none."""

    def step(self, now: float) -> None:
        self._stage.handle_wrench = [most * sin((1 + i / 5) * now) for i, most in enumerate(PUSH)]

    def segment(self, name: str) -> Array:
        now, wearer = self._stage.now, self._stage.wearer
        forward = 0.5 * (1 - cos(2 * now))
        outward = 0.3 * (1 - cos(1.3 * now)) * (1 if wearer.side == "right" else -1)
        c1, s1, c2, s2 = cos(forward), sin(forward), cos(outward), sin(outward)
        rotation = np.array([[c2, 0, -s2], [-s1 * s2, c1, -s1 * c2], [c1 * s2, s1, c1 * c2]])
        upper, fore = wearer.segments.upper_arm, wearer.segments.forearm
        down = {"upper_arm": 0.0, "forearm": upper, "hand": upper + fore}[name]
        return np.column_stack([rotation, -down * rotation[:, 2]])

    def close(self) -> None:
        """It holds nothing."""
