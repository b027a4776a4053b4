"""Difficulty that settles where the patient succeeds as often as the therapist wants."""

from brachia.errors import InputError

USUAL = 0.5  # full size, and within the arm's own reach
PER_REACH, LARGEST_CHANGE = 0.06, 0.15


def check_difficulty(difficulty: float) -> float:
    if not 0 <= difficulty <= 1:
        raise InputError(f"Difficulty runs from 0 to 1: {difficulty} is outside that.")
    return float(difficulty)


def adapted(difficulty: float, successes: int, tries: int, success_rate: float) -> float:
    """A weighted staircase: up by 1 − p for each success, and down by p for each failure.

    The steps cancel only at the success rate p. A long set takes smaller ones, so that it cannot
    swing from too easy to too hard.
    """
    if not tries:
        return difficulty
    step = min(PER_REACH, LARGEST_CHANGE / (tries * max(success_rate, 1 - success_rate)))
    return min(1.0, max(0.0, difficulty + step * (successes - success_rate * tries)))
