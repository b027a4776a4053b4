"""Backups and a patient's package: writing them, checking them and taking them in."""
