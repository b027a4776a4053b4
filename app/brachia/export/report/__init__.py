"""A therapist's report of one subject's progress: one or two A4 pages, made with no display."""

from brachia.export.report.document import write_report

__all__ = ["write_report"]
