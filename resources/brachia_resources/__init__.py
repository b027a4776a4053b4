"""Icons, presets, profiles and models."""

from brachia_resources.files import read_text

__all__ = ["read_text"]
