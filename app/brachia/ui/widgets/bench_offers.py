"""For the welcome page: a button for each bench that needs no robot."""

from functools import partial

from PySide6.QtWidgets import QWidget

from brachia.benches.bench import benches
from brachia.signals.capabilities import has_motors
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, column, hint, label, row

NO_ROBOT = "Assess and treat a real person with what you have."


class BenchOffers(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        buttons = [
            button(bench.invitation or bench.title, partial(presenter.bench_wanted.emit, bench))
            for bench in benches().plugins.values()
            if not has_motors(bench.capabilities)
        ]
        if buttons:
            heading = label("No robot?", "heading")
            self.setLayout(column(heading, hint(NO_ROBOT), row(*buttons, None), spacing=6))
