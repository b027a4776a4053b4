"""A study's energies as arrays, and as Kim's Table 3."""

from dataclasses import dataclass, field
from math import isfinite
from typing import ClassVar

import numpy as np

from brachia.analysis import Comparison, Summary, study_table
from brachia.arrays import Array
from brachia.errors import InputError
from brachia.motion import Landmarks
from brachia.motion.text import FilePath
from brachia.records import Store
from brachia.records.studies import Attempt, Studies, Study
from brachia.station.replay import trial_landmarks
from brachia.station.results.trial_analysis import analysed

__all__ = ["StudyData", "load_study", "study_data"]


@dataclass(frozen=True, eq=False)
class StudyData:
    """The trials that count, from one bench, all real or all simulated.

    Arrays are (subjects, sets, 2, repetitions). On the third axis, 0 is without support.
    """

    name: str
    bench: str
    simulated: bool
    subjects: tuple[str, ...]  # codes
    sets: tuple[str, ...]
    energy: Array  # J; NaN where a trial is missing, excluded or unreadable
    trials: Array  # their numbers; 0 where missing or excluded
    _store: Store = field(repr=False)

    HEADINGS: ClassVar = (
        *("Target set", "Subjects", "Without support (J)", "With support (J)", "Saving (J)"),
        *("Improvement", "p"),
    )

    @property
    def table(self) -> list[Comparison]:
        """Each set and then "Overall", with the subject as the unit, and each one's means."""
        return study_table(
            (code, name, bool(supported), joules)
            for column, name in enumerate(self.sets)
            for row, code in enumerate(self.subjects)
            for supported in (0, 1)
            for joules in self.energy[row, column, supported].tolist()
        )

    def cells(self) -> list[list[str]]:
        """The table as text, under HEADINGS. Brackets hold 95 % intervals."""
        return [
            [
                *(row.name, str(row.saving.count)),
                *map(_interval, (row.without_support, row.with_support, row.saving)),
                _number(row.improvement, 1, " %"),
                "< 0.001" if row.p_value < 0.001 else _number(row.p_value, 3),
            ]
            for row in self.table
        ]

    def landmarks(self, trial: int) -> Landmarks:
        """The arm over the scored part of one of `trials`."""
        return trial_landmarks(self._store.recording(self._store.trial(int(trial))), True)


def study_data(store: Store, study: Study) -> list[StudyData]:
    """One for each bench, and apart for its simulator. New trials are analysed, which is slow."""
    sources: dict[tuple[str, bool], list[Attempt]] = {}
    for attempt in Studies(store).attempts(study):
        if attempt.counts:
            sources.setdefault((attempt.trial.bench, attempt.trial.simulated), []).append(attempt)
    return [_gathered(store, study, attempts) for attempts in sources.values()]


def load_study(
    name: str,
    folder: FilePath | None = None,
    *,
    simulated: bool | None = None,
    bench: str | None = None,
) -> StudyData:
    """From the usual data folder by default. Say `simulated` or `bench` if it has several."""
    store = Store(folder)
    every = study_data(store, Studies(store).named(name))
    if not every:
        raise InputError(f"{name} has no trial that counts yet. Record some first.")
    chosen = [
        each
        for each in every
        if simulated in (None, each.simulated) and bench in (None, each.bench)
    ]
    if len(chosen) != 1:
        choices = "; ".join(f"bench={each.bench!r}, simulated={each.simulated}" for each in every)
        raise InputError(f"Trials of different kinds are never pooled. Choose one of: {choices}.")
    return chosen[0]


def _gathered(store: Store, study: Study, attempts: list[Attempt]) -> StudyData:
    sets, first = study.protocol.sets, attempts[0].trial
    codes = tuple(sorted({attempt.trial.subject for attempt in attempts}))
    shape = len(codes), len(sets), 2, study.protocol.repetitions
    energy, numbers = np.full(shape, np.nan), np.zeros(shape, int)
    for attempt in attempts:
        trial, slot = analysed(store, attempt.trial), attempt.slot
        row, column = codes.index(trial.subject), sets.index(slot.exercise)
        cell = row, column, int(slot.supported), slot.repetition
        numbers[cell] = trial.id
        # A damaged file gives the energy of only a part of the trial.
        if trial.energy is not None and trial.results and not trial.results.problem:
            energy[cell] = trial.energy
    return StudyData(study.name, first.bench, first.simulated, codes, sets, energy, numbers, store)


def _interval(summary: Summary) -> str:
    ends = f" [{_number(summary.low, 2)}, {_number(summary.high, 2)}]" if summary.count > 1 else ""
    return _number(summary.mean, 2) + ends


def _number(value: float, decimals: int, unit: str = "") -> str:
    return f"{value:z.{decimals}f}{unit}".replace("-", "−") if isfinite(value) else "–"
