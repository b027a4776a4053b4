"""From a recording's setup, the settings that change its figures."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from brachia.controllers.help import TRANSPARENT, Help, controllers
from brachia.exercises.exercise import exercises
from brachia.plugins.catalogue import installed
from brachia.plugins.roles import Role
from brachia.records import Recording
from brachia.records.trials import IMPORTED, Leading, TrialSettings
from brachia.results.samples.pointer_path import main_tool
from brachia.results.samples.replay import arm_stream, scored
from brachia.signals.limits import SafetyLimits
from brachia.signals.settings import Settings

# Limits that cap the help, and those that cap a handle's following. The others only stop a trial.
HELP_LIMITS = (
    *("help_force", "help_force_rate", "support", "support_rate"),
    *("joint_torque", "joint_torque_rate", "weight_torque", "weight_force", "weight_ramp"),
)
HANDLE_LIMITS = ("handle_speed", "handle_spin", "acceleration")
# A device's settings that change how it feels. Addresses and sensors' calibrations do not.
FEEL = ("model", "server", "profile", "build", "felt_mass", "felt_damping", "joint_speed")


def leading(mode: str) -> Leading | None:
    """Whether this help moves the hand. None if a controller is not installed, to be asked."""
    help = Help.of(mode or TRANSPARENT)
    if mode == IMPORTED:
        return "never"
    if not set(help.names) <= controllers().plugins.keys():
        return None
    if help.passive:
        return "always"
    return "as needed" if any(kind.leads for kind in help.kinds) else "never"


def trial_settings(recording: Recording) -> TrialSettings:
    setup = recording.setup
    mode, limits = setup.get("mode") or TRANSPARENT, setup.get("safety", {})
    leads = setup.get("leading") or leading(mode)
    older = {"speed": setup["speed"]} if leads != "never" and "speed" in setup else {}
    help = _texts(setup.get("options", older))
    if mode != TRANSPARENT:
        help |= _unusual(limits, SafetyLimits, HELP_LIMITS, "limit on ")
    if Help.of(mode).predicts:
        help |= _texts({"predictor": setup.get("predictor", "")})

    exercise, chosen = exercises().plugins.get(setup.get("task", "")), setup.get("settings") or {}
    own = _unusual(chosen, exercise.settings_class if exercise else Settings, chosen)
    if distance := setup.get("fixed_distance"):
        own |= _texts({"fixed_distance": distance})
    if tempo := setup.get("coaching", {}).get("tempo"):
        own["rhythm"] = f"{tempo} beats a minute"
    bench: dict[str, str] = {}
    for name, values in setup.get("devices", {}).items():
        plugin = installed().plugins.get(name)
        bench |= _unusual(values, plugin.settings if plugin else Settings, FEEL)
    if Role.HAND_WRENCH in recording.streams:
        bench |= _unusual(limits, SafetyLimits, HANDLE_LIMITS, "limit on ")
    if Role.POINTER in recording.streams:  # a mouse has a gain of its own, and a finger has none
        arm = arm_stream(recording)
        bench["tool"] = main_tool(recording.streams[Role.POINTER], arm.time[scored(arm)])
    millimetres = round(1000 * radius) if (radius := ball_radius(recording)) else None
    return TrialSettings(leads, help, own, bench, setup.get("predictor", ""), millimetres)


def ball_radius(recording: Recording) -> float | None:
    """In metres, if the exercise had balls to reach."""
    targets = recording.setup.get("targets")
    radius = targets.get("radius") if isinstance(targets, dict) else None
    return float(radius) if isinstance(radius, int | float) and radius > 0 else None


def _unusual(
    values: Mapping[str, Any], model: type[Settings], names: Iterable[str], prefix: str = ""
) -> dict[str, str]:
    """Only what is not the default, so that a recording from before a setting existed agrees."""
    usual = {name: _text(field.default) for name, field in model.model_fields.items()}
    given = (name for name in names if name in values)
    return _texts({prefix + n: values[n] for n in given if _text(values[n]) != usual.get(n)})


def _texts(values: Mapping[str, Any]) -> dict[str, str]:
    return {name.replace("_", " "): _text(value) for name, value in values.items()}


def _text(value: Any) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:.9g}"
    return value if isinstance(value, str) else json.dumps(value, sort_keys=True, default=str)
