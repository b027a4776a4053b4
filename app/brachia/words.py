"""Wording that messages share."""


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def in_millimetres_a_second(speed: float) -> str:
    """From m/s."""
    return f"{1000 * speed:.3g} mm/s"
