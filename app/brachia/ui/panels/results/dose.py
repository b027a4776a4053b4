"""How much therapy was done against the plan's goal, and how much it hurt."""

import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from brachia.records.sessions import Session
from brachia.records.subjects import Subject
from brachia.results import dose_text
from brachia.results.dose import Week, by_week, treated_sessions
from brachia.results.trends import day_text
from brachia.ui.colours import BLUE, ORANGE, VERMILION
from brachia.ui.panels.results.notice import Notice
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import card, column, hint, holder, named, row
from brachia.ui.widgets.plots import MARKED, Plot, pen
from brachia.ui.widgets.table import Table
from brachia.ui.widgets.worker import Worker

MOVEMENTS, PAIN = "Movements a week", "Pain (0–10)"
MOST_TICKS = 4


class DoseTab(QWidget):
    def __init__(self, presenter: Presenter, worker: Worker) -> None:
        super().__init__()
        self._store, self._worker = presenter.store, worker
        self._whose: Subject | None = None
        self.movements, self.pain = Plot(MOVEMENTS, "Week of"), Plot(PAIN, "Session")
        self.weeks = named(Table(dose_text.WEEK_HEADINGS, dose_text.week_cells), "Weeks")
        self.sessions = Table(dose_text.SESSION_HEADINGS, dose_text.session_cells)
        self.exercises = named(Table(dose_text.SUMMARY_HEADINGS), "The picked session’s exercises")
        self.sessions.picked.connect(self._show_exercises)
        self._how = hint()
        plots = card((self.movements, 1), (self.pain, 1), margin=8)
        tables = (self.weeks, named(self.sessions, "Sessions"), self.exercises)
        self._figures = holder(row((plots, 1), (card(*tables, self._how, margin=8), 2)))
        self._notice = Notice(self._figures)
        self.setLayout(column(self._figures, self._notice))

    def load(self, subject: Subject) -> None:
        if subject != self._whose:
            self._whose = subject
            self._notice.say("Counting movements", "If you cancel, open this tab again.")
        store, worker = self._store, self._worker
        worker.run(
            "Analysing", lambda: treated_sessions(store, subject, worker.progress), self._fill
        )

    def _fill(self, sessions: list[Session]) -> None:
        if not sessions:
            self._notice.say("This arm has had no session yet", "Start one in Game.")
            return
        weeks, simulated = by_week(sessions), any(each.simulated for each in sessions)
        self.weeks.fill(weeks[::-1])
        self.sessions.fill(sessions[::-1], lambda _: True)
        self._show_exercises()
        self._how.setText(f"{dose_text.uncounted_text(*sessions)} {dose_text.HOW_COUNTED}".lstrip())
        for plot, title in ((self.movements, MOVEMENTS), (self.pain, PAIN)):
            plot.area.clear()
            plot.simulated = simulated
            plot.title.setText(title + MARKED * simulated)
        self._draw_weeks(weeks)
        self._draw_pain([each for each in sessions if each.pain is not None])
        self._notice.withdraw()

    def _show_exercises(self) -> None:
        for session in self.sessions.chosen:
            self.exercises.fill(dose_text.exercise_rows(session))

    def _draw_weeks(self, weeks: list[Week]) -> None:
        plot, done = self.movements, [week.dose.movements for week in weeks]
        places = [(week.monday - weeks[0].monday).days // 7 for week in weeks]
        plot.area.addItem(pg.BarGraphItem(x=places, height=done, width=0.6, brush=BLUE, pen=None))
        goals = {
            x: w.goal.movements for x, w in zip(places, weeks, strict=True) if w.goal.movements
        }
        if goals:
            style = {"symbol": "d", "brush": ORANGE, "pen": None, "size": 12}
            plot.area.addItem(pg.ScatterPlotItem(list(goals), list(goals.values()), **style))
        plot.legend([("■", BLUE, "Done"), *[("◆", ORANGE, "Goal")] * bool(goals)])
        names = [day_text(week.monday, year=False) for week in weeks]
        _frame(plot, list(zip(places, names, strict=True)), 1.1 * max(1, *done, *goals.values()))

    def _draw_pain(self, rated: list[Session]) -> None:
        plot = self.pain
        plot.set_note("" if rated else "Pain has not been rated yet.")
        if rated:
            places, limit = list(range(len(rated))), rated[-1].plan.high_pain
            style = {"brush": BLUE, "pen": None, "size": 9}
            plot.area.addItem(pg.ScatterPlotItem(places, [each.pain for each in rated], **style))
            plot.area.addItem(pg.InfiniteLine(limit, 0, pen(VERMILION, 1), name="High"))
            plot.legend([("●", BLUE, "Rated"), ("╍╍", VERMILION, "High")])
            _frame(plot, list(enumerate(day_text(each.started, False) for each in rated)), 10.5)


def _frame(plot: Plot, names: list[tuple[int, str]], top: float) -> None:
    plot.categories = tuple(names)
    plot.bottom.setTicks([names[:: -(-len(names) // MOST_TICKS)]])
    plot.area.setXRange(-0.5, max(names[-1][0], 2) + 0.5)
    plot.area.setYRange(-0.03 * top, top, padding=0)
