"""Mean swivel error of every predictor on real people: `python -m tests.benchmarks.swivel`."""

import argparse
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from brachia.errors import InputError
from brachia.estimation import SwivelModel, fit_swivel
from brachia.estimation.criterion import at_search_limit
from brachia.estimation.posture_fit import Frames, circular_median, fit_person
from brachia.estimation.swivel_model import USUAL_HEAD
from brachia.estimation.validation import mean_error
from brachia.geometry import wrap
from brachia.kinematics.clinical import NORMAL_RANGES, seven_joint_limits
from brachia.motion import propose_mapping, read_markers
from tests.conftest import DATA
from tests.fit_population import people, population, recording

TASKS = ("forward", "across", "drink")
KIMS = ("Constant", "Criterion, typical", "Criterion, fitted")
BANDS = (0.6, 0.75, 0.9)


def trials(data, person, tasks, repetitions, side="right"):
    names = [f"{person}_{task}_{side}_{number}.csv" for task in tasks for number in repetitions]
    return tuple(recording(data, name) for name in names)


def other_than(task):
    return tuple(other for other in TASKS if other != task)


def predicted(model, recordings):
    return np.concatenate([model.predict_recording(recording) for recording in recordings])


def swivels(recordings):
    return np.concatenate([recording.swivel for recording in recordings])


def cases(data, person):
    """For each row of the tables, pairs of what the person is fitted on and scored on."""
    first, later = trials(data, person, TASKS, (1,)), trials(data, person, TASKS, (2, 3))
    comb = trials(data, person, ("comb",), (1,))
    found = {
        "No calibration": [((), first + later + comb)],
        "Calibrated tasks": [(first, later)],
        "A task left out": [
            (trials(data, person, other_than(task), (1,)), trials(data, person, (task,), (2, 3)))
            for task in TASKS
        ],
        "Combing, left out": [(first, comb)],
    }
    if person in people(data, "left"):
        one, two = (trials(data, person, ("drink",), (number,), "left") for number in (1, 2))
        found |= {"Left arm, no calibration": [((), one + two)], "Left arm, drinking": [(one, two)]}
    return found


@cache
def stranger(data, person, fitted, scored):
    """`fit_swivel`, or with nothing to fit `population_swivel`, had this person never been seen."""
    others = population(data, without=person)
    if fitted:
        fit = fit_person(others, Frames.of(fitted))
    else:
        upper_arm, forearm = Frames.of(scored).lengths
        fit = replace(others, upper_arm=upper_arm, forearm=forearm)
    return SwivelModel(scored[0].side, USUAL_HEAD, personal=fit)


def our_errors(data, person, fitted, scored):
    """Degrees, without the hand's rotation and with it."""
    model = stranger(data, person, fitted, scored)
    without = np.concatenate([model.predict(r.shoulder, r.wrist) for r in scored])
    return [np.degrees(mean_error(x, swivels(scored))) for x in (without, predicted(model, scored))]


def kims_errors(fitted, scored):
    guesses = [np.nan, predicted(SwivelModel(scored[0].side, USUAL_HEAD), scored), np.nan]
    if fitted:
        known = swivels(fitted)
        guesses[0] = circular_median(known[np.isfinite(known)])
        guesses[2] = predicted(fit_swivel(fitted, "criterion"), scored)
    return [
        np.nan if np.isnan(guess).all() else np.degrees(mean_error(guess, swivels(scored)))
        for guess in guesses
    ]


def scores(data, with_kims=True):
    """By case, a row for each person, who counts once however long the trials."""
    found = {}
    for person in people(data):
        for title, pairs in cases(data, person).items():
            errors = [
                (kims_errors(*pair) if with_kims else []) + our_errors(data, person, *pair)
                for pair in pairs
            ]
            found.setdefault(title, []).append(np.mean(errors, axis=0))
    return {title: np.array(rows) for title, rows in found.items()}


def predictor_table(data):
    rows = [("Case", "People", *KIMS, "Brachia", "With the hand's rotation")]
    for title, errors in scores(data).items():
        cells = [f"{each.mean():.1f}° ({each.max():.1f}°)" for each in errors.T]
        cells = ["" if "nan" in cell else cell for cell in cells]
        rows.append((title, len(errors), *cells[:-1], "" if "Left" in title else cells[-1]))
    return rows


def by_confidence(data, titles):
    """The share of the frames in each band of confidence, and their error in degrees."""
    errors, confidences = [], []
    for person in people(data):
        for fitted, scored in (pair for title in titles for pair in cases(data, person)[title]):
            model = stranger(data, person, fitted, scored)
            for r in scored:
                swivel, confidence = model.predict_with_confidence(r.shoulder, r.wrist)
                errors.append(np.degrees(np.abs(wrap(swivel - r.swivel))))
                confidences.append(confidence)
    errors, bands = np.concatenate(errors), np.digitize(np.concatenate(confidences), BANDS)
    bands, errors = bands[np.isfinite(errors)], errors[np.isfinite(errors)]
    return [
        (np.mean(bands == band), errors[bands == band].mean() if band in bands else np.nan)
        for band in range(len(BANDS) + 1)
    ]


def confidence_table(data):
    rows = [("Confidence", "Below 0.6", "0.6 to 0.75", "0.75 to 0.9", "Above 0.9")]
    for titles in (("No calibration",), ("A task left out", "Combing, left out")):
        bands = by_confidence(data, titles)
        cells = [f"{error:.1f}° ({share:.0%})" if share else "" for share, error in bands]
        rows.append(("; ".join(titles), *cells))
    return rows


def wrist_offset_table(data):
    """The data has no door-knob exercise, so the offset is fitted to the cup's way up.

    It is scored on the way down, added to a model fitted on the person's other repetitions.
    """
    rows = [
        ("Person", "Added to", "Without", "With, normal wrist range", "With, the trial's range")
    ]
    for path in sorted(data.glob("marker-clusters/*_static.csv")):
        person = path.name.split("_")[0]
        static, trial = read_markers(path), read_markers(path.with_name(f"{person}DR1.csv"))
        # The lab's own axes, which the other repetitions are in.
        mapping = replace(propose_mapping(trial, static, "right").mapping, facing="+y")
        drink = mapping.apply(trial, static)
        top = int(np.nanargmax(drink.wrist[:, 2]))
        up, down = drink[:top], drink[top:]
        angles = up.posture.model_angles()[:, 4:]
        used = np.column_stack([np.nanmin(angles, axis=0), np.nanmax(angles, axis=0)])
        for method in ("criterion", "personal"):
            model = fit_swivel(trials(data, person, TASKS, (2, 3)), method)
            cells = [error_on(model, replace(down, hand_rotation=None))]
            for limits in (seven_joint_limits(NORMAL_RANGES)[4:], used):
                try:
                    cells.append(error_on(model.with_wrist_offset(up, limits), down))
                except InputError as error:
                    print(f"{person}, {method}: {error}", file=sys.stderr)
                    cells.append("refused")
            rows.append((person, method, *cells))
    return rows


def error_on(model, recording):
    return f"{np.degrees(mean_error(model.predict_recording(recording), recording.swivel)):.1f}°"


def print_table(title, rows):
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    print(f"{title}\n")
    for row in (rows[0], ["-" * width for width in widths], *rows[1:]):
        print("|", " | ".join(f"{c!s:{w}}" for c, w in zip(row, widths, strict=True)), "|")
    print()


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of real recordings")
    data = parser.parse_args(arguments).data
    if not (everyone := people(data)):
        parser.error(f"{data} has no reaching trials. Give --data, or set BRACHIA_TEST_DATA.")
    print_table("Mean swivel error (worst person)", predictor_table(data))
    fits = [fit_swivel(trials(data, person, TASKS, (1,)), "criterion") for person in everyone]
    stuck = sum(at_search_limit(fit.head_offset) for fit in fits)
    print(f"The fitted head offset is at the edge of its search for {stuck} of {len(fits)}.\n")
    print_table("Error from position alone (share of frames)", confidence_table(data))
    print_table("Kim's wrist-orientation offset, on drinking", wrist_offset_table(data))


if __name__ == "__main__":
    main()
