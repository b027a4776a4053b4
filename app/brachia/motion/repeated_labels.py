"""A label that a file gives to more than one trajectory."""

from collections.abc import Sequence

import numpy as np

from brachia.arrays import Array

SAME_MARKER = 0.01  # m between two trajectories, in the median, where both are seen
ARM_MARKERS = 3  # so many rivals are a second person's, whom a swap would mix with the first
MOST_LISTED = 6


def settle_repeats(names: Sequence[str], positions: Array) -> list[str]:
    """Make the first of each label its best trajectory, in place, and say so.

    Pieces that never disagree are joined. Of rivals, the one that is seen most comes first.
    """
    columns: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        columns.setdefault(name.casefold(), []).append(column)
    joined, rivals = [], []
    for first, *others in (each for name, each in columns.items() if name and len(each) > 1):
        seen = np.isfinite(positions[:, [first, *others], 0]).sum(axis=0)
        fullest = [first, *others][seen.argmax()]
        if all(_agree(positions[:, first], positions[:, other]) for other in others):
            for other in others:
                gaps = np.isnan(positions[:, first, 0])
                positions[gaps, first] = positions[gaps, other]
            joined.append(names[first])
        else:
            rivals.append((first, fullest))
    notes = []
    if joined:
        notes.append(f"Labelled more than once, and joined, as they agree: {_listed(joined)}.")
    if 0 < len(rivals) < ARM_MARKERS:
        for pair in rivals:
            positions[:, pair] = positions[:, pair[::-1]]
        labels = [names[first] for first, _ in rivals]
        notes.append(
            f"Labelled more than once, in different places: {_listed(labels)}. The one seen most "
            f"keeps the label. If that is wrong, choose the other, such as '{labels[0]} (2)'."
        )
    elif rivals:
        labels = [names[first] for first, _ in rivals]
        notes.append(f"A second set of markers has the same labels: {_listed(labels)}.")
    return notes


def _agree(one: Array, other: Array) -> bool:
    apart = np.linalg.norm(one - other, axis=1)
    apart = apart[np.isfinite(apart)]
    return not len(apart) or bool(np.median(apart) <= SAME_MARKER)


def _listed(names: list[str]) -> str:
    return ", ".join(names[:MOST_LISTED]) + ", …" * (len(names) > MOST_LISTED)
