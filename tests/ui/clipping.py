"""Find the words on the screen that a reader cannot see whole."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QHeaderView,
    QLabel,
    QTabBar,
    QTabWidget,
    QWidget,
)

DEPTH = 8
SLACK, PADDING = 2, 18  # pixels: that may go unmissed, and beside a column's heading


def clipped(within):
    """The texts of labels, buttons, tabs and column headings that are cut off."""
    for _ in range(DEPTH):  # each layout asks its parent's in turn
        QApplication.sendPostedEvents()
    found = []
    for each in (w for w in within.findChildren(QWidget) if w.isVisible()):
        if isinstance(each, QLabel | QAbstractButton) and each.text().strip():
            found += [each.text()] * (_cramped(each) or _cut_by_parent(each))
        elif isinstance(each, QTabBar):
            tabs = range(each.count())
            found += [each.tabText(at) for at in tabs if each.tabRect(at).right() > each.width()]
        elif isinstance(each, QHeaderView) and each.orientation() == Qt.Horizontal:
            headings = {
                at: each.model().headerData(at, Qt.Horizontal) for at in range(each.count())
            }
            found += [
                text
                for at, text in headings.items()
                if not each.isSectionHidden(at)
                and each.fontMetrics().size(0, text or "").width() + PADDING
                > each.sectionSize(at) + SLACK
            ]
    return found


def _cramped(widget):
    if isinstance(widget, QLabel) and widget.wordWrap():
        return widget.heightForWidth(widget.width()) > widget.height() + SLACK
    wanted = widget.sizeHint()
    return wanted.width() > widget.width() + SLACK or (
        isinstance(widget, QLabel) and widget.fontMetrics().height() > widget.height() + SLACK
    )


def _cut_by_parent(widget):
    """Whatever scrolls can be brought into view."""
    parent = widget
    while not (parent.isWindow() or isinstance(parent.parent().parent(), QAbstractScrollArea)):
        parent = parent.parentWidget()
        place = QRect(widget.mapTo(parent, QPoint()), widget.size())
        if not parent.rect().adjusted(-SLACK, -SLACK, SLACK, SLACK).contains(place):
            return True
    return False


def each_page(user, within):
    """Shows every tab in turn, however deep, and yields its path."""
    books = user.visible(QTabWidget, within)
    outer = [
        each for each in books if not any(b is not each and b.isAncestorOf(each) for b in books)
    ]
    if not outer:
        yield ()
    for tabs in outer:
        for at in range(tabs.count()):
            if tabs.isTabVisible(at) and tabs.isTabEnabled(at):
                tabs.setCurrentIndex(at)
                yield from ((tabs.tabText(at), *path) for path in each_page(user, tabs.widget(at)))
        tabs.setCurrentIndex(0)
