"""What the formats have in common."""

import json
from abc import ABC, abstractmethod
from pathlib import Path

from brachia.export.catalogue import Catalogue, Row
from brachia.export.motion import Motion
from brachia.records.tables import CSV, Dialect
from brachia.records.trials import Trial


class Layout(ABC):
    """Fills an empty folder, one trial at a time, so that memory holds only one."""

    def __init__(self, folder: Path, catalogue: Catalogue) -> None:
        self.folder, self.catalogue = folder, catalogue
        self._subjects: set[int] = set()

    @abstractmethod
    def add(self, motion: Motion) -> None:
        """Write a trial's samples, or raise InputError before writing any."""

    def enter(self, trial: Trial, row: Row, added: bool) -> None:
        """List a trial, whether or not its samples could be added."""
        if self.is_new_subject(trial):
            append_row(self.folder / "subjects.csv", self.catalogue.subject_row(trial))
        files = self.catalogue.stem(trial) if added else None
        append_row(self.folder / "trials.csv", row | {"files": files})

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
