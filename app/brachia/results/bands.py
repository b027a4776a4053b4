"""The band about a baseline within which a change may be noise, and where it comes from."""

from dataclasses import dataclass
from math import radians
from statistics import fmean

from brachia.analysis.detectable_change import detectable_change, varies_beyond
from brachia.kinematics.clinical import JOINT_INDEX
from brachia.results.series import Series

RANGE_STEP = radians(5)  # goniometers are commonly read to the nearest 5°


@dataclass(frozen=True)
class Band:
    """In the series' own units."""

    baseline: float
    change: float  # the minimal detectable one: the band is this far each way
    source: str
    published: bool

    @property
    def ends(self) -> tuple[float, float]:
        return self.baseline - self.change, self.baseline + self.change


def band(series: Series) -> Band | None:
    """The published one, unless the patient's baseline days vary more; or else their own.

    Taking whichever is narrower would raise false alarms. Grades have no distances, so no band.
    """
    if series.grades:
        return None
    days, published = [day.values for day in series.baseline_days], series.published
    if published and not varies_beyond(days, published.change):
        return Band(series.baseline, published.change, f"published: {published.source}", True)
    if len(days) < 2:
        return None
    source = f"this patient’s own {len(days)} baseline days"
    source += ", which vary more than the published band allows" * bool(published)
    later = series.days[-1].values if series.followed_up else max(days, key=len)
    return Band(series.baseline, detectable_change(days, len(later), _step(series)), source, False)


def _step(series: Series) -> float:
    """The least by which two days' means can be seen to differ."""
    if series.key in JOINT_INDEX:
        return RANGE_STEP
    shown, days = 10.0**-series.measure.decimals / series.measure.scale, series.baseline_days
    values = [value for day in series.days for value in day.values]
    counts = any(values) and all(value % 1 == 0 for value in values)  # an area may be nil
    return max(shown, 1 / fmean(len(day.values) for day in days)) if counts else shown
