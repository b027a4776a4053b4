"""Fetch recorded movement, and import marker files as trials of the subject in the chair."""

from brachia.ui.importing.dialog import import_recordings

__all__ = ["import_recordings"]
