"""The Subjects panel and its parts."""

from brachia.ui.panels.subjects.panel import SubjectsPanel

__all__ = ["SubjectsPanel"]
