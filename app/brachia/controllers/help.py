"""The installed controllers, and a trial's choice of them with their settings."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from brachia.controllers.controller import Controller, ControllerContext
from brachia.controllers.weight_support import WeightSupport
from brachia.errors import InputError
from brachia.signals.capabilities import Capability, has_motors, shortfall
from brachia.signals.catalogue import Catalogue, discover
from brachia.signals.limits import SafetyLimits
from brachia.signals.settings import Settings, checked

TRANSPARENT, SWIVEL = "transparent", "swivel support"  # the two conditions of Kim's study
AND = " + "


@cache
def controllers() -> Catalogue[type[Controller]]:
    return discover(
        "brachia.controllers",
        "controller",
        "subclass of brachia.control.Controller",
        lambda item: isinstance(item, type) and issubclass(item, Controller),
        InputError,
    )


def offered() -> dict[str, type[Controller]]:
    """Those that can be chosen as help."""
    return {name: kind for name, kind in controllers().plugins.items() if kind.offered}


def title_of(mode: str) -> str:
    """For a stored mode, whether or not its controllers are still installed."""
    kinds = controllers().plugins
    return AND.join(
        (name in kinds and kinds[name].title) or name[:1].upper() + name[1:]
        for name in mode.split(AND)
    )


@dataclass(frozen=True)
class Help:
    """Plain values. Each controller takes those of the `options` that are its own settings."""

    names: tuple[str, ...] = (TRANSPARENT,)
    options: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, names: "str | Sequence[str] | Help", **options: Any) -> "Help":
        """From a name, several, or a stored mode."""
        if isinstance(names, Help):
            return cls(names.names, {**names.options, **options})
        listed = names.split(AND) if isinstance(names, str) else names
        if not (isinstance(listed, list | tuple) and listed and {*map(type, listed)} == {str}):
            raise InputError(f"Give a controller's name, or a list of names, not {names!r}.")
        return cls(tuple(sorted(set(listed) - {TRANSPARENT})) or (TRANSPARENT,), options)

    @property
    def mode(self) -> str:
        """As trials store it."""
        return AND.join(self.names)

    @property
    def kinds(self) -> list[type[Controller]]:
        return [controllers()[name] for name in self.names]

    @property
    def passive(self) -> bool:
        return any(kind.passive for kind in self.kinds)

    @property
    def predicts(self) -> bool:
        """Whether it uses a swivel predictor. A controller that is not installed uses none."""
        kinds = map(controllers().plugins.get, self.names)
        return any(kind and kind.needs_swivel_model for kind in kinds)

    @property
    def speed(self) -> float | None:
        """At which the robot leads the hand, in m/s; None if it never does."""
        leading = (self._settings(kind) for kind in self.kinds if kind.leads)
        return next((float(each.model_dump()["speed"]) for each in leading), None)

    @property
    def support(self) -> float:
        """The share of the arm's weight that the robot carries."""
        carrying = (self._settings(kind) for kind in self.kinds if kind is WeightSupport)
        return next((each.model_dump()["weight_support"] / 100 for each in carrying), 0.0)

    def needs_power(self, capabilities: Set[Capability]) -> bool:
        stands = has_motors(capabilities) and Capability.BACKDRIVE not in capabilities
        return stands or any(kind.needs_power for kind in self.kinds)

    def check(self, limits: SafetyLimits) -> None:
        """Raises InputError for what no bench could run within these limits."""
        kinds, others = self.kinds, controllers().plugins.values()
        if len(leading := [n for n, kind in zip(self.names, kinds, strict=True) if kind.leads]) > 1:
            raise InputError(f"Both {' and '.join(leading)} lead the hand. Choose one of them.")
        known = {name for kind in others for name in kind.settings_class.model_fields}
        if unknown := sorted(self.options.keys() - known):
            raise InputError(
                f"No controller has a setting {unknown[0]!r}. "
                f"Choose from: {', '.join(sorted(known))}."
            )
        self.settings()
        if (speed := self.speed) is not None:
            limits.check_speed(speed)

    def refusal(self, capabilities: Set[Capability], predicts: bool) -> str:
        """Why this bench cannot give it; empty if it can. `predicts`: there is a swivel model."""
        for name, kind in zip(self.names, self.kinds, strict=True):
            if lacking := shortfall(kind.needs, capabilities):
                fitting = (n for n, k in offered().items() if k.needs <= capabilities)
                return (
                    f"This bench cannot {lacking}, which “{name}” needs. "
                    f"Choose from: {', '.join(fitting)}."
                )
            if kind.needs_swivel_model and not predicts:
                return f"{title_of(name)} needs a swivel model. Fit one in Calibration."
        return ""

    def settings(self) -> dict[str, Any]:
        """Every setting of these controllers, defaults included, as plain values."""
        dumps = (self._settings(kind).model_dump(mode="json") for kind in self.kinds)
        return {name: value for dump in dumps for name, value in dump.items()}

    def make(self, context: ControllerContext) -> dict[str, Controller]:
        kinds = zip(self.names, self.kinds, strict=True)
        return {name: kind(self._settings(kind), context) for name, kind in kinds}

    def _settings(self, kind: type[Controller]) -> Settings:
        model = kind.settings_class
        own = {name: value for name, value in self.options.items() if name in model.model_fields}
        return checked(model, own, by_name=True)
