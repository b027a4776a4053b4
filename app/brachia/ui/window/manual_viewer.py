"""The manual, in a window that opens below the bar and blocks nothing, so Stop stays in reach."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QImage, QTextBlock, QTextCursor, QTextTable, QTextTableFormat
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from brachia.manual import Manual, anchor, read_manual
from brachia.ui.presenter import Presenter
from brachia.ui.theme import colour
from brachia.ui.widgets import button, choice, column, hint, named, row
from brachia.ui.widgets.worker import Worker

PAGES = {  # by panel
    "Subjects": "therapist.md#the-caseload",
    "Calibration": "operator.md#3-measure-the-joint-ranges",
    "Live arm": "operator.md#5-save-and-check",
    "Workspace": "workspace.md",
    "Game": "therapist.md#2-plan",
    "Results": "therapist.md#4-follow-progress",
    "Devices": "operator.md#1-connect",
}
WIDTH, IMAGE_WIDTH = 760, 680  # pixels
TITLE_BAR, EDGE = 48, 16  # pixels left for its frame, above and beside it


class ManualViewer(QDialog):
    def __init__(self, presenter: Presenter, bar: QWidget) -> None:
        super().__init__(bar.window())
        self.setWindowTitle("Brachia: manual")
        self._bar, self._manual, self._worker = bar, Manual({}, {}), Worker(presenter.complain)
        self._trail: list[tuple[str, int]] = []  # the pages to go back to, and how far down
        self._shown = ""
        self.page = named(choice(picked=lambda: self.follow(self.page.value)), "Page")
        self.text = named(QTextBrowser(openLinks=False), "Manual")
        self.text.anchorClicked.connect(lambda link: self.follow(link.toString()))
        self._back, self._remark = button("Back", self._go_back), hint()
        self._remark.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        top = row(self._back, (self.page, 1), self._worker, button("Close", self.close))
        self.setLayout(layout := column(top, (self.text, 1), self._remark))
        layout.setContentsMargins(12, 12, 12, 6)

    def open_for(self, panel: str) -> None:
        if self._manual.pages:
            self._open(panel, self._manual)
        else:
            self._worker.run("Reading the manual", read_manual, partial(self._open, panel))

    def follow(self, link: str) -> None:
        page, _, heading = link.partition("#")
        if (page := page or self._shown) not in self._manual.pages:
            self._remark.setText(f"This is not part of the manual: {link}")
            return
        if self._shown:
            self._trail.append((self._shown, self.text.verticalScrollBar().value()))
        self._show(page)
        found = (each for each in self._headings() if anchor(each.text()) == heading)
        block, layout = next(found, None), self.text.document().documentLayout()
        self._scroll_to(round(layout.blockBoundingRect(block).top()) if block else 0)

    def _open(self, panel: str, manual: Manual) -> None:
        self._manual = manual
        self.page.offer({page: manual.title(page) for page in manual.pages})
        if self.isHidden():
            self._place()
        self.showNormal()
        self.raise_()
        self.activateWindow()
        self.follow(PAGES[panel])
        self.text.setFocus()

    def _place(self) -> None:
        """On the right, which leaves the Game panel's Pause in view too."""
        window, bar = self._bar.window(), self._bar
        corner = bar.mapToGlobal(bar.rect().bottomRight()) + QPoint(-EDGE, TITLE_BAR)
        bottom = window.mapToGlobal(window.rect().bottomLeft()).y() - EDGE
        width = min(WIDTH, bar.width() - 2 * EDGE)
        self.setGeometry(corner.x() - width, corner.y(), width, bottom - corner.y())

    def _go_back(self) -> None:
        page, position = self._trail.pop()
        self._show(page)
        self._scroll_to(position)

    def _scroll_to(self, position: int) -> None:
        self.text.document().size()  # which lays all of it out, so that the bar reaches the end
        self.text.verticalScrollBar().setValue(position)

    def _show(self, page: str) -> None:
        self._remark.clear()
        self._back.setEnabled(bool(self._trail))
        self.page.show_value(page)
        if page == self._shown:
            return
        self._shown, markdown = page, self._manual.pages[page]
        document = self.text.document()
        document.setLayoutEnabled(False)
        document.setMarkdown(markdown)
        for path, content in self._manual.images.items():
            if f"({path})" in markdown:
                document.addResource(document.ResourceType.ImageResource, QUrl(path), _fit(content))
        self._space_out()
        document.setLayoutEnabled(True)

    def _space_out(self) -> None:
        for block in self._headings():
            style = block.blockFormat()
            style.setTopMargin(18)
            style.setBottomMargin(6)
            QTextCursor(block).setBlockFormat(style)
        for table in self.text.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                lines = table.format()
                lines.setBorderStyle(QTextTableFormat.BorderStyle.BorderStyle_Solid)
                lines.setBorderBrush(colour("border"))
                lines.setCellPadding(5)
                table.setFormat(lines)

    def _headings(self) -> Iterator[QTextBlock]:
        block = self.text.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel():
                yield block
            block = block.next()


def _fit(content: bytes) -> QImage:
    image = QImage.fromData(content)
    if image.width() <= IMAGE_WIDTH:
        return image
    return image.scaledToWidth(IMAGE_WIDTH, Qt.TransformationMode.SmoothTransformation)
