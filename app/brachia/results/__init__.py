"""Figures from records: for one trial, for a subject over time, and for a study."""
