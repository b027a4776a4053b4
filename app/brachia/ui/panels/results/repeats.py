"""An exercise's own measures in one trial: a row for each, with its mean and every repeat."""

from math import nan
from statistics import fmean

from PySide6.QtWidgets import QWidget

from brachia.records.trials import Trial
from brachia.results.trial_repeats import own_measures
from brachia.ui.widgets import named, row
from brachia.ui.widgets.table import Table


class Repeats(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table = named(Table(["Measure", "Mean", "Repeats"]), "The exercise’s measures")
        self.setLayout(row((self.table, 1)))
        self.hide()

    def fill(self, trial: Trial) -> None:
        """It shows only if the trial has such measures."""
        repeats, rows = trial.results.repeats if trial.results else (), []
        for key, measure in own_measures(trial.task).items():
            if known := [each.values[key] for each in repeats if key in each.values]:
                every = (measure.text(each.values.get(key, nan)) for each in repeats)
                rows.append([measure.title, measure.text(fmean(known)), ", ".join(every)])
        self.table.fill(rows)
        self.setVisible(bool(rows))
