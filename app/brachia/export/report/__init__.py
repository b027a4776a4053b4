"""A therapist's report of one arm's progress, on A4 pages, made with no display."""

from brachia.export.report.document import page_pictures, write_report

__all__ = ["page_pictures", "write_report"]
