"""Joint ranges and lengths: swept with a device, typed, or taken from a recording."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from brachia.kinematics.clinical import GIRDLE
from brachia.ui.importing.source_button import Source, SourceButton
from brachia.ui.panels.calibration.editor import Editor
from brachia.ui.panels.calibration.guided import GuidedPass
from brachia.ui.panels.calibration.range_table import RangeTable
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, card, choice, hint, label, named, row

EFFORTS = {"active": "Active range (alone)", "passive": "Passive range (helped)"}
UNCOVERED = "Sweep the joints, or use a recording, to see how much of the movement this covers."


class Ranges(QWidget):
    def __init__(self, presenter: Presenter, editor: Editor) -> None:
        super().__init__()
        self._workstation, self._editor = presenter.workstation, editor
        self.effort = named(choice(EFFORTS), "Measuring")
        self.table = RangeTable(presenter, editor)
        self.guided = GuidedPass(presenter, editor, self.effort)
        self.table.joint_picked.connect(self.guided.pick)
        self.guided.advanced.connect(lambda joint: self.table.joints.button(joint).setChecked(True))
        self.table.joints.button(GIRDLE).setChecked(True)
        self.recorded = SourceButton(
            "From a recording", presenter, editor.worker, self._take_ranges
        )
        self.measured = SourceButton(
            "From a recording", presenter, editor.worker, self._take_lengths
        )
        self.own_lengths = button("Use the subject's", self._use_own_lengths)
        self.coverage, self._lengths = hint(), hint()
        listing = card(
            row(label("Measuring", "heading"), (self.effort, 1), self.recorded),
            self.table,
            self.coverage,
            None,
            row(label("Lengths", "heading"), None, self.own_lengths, self.measured),
            self._lengths,
            width=590,
        )
        self.setLayout(row(listing, (card(self.guided), 1), spacing=12))
        editor.changed.connect(self._refresh)
        self._refresh()

    def _take_ranges(self, sources: list[Source]) -> None:
        effort, recordings = self.effort.value, [source.landmarks for source in sources]
        simulated = any(source.simulated for source in sources)
        self._editor.work(
            "Finding the ranges",
            lambda draft: draft.with_recorded_ranges(effort, recordings, simulated),
        )

    def _take_lengths(self, sources: list[Source]) -> None:
        recordings = [source.landmarks for source in sources]
        self._editor.work("Measuring", lambda draft: draft.with_recorded_lengths(recordings))

    def _use_own_lengths(self) -> None:
        draft, segments = self._editor.draft, self._workstation.chosen_subject().segments
        changed = replace(draft.calibration, segments=segments)
        self._editor.push(draft.changed(changed, "Lengths are now those entered in Subjects."))

    def _refresh(self) -> None:
        calibration, subject = self._editor.calibration, self._workstation.subject
        self._lengths.setText(f"{calibration.segments}.".capitalize())
        self.own_lengths.setVisible(
            subject is not None and subject.segments != calibration.segments
        )
        covered = calibration.coverage
        self.coverage.setText(
            f"This model covers {100 * covered.postures:.0f} % of the recorded postures, and "
            f"{100 * covered.positions:.0f} % of the places that the hand went."
            if covered
            else UNCOVERED
        )
