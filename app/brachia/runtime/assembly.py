"""From the operator's choice of devices to a control loop, and to their simulators."""

import logging
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any, Concatenate, ParamSpec, Protocol

from brachia.benches.bench import Bench, benches
from brachia.calibration import Calibration
from brachia.controllers.help import controllers
from brachia.errors import DeviceError
from brachia.exercises.exercise import exercises
from brachia.plugins.catalogue import installed
from brachia.plugins.link import Link
from brachia.plugins.roles import FIELDS, Role
from brachia.plugins.simulation import Cursor, Stage, Wearer
from brachia.runtime.loop import ControlLoop
from brachia.runtime.running_simulators import Announcement
from brachia.runtime.snapshot import Snapshot
from brachia.runtime.warm_up import warm_up
from brachia.signals.cues import Cue, Supported
from brachia.signals.limits import SafetyLimits
from brachia.signals.settings import DeviceSettings, checked

PARTS = {
    Role.JOINTS: "Joint angles",
    Role.CUFFS: "Cuff sensors",
    Role.JOINT_MOTORS: "Motors",
    Role.HAND_POSE: "Robot",
    Role.HAND_WRENCH: "Force sensor",
    Role.ACCELERATION: "Upper arm",
    Role.HANDLE_MOTORS: "Motors",
    Role.BODY_POINTS: "Connection",
}
Arguments = ParamSpec("Arguments")
Settings = Mapping[str, DeviceSettings]  # by plugin

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class BenchChoice:
    """What the operator chose: plain values, so that it can be stored."""

    devices: dict[str, dict[str, Any]] = field(default_factory=lambda: {"exoskeleton": {}})
    simulated: bool = True

    def settings(self) -> Settings:
        plugins = installed()
        return {name: checked(plugins[name].settings, each) for name, each in self.devices.items()}

    def window_devices(self) -> list[str]:
        """The real pointers that have no port of their own, and so are the window's."""
        return [
            name
            for name, values in self.devices.items()
            if Role.POINTER in installed()[name].roles
            and not (self.simulated or values.get("port"))
        ]

    def bench(self) -> type[Bench]:
        roles = {role for name in self.devices for role in installed()[name].roles}
        known = benches().plugins.values()
        if fitting := [bench for bench in known if bench.roles <= roles]:
            return max(fitting, key=lambda bench: len(bench.roles))
        nearest = min(known, key=lambda bench: len(bench.roles - roles) / len(bench.roles))
        raise DeviceError(
            f"These devices make no bench. For '{nearest.title}', add one that gives: "
            f"{', '.join(sorted(nearest.roles - roles))}."
        )


@dataclass(frozen=True)
class BenchPlan:
    choice: BenchChoice
    calibration: Calibration  # to watch with, until the loop is configured
    limits: SafetyLimits = field(default_factory=SafetyLimits)
    wearer: Wearer = field(default_factory=Wearer)
    publish: bool = False  # events and the arm's state, over LSL
    ports: dict[str, int] = field(default_factory=dict)  # by plugin, where the window is the device

    def settings(self) -> Settings:
        """For real devices."""
        return {
            name: each.model_copy(update={"port": self.ports[name]}) if name in self.ports else each
            for name, each in self.choice.settings().items()
        }


class Runtime(Protocol):
    def order(
        self,
        method: Callable[Concatenate[ControlLoop, Arguments], None],
        /,
        *arguments: Arguments.args,
        **never: Arguments.kwargs,
    ) -> None:
        """Have the loop call one of its methods, between two cycles."""

    def poll(self, wait: float = 0.0) -> Snapshot | None:
        """The next snapshot, if one comes in time. Raises DeviceError once the loop is gone."""

    def close(self, reason: str) -> Snapshot | None:
        """Stop the devices, close any recording, and give the last snapshot."""


def alternatives(bench: type[Bench]) -> dict[str, list[str]]:
    """The parts of a bench, and the installed plugins that could be each."""
    parts: dict[str, list[str]] = {}
    for role in (role for role in Role if role in bench.roles):
        names = [name for name, plugin in installed().plugins.items() if role in plugin.roles]
        if names not in parts.values():
            parts[PARTS.get(role, role.replace("_", " ").capitalize())] = names
    return parts


class _AnnouncedStage(Stage):
    announcement: Announcement | None = None

    def close(self) -> None:
        try:
            super().close()
        finally:
            if self.announcement:
                self.announcement.withdraw()


def build_stage(plan: BenchPlan, patience: float = 0.0) -> Stage:
    stage, settings = _AnnouncedStage(plan.wearer, patience), plan.choice.settings()
    with ExitStack() as undo:
        undo.callback(stage.close)
        for name in sorted(settings, key=lambda name: installed()[name].roles <= FIELDS.keys()):
            stage.simulators[name] = installed()[name].simulator(stage, settings[name])
        try:
            stage.announcement = Announcement(stage_settings(stage))
        except OSError as error:  # this Brachia still knows them for what they are
            log.warning("Another Brachia could take these simulators for real devices: %s", error)
        undo.pop_all()
    return stage


def stage_settings(stage: Stage) -> Settings:
    return {name: simulator.settings for name, simulator in stage.simulators.items()}


def build_loop(
    plan: BenchPlan, settings: Settings, show: Callable[[Cue | Cursor | Supported], None]
) -> ControlLoop:
    warm_up()  # now, and not in the middle of a cycle
    controllers(), exercises()
    links = []
    with ExitStack() as undo:
        for name, each in settings.items():
            plugin = installed()[name]
            links.append(Link(plugin.title, plugin.roles, plugin.driver(each)))
            undo.callback(links[-1].driver.close)
        loop = ControlLoop(plan.choice.bench()(links), plan.limits, plan.calibration, show)
        if plan.publish:
            loop.execute(ControlLoop.publish, plan.choice.simulated)
        undo.pop_all()
    return loop
