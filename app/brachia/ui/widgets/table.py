"""A read-only table of any length: a row's cells are made only when it is on screen."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTableView

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
ROW_HEIGHT = 28


class _Rows(QAbstractTableModel):
    def __init__(self, headings: Sequence[str], cells: Callable[[Any], Sequence[str]]) -> None:
        super().__init__()
        self.headings, self.cells = headings, cells
        self.items: Sequence[Any] = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        return self.cells(self.items[index.row()])[index.column()]

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        shown = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.headings[section] if shown else None


class Table(QTableView):
    """`cells` turns an item into its row's texts. `picked` tells of the user's choices only."""

    picked = Signal()
    fits_columns = True  # to their contents, whenever it is filled

    def __init__(
        self, headings: Sequence[str], cells: Callable[[Any], Sequence[str]] = list
    ) -> None:
        super().__init__()
        self._rows, self._quiet = _Rows(headings, cells), False
        self.setModel(self._rows)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(30)
        header.setMaximumSectionSize(280)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.selectionModel().selectionChanged.connect(self._changed)

    @property
    def items(self) -> Sequence[Any]:
        return self._rows.items

    @property
    def chosen(self) -> list[Any]:
        return [self.items[index.row()] for index in self.selectionModel().selectedRows()]

    def fill(self, items: Sequence[Any], chosen: Callable[[Any], bool] | None = None) -> None:
        self._quiet = True
        self._rows.beginResetModel()
        self._rows.items = items
        self._rows.endResetModel()
        if chosen:
            self.selectRow(next((at for at, item in enumerate(items) if chosen(item)), -1))
        self._quiet = False
        self._fit_columns()

    def showEvent(self, event: QShowEvent) -> None:
        """Columns that were fitted before it had its style would clip their headings."""
        super().showEvent(event)
        self._fit_columns()

    def pick_all(self, chosen: Callable[[Any], bool]) -> None:
        """Silently, in a table that allows several. The first is scrolled into view."""
        flags = QItemSelectionModel.SelectionFlag
        rows = [self._rows.index(at, 0) for at, item in enumerate(self.items) if chosen(item)]
        self._quiet = True
        for index in rows:
            self.selectionModel().select(index, flags.Select | flags.Rows)
        self._quiet = False
        if rows:
            self.scrollTo(rows[0])

    def _fit_columns(self) -> None:
        if self.fits_columns:
            header, last = self.horizontalHeader(), len(self._rows.headings) - 1
            for section in range(last):
                self.resizeColumnToContents(section)
            if header.stretchLastSection():  # this is then the least that it gets
                header.resizeSection(last, header.sectionSizeHint(last))

    def _changed(self) -> None:
        if not self._quiet:
            self.picked.emit()
