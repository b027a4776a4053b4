"""The streams that a device could be, to choose one from."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from brachia.plugins.streams import FoundStream, StreamBrowser
from brachia.ui.widgets import button, column, hint, named, row
from brachia.ui.widgets.table import Table
from brachia.ui.widgets.worker import Worker

LOOKING = "Looking for streams…"
NONE = (
    "No stream was found. Start its publisher, check the network and the firewall, and look again."
)
SOME = "Choose the stream that shows the patient."


class StreamList(QWidget):
    """It asks the network only while it is shown, and so never on simulators."""

    def __init__(self, browser: StreamBrowser, choose: Callable[[str], object]) -> None:
        super().__init__()
        self._browser, self._about = browser, hint()
        self.worker = Worker(lambda why: self._about.setText(f"⚠ {why}"))
        self.table = named(Table(["Stream", "Type", "Channels", "Computer"], _cells), "Streams")
        self.table.setFixedHeight(116)
        self.use = button("Use this stream…", lambda: choose(self.table.chosen[0].name))
        self.use.setEnabled(False)
        self.table.doubleClicked.connect(self.use.click)
        controls = row((self._about, 1), self.worker, button("Look again", self._look), self.use)
        self.setLayout(column(self.table, controls))

    def showEvent(self, event: QShowEvent) -> None:
        self._look()

    def _look(self) -> None:
        self._about.setText(LOOKING)
        self.worker.run("", self._browser.find, self._list, cancellable=False)

    def _list(self, found: list[FoundStream]) -> None:
        wanted = next((each for each in self.table.chosen if each in found), found and found[0])
        self.table.fill(found, lambda each: each == wanted)
        self.use.setEnabled(bool(found))
        self._about.setText(SOME if found else NONE)


def _cells(stream: FoundStream) -> list[str]:
    return [stream.name, stream.type, str(stream.channels), stream.computer]
