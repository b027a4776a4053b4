"""Find devices, benches, controllers or exercises through entry points, ours and others' alike."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import entry_points
from typing import Any, Generic, TypeVar

from brachia.errors import BrachiaError

Item = TypeVar("Item")


@dataclass(frozen=True)
class Catalogue(Generic[Item]):
    plugins: dict[str, Item]
    failures: dict[str, str]  # why each of the others did not load
    kind: str
    error: type[BrachiaError]

    def __getitem__(self, name: str) -> Item:
        if name in self.failures:
            raise self.error(f"The {self.kind} {name} did not load: {self.failures[name]}")
        if name not in self.plugins:
            raise self.error(
                f"No {self.kind} is called {name!r}. Install it, or choose from: "
                f"{', '.join(n for n, p in self.plugins.items() if getattr(p, 'offered', True))}."
            )
        return self.plugins[name]


def discover(
    group: str, kind: str, wanted: str, fits: Callable[[Any], bool], error: type[BrachiaError]
) -> Catalogue[Any]:
    """In the order of their `rank`, where they have one, and then of their names."""
    found, failures = {}, {}
    entries = entry_points(group=group)
    for entry in sorted(entries, key=lambda e: (e.name, not e.module.startswith("brachia."))):
        mend = f"Update or uninstall {entry.dist.name if entry.dist else entry.module}."
        if entry.name in found:  # stored trials would be credited to the wrong one
            failures[f"{entry.name} ({entry.module})"] = f"Its name is taken. {mend}"
            continue
        try:
            item = entry.load()
        except (Exception, SystemExit) as failure:  # noqa: BLE001 (it is listed with its reason)
            failures[entry.name] = f"{type(failure).__name__}: {failure}. {mend}"
            continue
        if fits(item):
            found[entry.name] = item
        else:
            failures[entry.name] = f"{entry.value} is not a {wanted}. {mend}"
    ranked = sorted(found.items(), key=lambda named: getattr(named[1], "rank", 0))
    return Catalogue(dict(ranked), failures, kind, error)
