"""An exercise's own measures in one trial: a row for each, with its mean and every repeat."""

from math import nan
from statistics import fmean

from PySide6.QtWidgets import QWidget

from brachia.exercises.picture import Picture
from brachia.records.trials import Trial
from brachia.results.trial_repeats import own_measures
from brachia.ui.widgets import named, row
from brachia.ui.widgets.picture_plot import PicturePlot
from brachia.ui.widgets.table import Table


class Repeats(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table = named(Table(["Measure", "Mean", "Repeats"]), "The exercise’s measures")
        self.plot = PicturePlot()
        self.plot.canvas.setMinimumHeight(150)
        self.setLayout(row((self.plot, 1), (self.table, 1), spacing=12))
        self.hide()

    def fill(self, trial: Trial, picture: Picture | str = "") -> None:
        """It shows only if the trial has such measures. In place of a picture may be why not."""
        repeats, rows = trial.results.repeats if trial.results else (), []
        for key, measure in own_measures(trial.task).items():
            if known := [each.values[key] for each in repeats if key in each.values]:
                every = (measure.text(each.values.get(key, nan)) for each in repeats)
                rows.append([measure.title, measure.text(fmean(known)), ", ".join(every)])
        self.table.fill(rows)
        if isinstance(picture, Picture):
            self.plot.draw(picture, trial.simulated)
        else:
            self.plot.title.clear()
            self.plot.legend(())
            self.plot.set_note(picture)
        self.plot.setVisible(bool(picture))
        self.setVisible(bool(rows))
