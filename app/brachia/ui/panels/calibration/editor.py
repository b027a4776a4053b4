"""The calibration being made, with every earlier step kept for Undo."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from brachia.calibration import Calibration
from brachia.calibration.draft import Draft
from brachia.kinematics import Segments
from brachia.records.changes.lengths import corrected
from brachia.records.drafts import keep_draft, kept_draft
from brachia.ui.presenter import Presenter
from brachia.ui.widgets.worker import Worker

RESTORED = "This is where the last calibration was left. Undo drops it."


class Editor(QObject):
    """Unsaved steps are kept for each subject and arm, so choosing another loses nothing.

    The latest of them is on disk too, so neither does closing the window.
    """

    changed = Signal()

    def __init__(self, presenter: Presenter, parent: QObject) -> None:
        super().__init__(parent)
        self._workstation, self.worker = presenter.workstation, Worker(presenter.complain)
        self._unsaved: dict[object, list[Draft]] = {}
        self._in_use: dict[object, Calibration] = {}
        self._steps: list[Draft] = []
        self._lengths: dict[object, Segments] = {}  # in use when each arm was last in the chair
        self.changed.connect(presenter.guarded(self._keep))
        presenter.subject_changed.connect(self._follow_subject)
        self._follow_subject()

    @property
    def draft(self) -> Draft:
        return self._steps[-1]

    @property
    def calibration(self) -> Calibration:
        return self.draft.calibration

    @property
    def whose(self) -> object:
        """The subject and the arm."""
        subject = self._workstation.subject
        return subject and (subject.id, subject.side)

    @property
    def can_undo(self) -> bool:
        return len(self._steps) > 1

    @property
    def unsaved(self) -> bool:
        saved = self._workstation.saved
        return saved is None or self.calibration != saved.calibration

    def push(self, draft: Draft) -> None:
        self._steps.append(draft)
        self.changed.emit()

    def work(self, text: str, step: Callable[[Draft], Draft]) -> None:
        """A long step. The panel is disabled meanwhile, so nothing else can change the draft."""
        draft, steps = self.draft, self._steps

        def done(result: Draft) -> None:
            steps.append(result)
            self.changed.emit()

        self.worker.run(text, lambda: step(draft), done)

    def keep_movement(self, draft: Draft) -> None:
        """At once. Only its coverage takes long, and cancelling that loses nothing else."""
        self.push(draft)
        steps = self._steps

        def done(covered: Draft) -> None:
            if steps and steps[-1] is draft:
                steps[-1] = covered
                self.changed.emit()

        self.worker.run("Checking coverage", draft.with_coverage, done)

    def undo(self) -> None:
        if self.can_undo:
            self._steps.pop()
            self.changed.emit()

    def _follow_subject(self) -> None:
        subject, whose = self._workstation.subject, self.whose
        self._steps = self._unsaved.setdefault(whose, [])
        self._follow_lengths(whose)
        before, self._in_use[whose] = self._in_use.get(whose), self._workstation.calibration
        if self.can_undo and self.unsaved and self.calibration == before:
            self._steps.clear()  # what they led to was saved, and has now been withdrawn
        if not self.can_undo:
            self._steps[:] = [Draft(self._workstation.calibration)]
            if subject and (kept := kept_draft(self._workstation.store, subject)):
                self._steps.append(Draft(kept, note=RESTORED))
        self.changed.emit()

    def _follow_lengths(self, whose: object) -> None:
        """Or saving an earlier step would bring back a length that was corrected in Subjects."""
        new = self._workstation.calibration.segments
        old, self._lengths[whose] = self._lengths.get(whose, new), new
        if self._steps and self.calibration.segments != new:
            self._steps[:] = [
                replace(s, calibration=corrected(s.calibration, old, new)) for s in self._steps
            ]

    def _keep(self) -> None:
        if subject := self._workstation.subject:
            begun = self.can_undo and self.unsaved
            keep_draft(self._workstation.store, subject, self.calibration if begun else None)
