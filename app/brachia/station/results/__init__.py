"""From stored trials to figures: for one trial, for a subject over time, and for a study."""
