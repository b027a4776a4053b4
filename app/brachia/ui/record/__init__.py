"""A patient's record in the window: its history, its corrections, and who makes them."""
