"""The Results panel and its parts."""

from brachia.ui.panels.results.panel import ResultsPanel

__all__ = ["ResultsPanel"]
