"""The steps between connecting and enabling, in their order: Zero, and then Find shoulder."""

from string import Template

from PySide6.QtCore import QByteArray, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QWidget

from brachia.benches.bench import Bench
from brachia.benches.handle.bench import NO_SHOULDER, NO_ZERO
from brachia.benches.handle.posture import ASKED
from brachia.ui.presenter import Presenter
from brachia.ui.theme import COLOURS, is_dark
from brachia.ui.widgets import button, column, hint, holder, label, named, row, set_kind
from brachia_resources import read_text

EMPTY_CUFFS = "With the power off, and nobody strapped in or touching the robot."
FREE_HANDLE = "With the power off, and nobody touching the handle."
POSTURE = f"The patient sits upright, and holds the handle for a second with the {ASKED}."
BY_THEMSELVES = " The simulated person does so once you have zeroed."
CONNECT_FIRST = "Connect this bench first."


class PosturePicture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._side = "right"
        self._drawing = Template(read_text("starting-posture.svg"))
        self.setFixedHeight(140)

    def show_side(self, side: str) -> None:
        if side != self._side:
            self._side = side
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = {name: pair[is_dark()] for name, pair in COLOURS.items()}
        renderer = QSvgRenderer(QByteArray(self._drawing.safe_substitute(colours).encode()))
        renderer.setAspectRatioMode(Qt.AspectRatioMode.KeepAspectRatio)
        with QPainter(self) as painter:
            if self._side == "left":
                painter.translate(self.width(), 0)
                painter.scale(-1, 1)
            renderer.render(painter, QRectF(self.rect()))


class SetUpSteps(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._workstation = workstation = presenter.workstation
        self.zero = button("Zero", presenter.guarded(workstation.zero))
        self.locate = button("Find shoulder", presenter.guarded(workstation.find_shoulder))
        for each in (self.zero, self.locate):
            each.setFixedWidth(130)
        self._first, self._second = label(kind="heading"), label(kind="heading")
        self._unloaded, self._posture = hint(), hint()
        self.picture = named(PosturePicture(), "The posture, from the side and from the front")
        self._shoulder = holder(
            column(row((self._second, 1), self.locate), self._posture, self.picture, spacing=4)
        )
        self._unready = label(kind="error", wrap=True)
        zeroing = column(row((self._first, 1), self.zero), self._unloaded, spacing=4)
        self.setLayout(column(zeroing, self._shoulder, self._unready))

    def show_for(self, bench: type[Bench], simulated: bool) -> None:
        """The bench that is chosen, which need not be the one connected."""
        workstation, seated = self._workstation, not bench.backdrivable
        connected = workstation.connected is not None and workstation.connected.bench() is bench
        heard = connected and bool(workstation.snapshot.health)
        unready = workstation.snapshot.unready if connected else ""
        zeroed = heard and unready in ("", NO_SHOULDER)
        self._first.setText(
            f"1. Zero the force sensor{' ✓' * zeroed}" if seated else "Zero the cuffs"
        )
        self._second.setText(f"2. Find the shoulder{' ✓' * (heard and not unready)}")
        self._unloaded.setText(FREE_HANDLE if seated else EMPTY_CUFFS)
        self._posture.setText(POSTURE + BY_THEMSELVES * simulated)
        self._shoulder.setVisible(seated)
        self.picture.show_side(workstation.calibration.side)
        self.zero.setEnabled(connected)
        self.locate.setEnabled(heard and unready != NO_ZERO)
        set_kind(self.zero, "primary" if unready == NO_ZERO else "")
        set_kind(self.locate, "primary" if unready == NO_SHOULDER else "")
        # The steps themselves already say these two.
        other = "" if unready in (NO_ZERO, NO_SHOULDER) else unready
        self._unready.setText(other if connected else CONNECT_FIRST)
        set_kind(self._unready, "error" if connected else "hint")
