"""The ways in which a robot helps. One module each."""
