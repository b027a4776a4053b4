"""Corrections to a patient's record, their log, and what waits for one."""
