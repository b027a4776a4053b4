"""What the formats have in common."""

import json
from abc import ABC, abstractmethod
from pathlib import Path

from brachia.export.catalogue import Catalogue, Row
from brachia.export.motion import Motion
from brachia.records.disk.tables import CSV, Dialect
from brachia.records.trials import Results, Trial
from brachia.results.trial_repeats import own_measures


class Layout(ABC):
    """Fills an empty folder, one trial at a time, so that memory holds only one."""

    methods_path, methods_dialect = "{}.csv", CSV  # for a table's name

    def __init__(self, folder: Path, catalogue: Catalogue) -> None:
        self.folder, self.catalogue = folder, catalogue
        self._subjects: set[int] = set()

    @abstractmethod
    def add(self, motion: Motion) -> None:
        """Write a trial's samples, or raise InputError before writing any."""

    def enter(self, trial: Trial, results: Results | None, problem: str) -> None:
        """List a trial. `results` is None if its samples could not be added."""
        if self.is_new_subject(trial):
            append_row(self.folder / "subjects.csv", self.catalogue.subject_row(trial))
        files = self.catalogue.stem(trial) if results else None
        row = self.catalogue.trial_row(trial, results, problem) | {"files": files}
        append_row(self.folder / "trials.csv", row | self.catalogue.design_row(trial, results))

    def add_methods(self, trial: Trial) -> None:
        """Its protocol, calibration and clinical scores, unless an earlier trial brought them."""
        for table, row in self.catalogue.new_methods(trial):
            append_row(self.folder / self.methods_path.format(table), row, self.methods_dialect)

    def add_repeats(self, trial: Trial, results: Results) -> None:
        """The exercise's own measures, a row for each value. One that is not known stays in SI."""
        path, known = self.folder / self.methods_path.format("measures"), own_measures(trial.task)
        for repeat in results.repeats:
            for key, value in repeat.values.items():
                scale, unit = (known[key].scale, known[key].unit) if key in known else (1, "SI")
                row: Row = {"trial": trial.id, "subject": trial.subject}
                row |= {"simulated": trial.simulated, "task": trial.task, "repeat": repeat.number}
                row |= {"measure": key, "value": scale * value, "unit": unit}
                append_row(path, row, self.methods_dialect)

    def notes(self) -> list[str]:
        """What the user should know of the finished export."""
        return []

    def is_new_subject(self, trial: Trial) -> bool:
        new = trial.subject_id not in self._subjects
        self._subjects.add(trial.subject_id)
        return new


def append_row(path: Path, row: Row, dialect: Dialect = CSV) -> None:
    dialect.append(path, [row.values()] if path.exists() else [row.keys(), row.values()])


def write_json(path: Path, content: object) -> None:
    """Strict JSON, which has null where Python would write NaN."""
    strict = json.loads(json.dumps(content), parse_constant=lambda name: None)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(strict, indent=2) + "\n", encoding="utf-8")
