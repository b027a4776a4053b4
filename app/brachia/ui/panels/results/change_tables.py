"""The overview's two tables: the chief measures, and each range drawn against the normal one."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPalette
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem

from brachia.results.summary import CHANGE_HEADINGS, ChangeRow, RangeRow
from brachia.results.trends import verdict
from brachia.ui.colours import BLUE, GREY, ORANGE
from brachia.ui.theme import colour
from brachia.ui.widgets.table import Index, Table

RANGE_HEADINGS = ("Active range", "Baseline", "Latest", "Against normal", "Normal", "Verdict")
BARS = RANGE_HEADINGS.index("Against normal")
TINTS = {True: "good", False: "danger", None: "muted"}
MOST_RANGES = 7  # in view at once
KEYS = ("▇", GREY, "Normal"), ("▬", BLUE, "Latest"), ("━", ORANGE, "Baseline")


class _Verdicts(QStyledItemDelegate):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def initStyleOption(self, option: Any, index: Index) -> None:
        super().initStyleOption(option, index)
        better = verdict(self._table.items[index.row()].series).better
        option.palette.setColor(QPalette.ColorRole.Text, colour(TINTS[better]))


class _Bars(QStyledItemDelegate):
    """Each joint has its own scale, on which its normal range and both readings fit."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        row: RangeRow = self._table.items[index.row()]
        box = QRectF(self._table.visualRect(index)).adjusted(8, 0, -8, 0)
        ends = [end for r in (row.normal, row.baseline, row.latest) if r for end in (r.low, r.high)]
        scale, middle = box.width() / (max(ends) - min(ends)), box.center().y()
        bars = (  # with the top and the thickness of each, in pixels
            (row.normal, colour("border"), -7, 14),
            (row.latest, QColor(BLUE), -5, 6),
            (row.baseline, QColor(ORANGE), 3, 2),
        )
        for span, tint, top, thickness in bars:
            if span:
                left, width = scale * (span.low - min(ends)), scale * (span.high - span.low)
                painter.fillRect(
                    QRectF(box.left() + left, middle + top, max(width, 2), thickness), tint
                )


class _Compact(Table):
    """One column takes the room that the others leave, and the last holds a verdict."""

    fits_columns = False

    def __init__(
        self, headings: Sequence[str], cells: Callable[[Any], list[str]], wide: int
    ) -> None:
        super().__init__(headings, cells)
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        header = self.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(wide, QHeaderView.ResizeMode.Stretch)
        self.setItemDelegateForColumn(len(headings) - 1, _Verdicts(self))


class ChangeTable(_Compact):
    def __init__(self) -> None:
        super().__init__(CHANGE_HEADINGS, ChangeRow.cells, 0)


class RangeTable(_Compact):
    def __init__(self) -> None:
        super().__init__(RANGE_HEADINGS, _range_cells, BARS)
        self.setItemDelegateForColumn(BARS, _Bars(self))

    def fill(self, items: Sequence[Any], chosen: Callable[[Any], bool] | None = None) -> None:
        super().fill(items, chosen)
        rows = min(len(items), MOST_RANGES) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 2)


def _range_cells(row: RangeRow) -> list[str]:
    ranges = str(row.baseline), str(row.latest or "–"), "", str(row.normal)
    return [row.joint.name.capitalize(), *ranges, verdict(row.series).brief]
