"""A bench on which a mouse, a pen or a finger is the hand."""

from collections.abc import Sequence

from brachia.benches.bench import Bench
from brachia.phrases import tr
from brachia.plugins.driver import Sample
from brachia.plugins.pointer_feed import Tool
from brachia.plugins.roles import Role
from brachia.signals.arm_state import ArmState
from brachia.signals.capabilities import Capability
from brachia.signals.surface import on_surface


class PointerBench(Bench):
    title = "Pointer"
    roles = frozenset({Role.POINTER})
    capabilities = frozenset({Capability.PLANE, Capability.FOLLOW, Capability.BACKDRIVE})
    invitation = "Use a mouse, pen or touch screen"
    when_lost = tr("Point at the game, or keep a finger on it")

    def update(self, now: float, samples: Sequence[Sample], arm: ArmState) -> None:
        for sample in samples:
            right, up, tool, _ = sample.values
            if tool == Tool.NONE:
                arm.lose()
            else:
                arm.move_hand(sample.device_time, on_surface(right, up))
