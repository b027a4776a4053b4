"""Each machine's tuning of force feedback, kept among the stored settings."""

import json
from dataclasses import asdict, dataclass
from hashlib import sha256

from brachia.controllers.force_feedback import ForceFeedback, Tuning
from brachia.controllers.help import Help
from brachia.estimation.machine import MachineFit
from brachia.records.store import Store
from brachia.runtime.assembly import BenchChoice
from brachia.signals.settings import checked


@dataclass(frozen=True)
class Tuned:
    fit: MachineFit
    tuning: Tuning
    day: str  # ISO


def machine_key(choice: BenchChoice, simulated: bool) -> str:
    """Other device settings make another machine, and a simulator is never the real one."""
    devices = {
        name: each.model_dump(mode="json", exclude_defaults=True)
        for name, each in choice.settings().items()
    }
    digest = sha256(json.dumps(devices, sort_keys=True).encode()).hexdigest()[:16]
    return f"tuning/{'simulated' if simulated else 'real'}/{digest}"


def stored_tuning(store: Store, key: str) -> Tuned | None:
    if not (kept := store.setting(key)):
        return None
    lag = kept["fit"].pop("lag")
    fit = MachineFit(**{name: tuple(each) for name, each in kept["fit"].items()}, lag=lag)
    return Tuned(fit, checked(Tuning, kept["tuning"]), kept["day"])


def store_tuning(store: Store, key: str, tuned: Tuned | None) -> None:
    """None forgets it."""
    store.save_setting(key, tuned and asdict(tuned) | {"tuning": tuned.tuning.model_dump()})


def with_tuning(help: Help, store: Store, choice: BenchChoice, simulated: bool) -> Help:
    """Force feedback gets this machine's own, never one that came with a plan or a study."""
    if ForceFeedback not in help.kinds:
        return help
    tuned = stored_tuning(store, machine_key(choice, simulated))
    return Help.of(help, tuning=tuned and tuned.tuning.model_dump(mode="json"))
