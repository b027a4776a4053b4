"""Subjects, calibrations, trials and their recordings."""

from brachia.records.recording import Recording, read_recording

__all__ = ["Recording", "read_recording"]
