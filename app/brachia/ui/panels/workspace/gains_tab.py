"""Which joint is worth treating: every limit, ranked by the volume that more range wins."""

from functools import partial

from brachia.export.plots.saving import save_chart
from brachia.export.workspace.saving import caption, caveats, gains_chart
from brachia.results.workspace_answer import Answer
from brachia.results.workspace_question import Question
from brachia.ui.panels.workspace.explorer import Explorer, Tab
from brachia.ui.panels.workspace.styles import litres
from brachia.ui.widgets import button, column, hint, in_degrees, named, row
from brachia.ui.widgets.saving import FIGURES, TABLES, save_file
from brachia.ui.widgets.table import Table
from brachia.workspace import Gain, limit_gains

MEANING = "The reach that 10° more at one limit would win, or less where the normal range ends."
NOTHING = "No limit is short of the reference arm's, so there is nothing to win back."


class GainsTab(Tab):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__(explorer)
        self._worker, self._advice = explorer.new_worker(), hint(MEANING)
        self._ranked: Question | None = None
        self.table = named(Table(["Movement", "Wins"], _cells), "Limits worth treating")
        header = self.table.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, header.ResizeMode.Stretch)
        header.setSectionResizeMode(1, header.ResizeMode.ResizeToContents)
        self.table.activated.connect(self._try)
        self._try_it = button("Try it", self._try)
        self._again = button("Rank the limits", self.renew)
        self._plot = button("Save as a plot…", explorer.presenter.guarded(self._save))
        self._plot.hide()
        actions = row(self._try_it, self._again, self._plot)
        self.setLayout(column(self._advice, (self.table, 1), actions))
        explorer.asked.connect(self._clear)

    def present(self, answer: Answer | None) -> None:
        question = self.explorer.question
        if answer and not answer.rough and answer.question is question is not self._ranked:
            self._worker.cancel()
            job = partial(
                limit_gains, question.active, question.reference, progress=self._worker.progress
            )
            self._worker.run("Ranking the limits", job, partial(self._list, question))

    def _clear(self) -> None:
        self._worker.cancel()
        self._list(None, [])

    def _list(self, question: Question | None, gains: list[Gain]) -> None:
        self._ranked, short = question, [gain for gain in gains if gain.angle]
        self.table.fill(short, lambda gain: True)
        self._advice.setText(NOTHING if question and not short else MEANING)
        self._try_it.setEnabled(bool(short))
        self._again.setVisible(question is None)
        self._plot.setVisible(bool(short))

    def _save(self) -> None:
        presenter = self.explorer.presenter
        if question := self._ranked:
            code = presenter.workstation.chosen_subject().code
            chart = gains_chart(caption(code, question), question, self.table.items)
            name, write = " ".join(["gains", *caveats(question)]), partial(save_chart, chart=chart)
            save_file(presenter, "Save the gains", name, f"{FIGURES};;{TABLES}", write)

    def _try(self) -> None:
        if chosen := self.table.chosen:
            self.explorer.alter(lambda question: question.with_gain(chosen[0]))


def _cells(gain: Gain) -> list[str]:
    return [f"{gain.movement.capitalize()} +{in_degrees(gain.angle)}", litres(gain.volume)]
