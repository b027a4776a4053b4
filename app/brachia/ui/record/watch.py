"""Say when something in the seated patient's record has begun to look wrong."""

from functools import partial

from PySide6.QtCore import QObject

from brachia.records.changes.queries import Query, queries
from brachia.ui.presenter import Presenter

WHERE = "See History in Subjects."


class RecordWatch(QObject):
    """Each query is told once while the patient stays in the chair."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__(presenter)
        self._presenter = presenter
        self._told: set[tuple[str, int]] = set()
        presenter.subject_changed.connect(lambda: self._look(copies=True))
        # A copy that has just been imported was asked for.
        presenter.trials_changed.connect(lambda: self._look(copies=False))

    def _look(self, copies: bool) -> None:
        if subject := self._presenter.workstation.subject:
            read = partial(queries, self._presenter.store, subject)
            self._presenter.fetch(self, read, partial(self._tell, copies))

    def _tell(self, copies: bool, found: list[Query]) -> None:
        asked = {(query.kind, query.numbers[0]): query for query in found}
        fresh = (query for key, query in asked.items() if key not in self._told)
        if query := next((each for each in fresh if copies or each.days), None):
            self._presenter.complain(f"{query.text} {WHERE}")
        self._told = set(asked)
