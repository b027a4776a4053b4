"""Why a trial cannot start. The workstation asks first, and the loop again. Empty means that it can."""

from collections.abc import Collection

from brachia.controllers.guidance import Mode
from brachia.safety.supervisor import State


def needs_power(mode: Mode, backdrivable: bool) -> bool:
    return mode is not Mode.TRANSPARENT or not backdrivable


def mode_refusal(mode: Mode, offered: Collection[Mode], predicts: bool) -> str:
    """`predicts` is whether there is a swivel model."""
    if mode is Mode.SWIVEL and mode not in offered:
        return "This bench cannot turn the elbow. Choose another kind of help."
    if mode not in offered:
        return f"This bench has no mode '{mode}'. Choose from: {', '.join(offered)}."
    if mode is Mode.SWIVEL and not predicts:
        return "Swivel support needs a swivel model. Fit one in Calibration."
    return ""


def state_refusal(state: State, mode: Mode, backdrivable: bool) -> str:
    if state is State.STOPPED:
        return "The robot is stopped. Mend the cause, then press Reset."
    if state is State.CONNECTING:
        return "The devices are not sending data yet. See the Devices panel."
    if state is State.ENABLED or not needs_power(mode, backdrivable):
        return ""
    if backdrivable:
        return "This kind of help needs power. Press Enable first."
    return "Without power this robot holds the hand still. Press Enable first."
