"""Plots as figures fit to print, and as tables. None of it needs Qt."""
