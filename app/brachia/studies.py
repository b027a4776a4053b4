"""Load a study's results into NumPy."""

from brachia.results.study_data import StudyData, load_study

__all__ = ["StudyData", "load_study"]
