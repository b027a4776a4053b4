"""Each kind of bench, as the control loop sees it."""
