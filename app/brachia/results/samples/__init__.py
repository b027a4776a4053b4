"""From a recording's raw samples to the arm, its forces and its energy, on one clock."""
