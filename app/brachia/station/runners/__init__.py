"""Series of trials: a therapist's session, or a study."""
