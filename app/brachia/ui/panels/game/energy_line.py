"""The energy exchanged so far in a trial, the guided speed and the weight carried."""

from PySide6.QtWidgets import QWidget

from brachia.signals.capabilities import Capability
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import label, row
from brachia.ui.widgets.arm_plots import SENSORS
from brachia.words import in_millimetres_a_second


class EnergyLine(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._title, self.figures = label(kind="heading"), label()
        self.carried, self.speed = label(), label()
        self.setLayout(row(self._title, None, self.speed, self.carried, None, self.figures))

    def follow(self, presenter: Presenter) -> None:
        workstation = presenter.workstation
        self._title.setText("Energy in this trial" + " (simulated)" * presenter.on_simulators)
        share = workstation.snapshot.carried
        self.carried.setText(f"Carrying {100 * share:.0f} % of the arm" if share else "")
        speed = workstation.snapshot.guided_speed
        self.speed.setText(f"Guided at {in_millimetres_a_second(speed)}" if speed else "")
        each = list(zip(SENSORS, workstation.energy.joules, strict=True))
        sensed = each if Capability.CUFFS in workstation.capabilities else each[-1:]
        self.figures.setText("     ".join(f"{name} {joules:.1f} J" for name, joules in sensed))
