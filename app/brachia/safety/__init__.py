"""The supervisor that every command passes through."""
