"""What the live parts pass to each other: the arm's state, a goal, an effort, limits, settings."""
