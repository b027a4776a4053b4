"""This subject's exchanged energy, with swivel support and without."""

from PySide6.QtWidgets import QWidget

from brachia.records.trials import Trial
from brachia.results.comparison import HEADINGS, Comparison, compare
from brachia.ui.panels.results.energy_plot import EnergyPlot
from brachia.ui.widgets import card, column, hint
from brachia.ui.widgets.table import Table

METHOD = (
    "Energy that person and robot exchange while reaching, from the force sensors and their "
    "velocities: mean ± standard deviation over complete trials. A negative saving is a rise. "
    "Only trials with the same arm, bench, targets and settings are compared. Missed reaches did "
    "not arrive. Calibration, familiarisation and set-aside trials are left out."
)
NONE_YET = "Play a target set in Game, with swivel support and without, to compare them here."


class Energy(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table([*HEADINGS, "Course", "Source"], _cells)
        self.plot = EnergyPlot("Energy of each trial (J)")
        self.setLayout(
            column((card(self.table, hint(METHOD)), 2), (card(self.plot), 3), spacing=12)
        )

    def fill(self, trials: list[Trial]) -> None:
        rows = compare(trials)
        self.table.fill(rows)
        self.plot.set_note("" if rows else NONE_YET)
        self.plot.draw_trials(
            [
                (r.name + " (simulated)" * r.simulated, r.without_support, r.with_support)
                for r in rows
            ]
        )


def _cells(row: Comparison) -> list[str]:
    return [*row.cells(), row.course, "SIMULATED · " * row.simulated + row.source]
