"""The robot-handle bench: estimating the arm, sensing the hand, and moving the handle."""
