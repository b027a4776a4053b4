"""How well places were found again by feel."""

from math import nan
from typing import NamedTuple

import numpy as np

from brachia.arrays import Array

FEWEST = 5  # places, to leave the scatter two degrees of freedom after the fit
NARROWEST = 0.02  # m, RMS, that the places must spread in every direction to span an area


class Matching(NamedTuple):
    """In metres, but for the ratio. The last two are NaN without enough places."""

    error: float  # the mean distance from place to answer
    shift: float  # the length of the mean error
    area_ratio: float  # that the answers span, to the places'; negative if they are mirrored
    scatter: float  # RMS, of what no shift, stretch or turn of all the answers explains


def match_positions(places: Array, answers: Array) -> Matching:
    """Both are (tries, 2). An affine map is fitted, so no place need be shown twice."""
    errors, spread = answers - places, places - places.mean(axis=0)
    error, shift = np.linalg.norm(errors, axis=1).mean(), np.linalg.norm(errors.mean(axis=0))
    count = len(places)
    if count < FEWEST or np.linalg.svd(spread, compute_uv=False)[-1] < NARROWEST * count**0.5:
        return Matching(float(error), float(shift), nan, nan)
    felt = answers - answers.mean(axis=0)
    stretch = np.linalg.lstsq(spread, felt)[0]
    scatter = np.sqrt(np.sum((felt - spread @ stretch) ** 2) / (count - 3))
    return Matching(float(error), float(shift), float(np.linalg.det(stretch)), float(scatter))
