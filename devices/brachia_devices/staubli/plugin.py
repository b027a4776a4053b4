"""What the entry point names."""

from brachia.control import Plugin, Role, Simulator, Stage
from brachia_devices.staubli.driver import StaubliDriver
from brachia_devices.staubli.settings import Settings


def simulator(stage: Stage, settings: Settings) -> Simulator:
    from brachia_devices.staubli.simulator import StaubliSimulator  # loads MuJoCo

    return StaubliSimulator(stage, settings)


PLUGIN = Plugin(
    "Stäubli robot",
    frozenset({Role.HAND_POSE, Role.HANDLE_MOTORS}),
    Settings,
    StaubliDriver,
    simulator,
)
