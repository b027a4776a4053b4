"""Devices used together, and how their roles become the arm's state. One module or folder each."""
