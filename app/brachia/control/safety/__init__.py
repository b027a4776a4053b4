"""The supervisor that every command passes through, and the limits that it enforces."""
