"""Light and dark themes, and the colours that mean something."""

from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import QByteArray, QEvent, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QWidget

from brachia_resources import read_text

# Each colour's light and dark value.
COLOURS = {
    "window": ("#f1f4f7", "#14191f"),
    "surface": ("#ffffff", "#1e252d"),
    "field": ("#ffffff", "#161c22"),
    "rail": ("#16324a", "#0d1217"),
    "text": ("#1b2530", "#e6ebf0"),
    "muted": ("#5a6775", "#9eabb8"),
    "faint": ("#98a3ae", "#66727e"),
    "border": ("#dbe1e7", "#2f3943"),
    "edge": ("#b9c3cd", "#46535f"),
    "accent": ("#0b6aa8", "#5db4ec"),
    "on_accent": ("#ffffff", "#0b1a26"),
    "accent_wash": ("#e0effa", "#1d3a4f"),
    "good": ("#0a6b4f", "#6fdcb8"),
    "good_wash": ("#def4ec", "#17382e"),
    "danger": ("#b3261e", "#ff9c94"),
    "danger_wash": ("#fdeae8", "#472422"),
    "veil": ("rgba(255, 255, 255, 215)", "rgba(20, 25, 31, 215)"),
}
THEME_EVENTS = (QEvent.Type.PaletteChange, QEvent.Type.StyleChange)  # may mean the other theme


def system_is_dark() -> bool:
    return QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark


def apply_theme(window: QWidget, dark: bool) -> None:
    """The style sheet is the window's, which its dialogs inherit.

    With the application's, Qt restyles a widget each time that it or an ancestor gets a parent.
    """
    colours = {name: pair[dark] for name, pair in COLOURS.items()}
    role, palette = QPalette.ColorRole, QPalette(QColor(colours["surface"]))
    roles = {
        "window": (role.Window, role.AlternateBase),
        "surface": (role.Base, role.Button, role.ToolTipBase),
        "text": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "muted": (role.PlaceholderText,),
        "edge": (role.Mid,),
        "accent": (role.Highlight, role.Link, role.Accent),
        "on_accent": (role.HighlightedText,),
    }
    for name, each in roles.items():
        for one in each:
            palette.setColor(one, QColor(colours[name]))
    for one in roles["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, one, QColor(colours["faint"]))
    QApplication.setPalette(palette)
    icons = Path(str(files("brachia_resources")), "icons").as_posix()
    window.setStyleSheet(Template(read_text("window.qss")).substitute(colours, icons=icons))


def is_dark() -> bool:
    return QApplication.palette().window().color().lightness() < 128


def colour(name: str) -> QColor:
    """One of COLOURS, in the present theme."""
    return QColor(COLOURS[name][is_dark()])


def icon(name: str, tint: str) -> QIcon:
    drawing = read_text(f"icons/{name}.svg").replace("currentColor", tint)
    pixmap = QPixmap(96, 96)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(QByteArray(drawing.encode())).render(painter)
    return QIcon(pixmap)
