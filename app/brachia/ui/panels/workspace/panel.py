"""What this arm can reach, what is lost, and which limit is worth treating."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from brachia.records.trials import Trial
from brachia.results.workspace_answer import Cut
from brachia.results.workspace_question import Case, Question, comparisons, subject_cases
from brachia.ui.panels.workspace.crank_tab import CrankTab
from brachia.ui.panels.workspace.explorer import Explorer
from brachia.ui.panels.workspace.figures_tab import FiguresTab
from brachia.ui.panels.workspace.gains_tab import GainsTab
from brachia.ui.panels.workspace.limits_tab import LimitsTab
from brachia.ui.panels.workspace.reach_tab import ReachTab
from brachia.ui.panels.workspace.save_bar import SaveBar
from brachia.ui.panels.workspace.sheet_tab import SheetTab
from brachia.ui.panels.workspace.styles import litres
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import card, choice, column, hint, holder, label, named, row

PROGRESS_WIDTH = 570  # pixels, for two jobs at once
WAITING = "The first time on a computer takes up to half a minute."


class WorkspacePanel(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self.explorer = presenter, Explorer(presenter)
        self._cases: list[Case] = []
        self._other_arm: Case | None = None
        self._trials: dict[int, Trial] = {}
        self._case = named(choice(picked=self._pick_case), "Arm")
        self._against = named(choice(picked=self._pick_against), "Against")
        self._trial = named(choice(picked=self._pick_trial), "Palms of")
        self._volume, self._remark = label(kind="figure"), hint()
        self._alone = label("reached alone")
        self._remark.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._remark.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self._simulated = label("SIMULATED", "simulated")
        self._simulated.setToolTip("These figures come from a calibration made on simulators.")
        self.reach, self.sheet = ReachTab(self.explorer), SheetTab(self.explorer)
        self.crank, self.gains = CrankTab(self.explorer), GainsTab(self.explorer)
        self._views = _tabs({"Reach": self.reach, "13 slices": self.sheet, "Crank": self.crank})
        self._lay_out()
        self.sheet.canvas.picked.connect(self._open_slice)
        self.explorer.changed.connect(self._show_volume)
        presenter.subject_changed.connect(self._change_subject)
        presenter.trials_changed.connect(self._list_trials)
        self._show_volume()

    def showEvent(self, event: QShowEvent) -> None:
        (self._list_trials if self.explorer.question else self._load)()

    def _lay_out(self) -> None:
        figures, limits = FiguresTab(self.explorer), LimitsTab(self.explorer)
        side = card(
            column(row(self._volume, self._alone, None, self._simulated), self._remark, spacing=2),
            (_tabs({"Figures": figures, "Limits": limits, "Worth treating": self.gains}), 1),
            SaveBar(self.explorer, self.reach, self.sheet, self.crank),
            width=326,
        )
        # Beside the tabs, where a progress bar that comes and goes moves nothing.
        bars = row(None, *self.explorer.workers)
        bars.addStrut(self._views.tabBar().sizeHint().height() - 2)
        progress = column(bars)
        progress.addStrut(PROGRESS_WIDTH)
        self._views.setCornerWidget(holder(progress))
        boxes = (self._case, self._against, self._trial)
        choices = row(*(part for box in boxes for part in (label(box.accessibleName()), (box, 1))))
        self.setLayout(row((column(choices, (self._views, 1), spacing=4), 1), side, spacing=10))

    def _change_subject(self) -> None:
        self.explorer.forget()
        for box in (self._case, self._against, self._trial):
            box.offer(())
        if self.isVisible():
            self._load()

    def _load(self) -> None:
        if subject := self._presenter.workstation.subject:
            self._presenter.fetch(
                self, partial(subject_cases, self._presenter.store, subject), self._offer
            )

    def _offer(self, found: tuple[list[Case], Case | None]) -> None:
        self._cases, self._other_arm = found
        self._case.offer({case: case.title for case in self._cases})
        self._offer_trials([])
        self._list_trials()
        self._pick_case()

    def _list_trials(self) -> None:
        if self.isVisible() and (subject := self._presenter.workstation.subject):
            self._presenter.fetch(
                self, partial(self._presenter.store.trials, subject), self._offer_trials
            )

    def _offer_trials(self, trials: list[Trial]) -> None:
        self._trials = {trial.id: trial for trial in reversed(trials)}
        titles = {
            number: f"{number} · {trial.task}{' (simulated)' * trial.simulated}"
            for number, trial in self._trials.items()
        }
        self._trial.offer(offered := {None: "No trial"} | titles)
        self.crank.offer_trials(self._trials, offered)

    def _pick_case(self) -> None:
        case = self._case.value
        self._against.offer(comparisons(case, self._cases, self._other_arm))
        self._trial.setEnabled(not case.published)
        if case.published:
            self._trial.show_value(None)
        self.explorer.ask(Question(case, self._against.value))
        self._pick_trial()

    def _pick_against(self) -> None:
        self.explorer.alter(lambda question: replace(question, against=self._against.value))

    def _pick_trial(self) -> None:
        self.explorer.draw_palms(self._trials.get(self._trial.value))

    def _open_slice(self, cut: Cut) -> None:
        self._views.setCurrentWidget(self.reach)
        self.reach.go_to(cut.plane, cut.position)

    def _show_volume(self) -> None:
        answer = self.explorer.answer
        self._simulated.setVisible(bool(answer and answer.question.simulated))
        self._alone.setVisible(answer is not None)
        if answer is None:
            self._volume.setText("One moment")
            self._remark.setText(WAITING)
            return
        self._volume.setText(litres(answer.reach.active.volume))
        remark = answer.question.case.caution
        if answer.won is not None:
            remark = f"{litres(answer.won, '+')} with these limits, which are not saved."
        self._remark.setText("The elbow is braced. " * answer.question.braced + remark)


def _tabs(pages: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    tabs.setUsesScrollButtons(False)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs
