"""Bring a second recording of one movement onto the first's clock and axes.

The fit rests on the wrist's path. The elbow, which is what a comparison judges, has next to no say.
"""

from dataclasses import dataclass, replace
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from brachia.arrays import Array, runs
from brachia.errors import InputError
from brachia.motion import Landmarks

STEP = 0.05  # s between the offsets that are tried
MOST_DRIFT = 0.02  # the share by which one clock may run fast or slow
BRIEF, BRIEF_DRIFT = 10.0, 0.001  # under so many seconds, a bench's errors would pass for drift
SLIP, MOST_PACES = 0.25, 10  # s by which the nearest pace tried may be out; paces on either side
SHORTEST, LEAST_SHARE = 1.0, 0.5  # seen in both: seconds, and share of the shorter recording
LEAST_SPREAD = 0.015  # m RMS about its mean, for a wrist to count as moving
NOISE = 0.001  # m; a closer fit is no better evidence
# The wrists may differ by this share of their spread, but always by the first and never by more
# than the second of these metres RMS.
MISFIT_SHARE, MISFITS = 0.2, (0.005, 0.03)
WORST_ARM = 0.06  # m RMS over shoulder, elbow and wrist, which lets markers lie on the skin
STRAYS = 0.03  # the share of frames, worst first, that are left out as a marker's strays
# Shares of the best offset's evidence: for another to be looked at closely, and to be as good.
CANDIDATE, RIVAL = 0.6, 0.97
MOST_CANDIDATES = 5
OUT_OF_STEP = 0.008  # m RMS along the path, beyond which the timing is another
MOST_FRAMES = 3000  # that settle the clock
MIRRORED = 0.5  # of a turn's misfit, under which a mirror image is the better account
# Against the wrist's 1. They settle only the turn about a path that is a line.
WEIGHTS = {"shoulder": 1e-2, "elbow": 1e-4}
UPRIGHT = np.diag([0.0, 0.0, 1e3])  # a moment so large that it keeps the vertical
MOST_TILT, LEVEL_COST = np.radians(15), 1.1  # of the free fit, and times its misfit


@dataclass(frozen=True)
class Alignment:
    """Trial's time = `start` + `pace` × the time since the reference's first frame."""

    start: float
    pace: float
    turn: float  # rad between the two sets of axes
    misfit: float  # m RMS between the two wrists
    seconds: float  # for which both show the wrist
    by_elbow: bool  # the wrist's path left a turn open, so a constant error of swivel is hidden


class _Match(NamedTuple):
    evidence: float
    start: float
    pace: float


def sampled(at: Array, time: Array, values: Array) -> Array:
    """Linear interpolation, with NaN outside `time`, beside a NaN and where frames were skipped."""
    after = np.clip(np.searchsorted(time, at), 1, len(time) - 1)
    span = time[after] - time[after - 1]
    share = (at - time[after - 1]) / np.maximum(span, 1e-12)
    known = (at >= time[0]) & (at <= time[-1]) & (span <= max(3 * np.median(np.diff(time)), 0.1))
    share = np.where(known, share, np.nan).reshape(-1, *[1] * (values.ndim - 1))
    return values[after - 1] + share * (values[after] - values[after - 1])


def align(trial: Landmarks, reference: Landmarks) -> tuple[Landmarks, Alignment]:
    """The reference on the trial's clock and in its axes. InputError says why there is none."""
    if reference.side != trial.side:
        raise InputError(f"It shows a {reference.side} arm, and the trial a {trial.side} one.")
    end = "wrist" if np.isfinite(trial.wrist).any() else "hand"  # a bench may see no more
    for whose, each in (("The trial", trial), ("It", reference)):
        path = each.points.get(end, np.empty((0, 3)))
        path = path[np.isfinite(path).all(axis=1)]
        if len(path) < 2 or each.seconds < SHORTEST:
            raise InputError(f"{whose} shows the {end} for less than {SHORTEST:g} s.")
        if _spread(path) < LEAST_SPREAD:
            raise InputError(f"{whose} shows too little movement of the {end} to align by.")
    time = reference.time - reference.time[0]
    (evidence, start, pace), *rivals = _search(
        trial.time, trial.points[end], time, reference.points[end]
    )
    time = start + pace * time

    pairs = {
        name: _both(trial.points[name], sampled(trial.time, time, reference.points[name]))
        for name in (*WEIGHTS, end)
    }
    pairs = {name: pair for name, pair in pairs.items() if len(pair[0])}
    _check_fit(pairs, end)
    if rivals and rivals[0].evidence > RIVAL * evidence:
        raise InputError(
            f"The movement repeats, and it fits as well from {rivals[0].start:.1f} s of the trial "
            f"as from {start:.1f} s. Record the trial's start or end too."
        )
    _check_timing(trial.time, trial.points[end], sampled(trial.time, time, reference.points[end]))
    seconds = len(pairs[end][0]) * float(np.median(np.diff(trial.time)))
    rotation, shift, misfit, by_elbow = _placed(pairs, end)
    turned = reference.turned(rotation)
    moved: dict[str, Any] = {name: points + shift for name, points in turned.points.items()}
    turn = float(np.arccos(np.clip((np.trace(rotation) - 1) / 2, -1, 1)))
    alignment = Alignment(start, pace, turn, misfit, seconds, by_elbow)
    return replace(turned, time=time, **moved), alignment


def _placed(pairs: dict[str, tuple[Array, Array]], end: str) -> tuple[Array, Array, float, bool]:
    """The rotation and shift of the reference, the wrists' misfit, and `Alignment.by_elbow`."""
    kept = _without_strays(_residuals(*pairs[end]))
    ours, theirs = (each[kept] for each in pairs[end])
    centres = ours.mean(axis=0), theirs.mean(axis=0)
    moments = {
        name: WEIGHTS.get(name, 1.0) * (a - centres[0]).T @ (b - centres[1]) / len(a)
        for name, (a, b) in (pairs | {end: (ours, theirs)}).items()
    }
    moment, elbow = np.sum(list(moments.values()), axis=0), moments.get("elbow", np.zeros((3, 3)))

    def misfit(rotation: Array) -> float:
        return _rms(ours - centres[0] - (theirs - centres[1]) @ rotation.T)

    # A lab's vertical is truer than a marker on the shoulder's skin, so it stands if it can.
    free, level = _rotation(moment), _rotation(moment + UPRIGHT)
    if free[2, 2] > np.cos(MOST_TILT) and misfit(level) <= LEVEL_COST * misfit(free):
        moment = moment + UPRIGHT
    rotation, hold = _rotation(moment), np.linalg.svd(moment - elbow, compute_uv=False)[1:].sum()
    by_elbow = bool(np.linalg.norm(elbow) > 0.2 * hold)
    return rotation, centres[0] - rotation @ centres[1], misfit(rotation), by_elbow


def _check_timing(time: Array, ours: Array, theirs: Array) -> None:
    """Another repetition runs now ahead and now behind, so it misses along the path.

    Noise misses every way alike, and a linear fit takes out a bench's errors of scale.
    """
    velocity = (sampled(time + STEP, time, ours) - sampled(time - STEP, time, ours)) / (2 * STEP)
    seen = np.isfinite(velocity + ours + theirs).all(axis=1)
    if seen.sum() < 10:
        return
    kept = np.flatnonzero(seen)[_without_strays(_residuals(ours[seen], theirs[seen]))]
    ours, velocity, terms = ours[kept], velocity[kept], np.c_[theirs[kept], np.ones(len(kept))]
    missed = ours - terms @ np.linalg.lstsq(terms, ours)[0]
    speed = max(_rms(velocity), 1e-9)
    along = _rms((missed * velocity).sum(axis=1, keepdims=True)) / speed
    across = _rms(np.cross(missed, velocity)) / speed
    if along > max(OUT_OF_STEP, across):
        raise InputError(
            f"It shows another repetition: it runs ahead of the trial and behind it, by "
            f"{1000 * along:.0f} mm RMS along the path."
        )


def _check_fit(pairs: dict[str, tuple[Array, Array]], end: str) -> None:
    ours, theirs = (np.vstack(each) for each in zip(*pairs.values(), strict=True))
    arm, mirrored = (_misfit(_residuals(ours, theirs * [sign, 1, 1])) for sign in (1, -1))
    if mirrored < min(MIRRORED * arm, WORST_ARM) and arm > MISFITS[0]:
        raise InputError(
            "It is a mirror image of the trial: the other arm, or axes that are left-handed."
        )
    misfit = _misfit(_residuals(*pairs[end]))
    allowed = float(np.clip(MISFIT_SHARE * _spread(pairs[end][0]), *MISFITS))
    if misfit > allowed:
        raise InputError(
            f"It shows another movement: at best the {end} is {1000 * misfit:.0f} mm RMS from the "
            f"trial's, and {1000 * allowed:.0f} mm is the most."
        )
    if arm > WORST_ARM:
        raise InputError(
            f"The {end} moves alike, but the arm is {1000 * arm:.0f} mm RMS from the trial's. It "
            "is another movement or the other arm, or a marker is taken for another."
        )


def _search(time: Array, path: Array, its_time: Array, its_path: Array) -> list[_Match]:
    """The likeliest offsets, best first. Enough paces are tried that one keeps the two in step."""
    ours = sampled(np.arange(time[0], time[-1], STEP), time, path)
    count = min(ceil(MOST_DRIFT * min(np.ptp(time), its_time[-1]) / 4 / SLIP), MOST_PACES)
    evidences = {
        pace: _evidence(ours, sampled(np.arange(0, its_time[-1], STEP / pace), its_time, its_path))
        for pace in 1 + MOST_DRIFT * np.arange(-count, count + 1) / (count + 0.5)
    }
    pace, evidence = max(evidences.items(), key=lambda each: each[1].max())
    starts = time[0] + STEP * np.arange(len(ours) - len(evidence), len(ours))
    hills = runs(evidence > CANDIDATE * evidence.max())
    peaks = sorted((a + evidence[a:b].argmax() for a, b in hills), key=lambda at: -evidence[at])
    tracks = time, path, its_time, its_path
    matches = [_refined(*tracks, starts[at], pace) for at in peaks[:MOST_CANDIDATES]]
    if not (found := sorted(filter(None, matches), reverse=True)):
        raise InputError(
            "It shows another movement, or has too many gaps: nowhere does it follow the trial "
            "for half of the shorter one's length."
        )
    return found


def _evidence(ours: Array, theirs: Array) -> Array:
    """At each lag, the log-likelihood that the best rigid fit gains over no fit at all.

    The sums that Kabsch's fit needs are cross-correlations, in which a gap counts as zero.
    """
    from scipy.signal import fftconvolve

    def terms(path: Array) -> Array:
        seen = np.isfinite(path).all(axis=1, keepdims=True)
        path = np.where(seen, path, 0.0)
        path = seen * (path - path.sum(axis=0) / max(seen.sum(), 1))
        return np.column_stack([seen, path, (path**2).sum(axis=1)])

    a, b = terms(ours), terms(theirs)
    sums = fftconvolve(a[:, :, None], b[::-1, None, :], axes=0)
    count = sums[:, 0, 0].round()
    means = sums / np.maximum(count, 1)[:, None, None]
    mean_a, mean_b = means[:, 1:4, 0], means[:, 0, 1:4]
    spread_a = means[:, 4, 0] - (mean_a**2).sum(axis=1)
    spread_b = means[:, 0, 4] - (mean_b**2).sum(axis=1)
    # Mirror images match too, so that they can be refused as such.
    moment = means[:, 1:4, 1:4] - mean_a[:, :, None] * mean_b[:, None, :]
    left = spread_a + spread_b - 2 * np.linalg.svd(moment, compute_uv=False).sum(axis=1)
    least = max(SHORTEST / STEP - 1, LEAST_SHARE * min(a[:, 0].sum(), b[:, 0].sum()))
    usable = (count >= least) & (np.minimum(spread_a, spread_b) > LEAST_SPREAD**2)
    gain = np.where(usable, (spread_a + spread_b) / (np.maximum(left, 0) + NOISE**2), 1.0)
    return count * np.log(gain)


def _refined(
    time: Array, path: Array, its_time: Array, its_path: Array, start: float, pace: float
) -> _Match | None:
    """The reference's frames are held, and the trial's path slides under them."""
    from scipy.optimize import least_squares

    at, seen = start + pace * its_time, np.isfinite(path).all(axis=1)
    ours = sampled(at, time, path)
    used = np.flatnonzero(np.isfinite(ours + its_path).all(axis=1))
    if (count := len(used)) < 3:
        return None
    used = used[:: 1 + count // MOST_FRAMES]
    used = used[_without_strays(_residuals(ours[used], its_path[used], mirror=True))]
    middle, time, path = its_time[used].mean(), time[seen], path[seen]

    def residuals(values: Array) -> Array:
        at = values[0] + values[1] * (its_time[used] - middle)
        ours = np.column_stack([np.interp(at, time, axis) for axis in path.T])
        return _residuals(ours, its_path[used], mirror=True).ravel()

    drift = MOST_DRIFT if np.ptp(its_time[used]) >= BRIEF else BRIEF_DRIFT
    bounds = [-np.inf, 1 - drift], [np.inf, 1 + drift]
    guess = [start + pace * middle, pace if drift == MOST_DRIFT else 1.0]
    fit = least_squares(residuals, guess, bounds=bounds, x_scale="jac")
    gain = 2 * _spread(its_path[used]) ** 2 / ((fit.fun**2).sum() / len(used) + NOISE**2)
    return _Match(count * np.log(gain), float(fit.x[0] - fit.x[1] * middle), float(fit.x[1]))


def _both(ours: Array, theirs: Array) -> tuple[Array, Array]:
    seen = np.isfinite(ours + theirs).all(axis=1)
    return ours[seen], theirs[seen]


def _rotation(moment: Array, mirror: bool = False) -> Array:
    """Kabsch's: it turns b onto a, from the sum of a bᵀ. With `mirror` it may also reflect."""
    left, _, right = np.linalg.svd(moment)
    if not mirror:
        left[:, 2] *= np.linalg.det(left @ right)
    return left @ right


def _residuals(ours: Array, theirs: Array, mirror: bool = False) -> Array:
    ours, theirs = ours - ours.mean(axis=0), theirs - theirs.mean(axis=0)
    return ours - theirs @ _rotation(ours.T @ theirs, mirror).T


def _without_strays(residuals: Array) -> Array:
    """The rows that are kept."""
    return np.argsort((residuals**2).sum(axis=1))[: ceil((1 - STRAYS) * len(residuals))]


def _misfit(residuals: Array) -> float:
    return _rms(residuals[_without_strays(residuals)])


def _rms(rows: Array) -> float:
    return float(np.sqrt((rows**2).sum(axis=1).mean()))


def _spread(path: Array) -> float:
    return float(np.sqrt(path.var(axis=0).sum()))
