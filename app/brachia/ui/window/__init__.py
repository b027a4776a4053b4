"""The main window and its parts."""

from brachia.ui.window.main_window import MainWindow

__all__ = ["MainWindow"]
