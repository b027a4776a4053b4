"""Send pictures of pages to a printer."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from brachia.errors import StorageError

REFUSED = "The printer did not take the pages. Check it, or save a PDF and print that."


def ask_printer(parent: QWidget, title: str, pages: int) -> QPrinter | None:
    """The dialog is modal, so the robot must have no power."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(title)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, pages)
    accepted = dialog.exec()
    dialog.setParent(None)  # it must not outlive its printer
    return printer if accepted else None


def print_pages(printer: QPrinter, pages: Sequence[bytes]) -> None:
    """PNG pictures with margins of their own. Each is fitted to the paper, whatever its size."""
    printer.setFullPage(True)
    chosen = pages[max(printer.fromPage(), 1) - 1 : printer.toPage() or None]
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    painter = QPainter()
    if not painter.begin(printer):
        raise StorageError(REFUSED)
    paper = painter.viewport()
    for at, page in enumerate(list(chosen) * copies):
        if at:
            printer.newPage()
        picture, place = QImage.fromData(page), painter.viewport()
        place.setSize(picture.size().scaled(paper.size(), Qt.AspectRatioMode.KeepAspectRatio))
        place.moveCenter(paper.center())
        painter.drawImage(place, picture.convertToFormat(QImage.Format.Format_RGB32))
    if not painter.end() or printer.printerState() == QPrinter.PrinterState.Error:
        raise StorageError(REFUSED)
