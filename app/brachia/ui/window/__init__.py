"""The main window: the navigation rail, the bar, and one panel at a time."""

import gc
from functools import partial
from importlib import import_module
from types import ModuleType

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QButtonGroup,
    QFrame,
    QMainWindow,
    QStackedWidget,
    QWidget,
)

from brachia.station.benches.warm_up import warm_up
from brachia.station.station import Station
from brachia.ui.desk import Desk
from brachia.ui.theme import apply_theme, icon, is_dark, system_is_dark
from brachia.ui.widgets import button, column, hint, holder, label, row, scrolled
from brachia.ui.widgets.worker import Worker
from brachia.ui.window.top_bar import Banner, TopBar

# In working order. Each module has a `Panel(desk)`, which is loaded when it is first shown.
PANELS = ("Subjects", "Calibration", "Live arm", "Workspace", "Game", "Results", "Devices")
NEED_NOBODY = ("Subjects", "Devices")
PAINTED = 60  # ms after which the window is on the screen, and slow work may begin
LEAST_ROOM = QSize(1100, 580)


class MainWindow(QMainWindow):
    def __init__(self, station: Station) -> None:
        super().__init__()
        apply_theme(self, station.store.setting("dark", system_is_dark()))
        self.setWindowTitle("Brachia")
        self.setWindowIcon(icon("live-arm", "#1f86c9"))
        self.desk = desk = Desk(station)
        self.bar, self.banner = TopBar(desk), Banner(desk)
        self.panels: dict[str, QWidget] = {}
        self._wanted, self.prepared = PANELS[0], False
        self._stack, self._warming = QStackedWidget(), Worker(desk.complain)
        self._stack.setContentsMargins(12, 10, 12, 10)
        self._nobody = _notice(
            "Nobody is in the chair",
            "Choose a subject, add one, or try the demo subject.",
            button("Go to Subjects", lambda: self.show_panel("Subjects"), "primary"),
        )
        self._preparing = _notice(
            "One moment", "The first start on a computer takes up to a minute.", self._warming
        )
        self._stack.addWidget(self._nobody)
        self._stack.addWidget(self._preparing)
        body = column(self.bar, self.banner, (scrolled(_Desktop(self._stack)), 1), spacing=0)
        self.setCentralWidget(holder(row(self._rail(), (body, 1), spacing=0)))
        self.resize(1366, 768)
        desk.panel_wanted.connect(self.show_panel)
        desk.subject_changed.connect(lambda: self.show_panel(self._wanted))
        desk.data_replaced.connect(self._start_afresh)
        self._escape = EscapeStops(station, self)
        self.show_panel(PANELS[0])
        QTimer.singleShot(PAINTED, self, self._prepare)

    def show_panel(self, name: str) -> None:
        self._wanted = name
        self.rail[name].setChecked(True)
        if name not in NEED_NOBODY and self.desk.station.subject is None:
            self._stack.setCurrentWidget(self._nobody)
        elif name not in NEED_NOBODY and not self.prepared:
            self._stack.setCurrentWidget(self._preparing)
        else:
            if name not in self.panels:
                self.panels[name] = _module(name).Panel(self.desk)
                self._stack.addWidget(self.panels[name])
            self._stack.setCurrentWidget(self.panels[name])

    def closeEvent(self, event: QCloseEvent) -> None:
        self.desk.attempt(self.desk.close)
        self._escape.remove()
        for child in self.findChildren(QWidget):
            if isinstance(child, Worker):
                child.abandon()
            elif child.isWindow():
                child.close()

    def _rail(self) -> QFrame:
        self.rail, group = {}, QButtonGroup(self)
        for number, name in enumerate(PANELS, 1):
            self.rail[name] = each = button(f" {name}", partial(self.show_panel, name))
            each.setCheckable(True)
            each.setIcon(icon(name.lower().replace(" ", "-"), "#d7e2ec"))
            each.setIconSize(QSize(20, 20))
            each.setShortcut(f"Ctrl+{number}")
            each.setToolTip(f"Ctrl+{number}")
            group.addButton(each)
        self.theme = button(" Light or dark", self.desk.guarded(self._switch_theme))
        self.theme.setIcon(icon("theme", "#d7e2ec"))
        rail = QFrame()
        rail.setObjectName("rail")
        layout = column(label("Brachia"), *self.rail.values(), None, self.theme, spacing=2)
        layout.setContentsMargins(8, 2, 8, 8)
        rail.setLayout(layout)
        return rail

    def _switch_theme(self) -> None:
        apply_theme(self, not is_dark())
        self.desk.store.save_setting("dark", is_dark())

    def _start_afresh(self) -> None:
        """The other panels are made anew when they are next shown."""
        self.desk.station.load_settings()
        for name in PANELS[1:]:
            if panel := self.panels.pop(name, None):
                for worker in panel.findChildren(Worker):
                    worker.abandon()
                panel.deleteLater()
        self.desk.subject_changed.emit()

    def _prepare(self) -> None:
        self._warming.run("Compiling the maths", _load_ahead, self._warmed, cancellable=False)

    def _warmed(self, _: None) -> None:
        gc.freeze()  # a full collection through all the imports would stall the window for 0.2 s
        self.prepared = True
        self.show_panel(self._wanted)


class _Desktop(QWidget):
    """Gives the panels all the room there is, and scrolls only below the least that they need."""

    def __init__(self, panels: QWidget) -> None:
        super().__init__()
        self._panels = panels
        panels.setParent(self)
        self.setMinimumSize(LEAST_ROOM)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._panels.resize(self.size())


class EscapeStops(QObject):
    """Sees Esc before any window, dialog or menu does, and then lets them have it too."""

    def __init__(self, station: Station, parent: QObject) -> None:
        super().__init__(parent)
        self._station, self._app = station, QApplication.instance()
        if self._app:
            self._app.installEventFilter(self)

    def remove(self) -> None:
        if self._app:
            self._app.removeEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.key() == Qt.Key.Key_Escape
            and event.type() != QEvent.Type.KeyRelease
        ):
            self._station.stop("Esc was pressed.")
        return False


def _module(panel: str) -> ModuleType:
    return import_module(f"brachia.ui.panels.{panel.lower().replace(' ', '_')}")


def _load_ahead() -> None:
    """On the window's thread, any of this would stall it for long enough to stop the robot."""
    warm_up()
    for panel in PANELS:
        _module(panel)
    import_module("pyqtgraph.opengl")


def _notice(title: str, text: str, action: QWidget) -> QWidget:
    words = hint(text)
    words.setWordWrap(False)
    return holder(
        row(None, column(None, label(title, "title"), words, row(action, None), None), None)
    )
