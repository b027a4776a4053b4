"""Sound for the patient: the tones, when each is due, and the speaker. It is free of Qt."""
