"""Clinical scores day by day, with the detectable change that is published for their scale."""

from collections import defaultdict
from datetime import date, timedelta
from itertools import groupby

from brachia.analysis import Measure
from brachia.records.scales import ARAT, BOX_AND_BLOCK, FUGL_MEYER, STANDARD, Scale
from brachia.records.scores import Score, scores
from brachia.records.store import Store
from brachia.records.subjects import Subject
from brachia.results.progress import ALWAYS, Period
from brachia.results.series import Day, Published, Series

SCORE, SCORES = "score", "Clinical scores"  # every such series' key, and its context
SUBACUTE = timedelta(days=183)  # from the onset
MOST_DECIMALS = 3


def score_progress(store: Store, subject: Subject, period: Period = ALWAYS) -> list[Series]:
    """A series for each scale and muscle group, of the arm that `subject.side` names."""
    alike: defaultdict[tuple[bool, Scale, str], list[Score]] = defaultdict(list)
    for score in scores(store, subject):
        if score.side == subject.side and period.holds(score.day):
            alike[score.simulated, score.scale, score.part].append(score)
    ranked = sorted(alike.values(), key=lambda each: _rank(each[0]))
    return [_series(each, subject) for each in ranked]


def _rank(score: Score) -> tuple[bool, int, str]:
    place = STANDARD.index(score.scale) if score.scale.standard else len(STANDARD)
    return score.simulated, place, score.title


def _series(found: list[Score], subject: Subject) -> Series:
    first, scale = found[0], found[0].scale
    days = tuple(
        Day(day, tuple(each.value for each in same))
        for day, same in groupby(found, lambda each: each.day)
    )
    decimals = max(len(f"{s.value:.{MOST_DECIMALS}f}".rstrip("0").partition(".")[2]) for s in found)
    return Series(
        SCORE, Measure(first.title, "", 1, decimals, scale.better), SCORES, first.simulated, days,
        baseline_end=subject.baseline_day, published=_published(scale, subject, first.day),
        limits=(scale.least, scale.most), grades=tuple(scale.grades.items()),
    )  # fmt: skip


def _published(scale: Scale, subject: Subject, first: date) -> Published | None:
    """With no date of onset, Fugl-Meyer takes the wider of its two."""
    if scale == FUGL_MEYER:
        if subject.onset_day and first - subject.onset_day > SUBACUTE:
            return Published(0.08 * scale.most, "Lin 2009, stroke")
        return Published(6.8, "Huynh 2023, subacute stroke")
    if scale == ARAT:
        return Published(3.5, "Lin 2009, stroke")
    if scale == BOX_AND_BLOCK and subject.comparing:
        return Published(7.8, "Chen 2009, stroke, less affected hand")
    if scale == BOX_AND_BLOCK:
        return Published(5.5, "Chen 2009, stroke, affected hand")
    return None
