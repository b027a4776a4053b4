"""Whether the arm is getting better, and how that is known, on one page."""

import textwrap

from PySide6.QtWidgets import QWidget

from brachia.records.subjects import Subject
from brachia.results.overview import Overview, overview, with_volume
from brachia.results.report_scope import Scope
from brachia.results.summary import (
    HOW,
    change_rows,
    diagnosis_text,
    headline,
    range_rows,
    visits_text,
)
from brachia.results.trends import verdict
from brachia.ui.panels.results.change_tables import KEYS, ChangeTable, RangeTable
from brachia.ui.panels.results.notice import Notice
from brachia.ui.panels.results.reach_plots import ReachPlots
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import card, column, hint, holder, key, label, named, row
from brachia.ui.widgets.table import Table
from brachia.ui.widgets.worker import Worker

NONE_YET = "Enter scores in Subjects, measure ranges in Calibration, or play a game."
NO_RANGES = "No range of this arm is measured yet. Go to Calibration."
LONGEST_LINE = 150  # characters of the diagnosis


class OverviewTab(QWidget):
    def __init__(self, presenter: Presenter, worker: Worker) -> None:
        super().__init__()
        self._store, self._worker = presenter.store, worker
        self.shown: Overview | None = None
        self.headline, self._simulated = label(kind="title"), label("SIMULATED", "simulated")
        self._visits, self._diagnosis = label(kind="hint"), label(wrap=True)
        self.reaches = ReachPlots()
        self.changes = named(ChangeTable(), "Change in the chief measures")
        self.ranges, self._no_ranges = named(RangeTable(), "Active ranges"), hint(NO_RANGES)
        self._why = hint()
        self._why.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        for table in (self.changes, self.ranges):
            table.picked.connect(lambda table=table: self._explain(table))
        about = row((self._diagnosis, 1), self._visits)
        head = column(row(self.headline, self._simulated, None), about, spacing=2)
        keys = row(None, *(holder(key(*each)) for each in KEYS), spacing=14)
        tables = column((self.changes, 1), self.ranges, self._no_ranges, keys, self._why, spacing=4)
        body = row((card(self.reaches, margin=8), 3), (card(tables, margin=8), 5))
        self._figures = holder(column(head, (body, 1), spacing=6))
        self._notice = Notice(self._figures)
        self.setLayout(column(self._figures, self._notice))

    def load(self, subject: Subject) -> None:
        """The workspace is slow, so the rest is shown first."""
        store, worker = self._store, self._worker
        if self.shown is None or self.shown.subject != subject:
            self.shown = None
            self._notice.say("Working out the overview", "If you cancel, open this tab again.")

        def go_on(found: Overview) -> None:
            if not (self.shown and self.shown.volume):  # or its row would come and go
                self._fill(found)
            worker.run(
                "Measuring workspaces",
                lambda: with_volume(store, found, worker.progress),
                self._fill,
            )

        worker.run(
            "Analysing",
            lambda: overview(store, subject, Scope(subject.treated.side), worker.progress),
            go_on,
        )

    def _fill(self, found: Overview) -> None:
        changes, ranges = change_rows(found), range_rows(found)
        if not (changes or ranges):
            self.shown = found
            self._notice.say("Nothing is measured yet", NONE_YET)
            return
        if self.shown is None or self.shown.pictures is not found.pictures:
            self.reaches.draw(found.pictures)
        self.shown = found
        self.headline.setText(headline(found))
        self._simulated.setVisible(found.simulated)
        self._visits.setText(visits_text(found))
        self._diagnosis.setText(
            textwrap.shorten(diagnosis_text(found.subject), LONGEST_LINE, placeholder=" …")
        )
        self.changes.fill(changes)
        self.ranges.fill(ranges)
        self.ranges.setVisible(bool(ranges))
        self._no_ranges.setVisible(not ranges)
        self._why.setText(f"{HOW} Pick a row to see its source.")
        self._notice.withdraw()

    def _explain(self, table: Table) -> None:
        for picked in table.chosen:
            (self.ranges if table is self.changes else self.changes).clearSelection()
            self._why.setText(verdict(picked.series).sentence)
