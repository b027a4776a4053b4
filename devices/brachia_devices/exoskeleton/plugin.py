"""What the entry point names."""

from brachia.control import Plugin, Role, Simulator, Stage
from brachia_devices.exoskeleton.driver import ExoskeletonDriver
from brachia_devices.exoskeleton.settings import Settings


def simulator(stage: Stage, settings: Settings) -> Simulator:
    from brachia_devices.exoskeleton.simulator import ExoskeletonSimulator  # loads MuJoCo

    return ExoskeletonSimulator(stage, settings)


PLUGIN = Plugin(
    "Exoskeleton",
    frozenset({Role.JOINTS, Role.CUFFS, Role.JOINT_MOTORS}),
    Settings,
    ExoskeletonDriver,
    simulator,
)
