"""This subject's exchanged energy, with each kind of help and without."""

from PySide6.QtWidgets import QWidget

from brachia.controllers.help import title_of
from brachia.records.trials import Trial
from brachia.results.comparison import Comparison, compare
from brachia.ui.panels.results.energy_plot import EnergyPlot
from brachia.ui.widgets import card, column, hint
from brachia.ui.widgets.table import Table

METHOD = (
    "Energy that person and robot exchange while reaching, from the force sensors and their "
    "velocities: mean ± standard deviation over complete trials. A negative saving is a rise. "
    "Only trials with the same arm, bench, targets and settings are compared. Missed reaches did "
    "not arrive. Calibration, familiarisation and set-aside trials are left out."
)
NONE_YET = "Play a target set in Game, with help and without, to compare them here."
SIDES = ("Transparent", "With help")


class Energy(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table(["Target set", "Help", *SIDES, "Saving", "Course", "Source"], _cells)
        self.plot = EnergyPlot("Energy of each trial (J)")
        self.plot.across = "Target set and help"
        self.plot.bottom.setHeight(36)  # for the set, and the help under it
        self.setLayout(
            column((card(self.table, hint(METHOD)), 2), (card(self.plot), 3), spacing=12)
        )

    def fill(self, trials: list[Trial]) -> None:
        rows = compare(trials)
        self.table.fill(rows)
        self.plot.simulated = any(each.simulated for each in rows)
        self.plot.set_note("" if rows else NONE_YET)
        self.plot.draw_trials(
            SIDES, [(_tick(r), (r.without_support, r.with_support)) for r in rows]
        )


def _tick(row: Comparison) -> str:
    return f"{row.name}{' (simulated)' * row.simulated}\n{title_of(row.mode)}"


def _cells(row: Comparison) -> list[str]:
    name, *figures = row.cells()
    source = "SIMULATED · " * row.simulated + row.source
    return [name, title_of(row.mode) or "–", *figures, row.course, source]
