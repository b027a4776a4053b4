"""Volumes, and relative surface area by quadrant."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from brachia.results.workspace_answer import Answer
from brachia.ui.panels.workspace.explorer import Explorer, Tab
from brachia.ui.panels.workspace.styles import Key, litres
from brachia.ui.widgets import column, hint, label
from brachia.workspace.envelope import QUADRANTS

ROWS = ("", *QUADRANTS, "total")
MOST_COLUMNS = 3
MEANING = "The share of the half-sphere before the shoulder that the palm covers: 0.25 a quadrant."


class FiguresTab(Tab):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__(explorer)
        self._key, self._against, grid = Key(4), hint(), QGridLayout()
        self._worker = explorer.new_worker()
        kinds = ["hint", *[""] * len(QUADRANTS), "heading"]
        self._cells = [[label(kind=kind) for kind in kinds] for _ in range(MOST_COLUMNS)]
        for down, name in enumerate(ROWS):
            grid.addWidget(label(name.capitalize(), kinds[down]), down, 0)
            for across, cells in enumerate(self._cells, 1):
                grid.addWidget(cells[down], down, across, Qt.AlignmentFlag.AlignRight)
        grid.setVerticalSpacing(5)
        volume = column(label("Volume", "heading"), self._against, self._key, spacing=6)
        area = column(label("Relative surface area", "heading"), hint(MEANING), grid, spacing=6)
        self.setLayout(column(volume, area, None, spacing=20))

    def present(self, answer: Answer | None) -> None:
        figures: dict[str, str] = {}
        if answer:
            shares = answer.zones.shares
            for zone, volume in answer.zones.volumes.items():
                figures[zone] = f"{litres(volume)} · {100 * shares[zone]:.0f} %"
            figures["out"] = ""
        self._key.fill(figures)
        self._against.setText(answer.question.comparison if answer else "")
        self._worker.cancel()
        self._show_areas({})
        if answer:
            self._worker.run("Measuring", answer.surface_areas, self._show_areas, cancellable=False)

    def _show_areas(self, by_heading: dict[str, dict[str, float]]) -> None:
        columns = [
            [heading, *(f"{area:.2f}" for area in (*areas.values(), sum(areas.values())))]
            for heading, areas in by_heading.items()
        ]
        for across, cells in enumerate(self._cells):
            for down, cell in enumerate(cells):
                cell.setText(columns[across][down] if across < len(columns) else "")
