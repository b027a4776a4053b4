"""The control cycle, and running it with its simulators in real or virtual time."""
