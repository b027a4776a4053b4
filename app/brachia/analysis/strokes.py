"""Split a movement that never stops, such as wiping or steering, where the hand turns back."""

from math import dist

from brachia.arrays import Array

SHORTEST_STROKE = 0.02  # m


def split_strokes(hand: Array) -> list[slice]:
    """The samples of each stroke in a (samples, 3) path, in metres, that has no gap.

    A stroke ends at its farthest from where it began, once the hand has come SHORTEST_STROKE
    nearer again. So there and back are two, and so is a circle.
    """
    points = hand.tolist()
    strokes, start, turn, farthest = [], 0, 0, 0.0
    for index, point in enumerate(points):
        away = dist(point, points[start])
        if away > farthest:
            turn, farthest = index, away
        elif away <= farthest - SHORTEST_STROKE:
            strokes.append(slice(start, turn))
            start, turn, farthest = turn, index, dist(point, points[turn])
    if farthest >= SHORTEST_STROKE:
        strokes.append(slice(start, len(points)))
    return strokes
