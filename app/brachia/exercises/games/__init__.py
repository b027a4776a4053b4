"""Therapy games. Unlike assessments, they fit themselves to the patient and adapt."""
