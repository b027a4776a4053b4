"""What a report is to cover. It is apart from the report, which is slow to import."""

from collections.abc import Iterable
from dataclasses import dataclass

from brachia.errors import InputError
from brachia.kinematics.body import Side
from brachia.records.store import Store
from brachia.records.subjects import Subject
from brachia.results.comparison import CALIBRATING
from brachia.results.progress import ALWAYS, Period


@dataclass(frozen=True)
class Scope:
    side: Side | None = None  # the treated arm, by default
    period: Period = ALWAYS
    exercises: tuple[str, ...] = ()  # to chart; by default the therapy, in brief


USUAL = Scope()


def recorded_exercises(store: Store, subject: Subject) -> list[str]:
    """By name, with the calibration's own last."""
    names = {trial.task for trial in store.trials(subject)}
    return sorted(names, key=lambda name: (name in CALIBRATING, name.casefold()))


def known_exercises(store: Store, subject: Subject, names: Iterable[str]) -> tuple[str, ...]:
    """As they are stored, once each. Case does not count."""
    recorded, found = recorded_exercises(store, subject), []
    for name in names:
        alike = [each for each in recorded if each.casefold() == name.strip().casefold()]
        if not alike:
            mend = f"Choose from: {', '.join(recorded)}." if recorded else "They have none yet."
            raise InputError(f"{subject.code} has no trial of {name!r}. {mend}")
        found += [name] if name in alike else alike
    return tuple(dict.fromkeys(found))
