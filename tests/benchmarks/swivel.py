"""Mean swivel error of every predictor on real people: `python -m tests.benchmarks.swivel`."""

import argparse
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from brachia.errors import InputError
from brachia.estimation import fit_swivel
from brachia.estimation.criterion import at_search_limit
from brachia.estimation.personal import circular_median
from brachia.estimation.validation import mean_error
from brachia.geometry import wrap
from brachia.kinematics.clinical import NORMAL_RANGES, seven_joint_limits
from brachia.motion import propose_mapping, read_landmarks, read_markers
from tests.conftest import DATA

TYPICAL_OFFSET = (-0.12, 0.29)  # about the middle of Kim's Table 1
TASKS = ("forward", "across", "drink")
PREDICTORS = ("Constant", "Criterion, typical offset", "Criterion, fitted", "Personal")


@cache
def trials(data, person, tasks, repetitions, side="right"):
    names = [f"{person}_{task}_{side}_{number}.csv" for task in tasks for number in repetitions]
    return tuple(read_landmarks(data / "reaching" / name, side) for name in names)


def people(data, side="right"):
    return sorted(path.name.split("_")[0] for path in data.glob(f"reaching/*_drink_{side}_1.csv"))


def other_than(task):
    return tuple(other for other in TASKS if other != task)


def predicted(model, recordings):
    return np.concatenate([model.predict_recording(recording) for recording in recordings])


def swivels(recordings):
    return np.concatenate([recording.swivel for recording in recordings])


def score(fitted, scored):
    """Each predictor's error in degrees, and the personal model's mean confidence."""
    personal, known = fit_swivel(fitted), swivels(fitted)
    criterion = replace(personal, personal=None)
    models = (replace(criterion, head_offset=TYPICAL_OFFSET), criterion, personal)
    guesses = [circular_median(known[np.isfinite(known)]), *(predicted(m, scored) for m in models)]
    confidence = [personal.predict_with_confidence(r.shoulder, r.wrist, r.chest)[1] for r in scored]
    errors = [np.degrees(mean_error(guess, swivels(scored))) for guess in guesses]
    return np.array([*errors, np.nanmean(np.concatenate(confidence))])


def later_repetitions(data, person):
    return score(trials(data, person, TASKS, (1,)), trials(data, person, TASKS, (2, 3)))


def task_left_out(data, person):
    scores = [
        score(trials(data, person, other_than(task), (1,)), trials(data, person, (task,), (2, 3)))
        for task in TASKS
    ]
    return np.mean(scores, axis=0)


def combing(data, person):
    return score(trials(data, person, TASKS, (1,)), trials(data, person, ("comb",), (1,)))


def left_arm(data, person):
    return score(*(trials(data, person, ("drink",), (number,), "left") for number in (1, 2)))


def predictor_table(data):
    """A person counts once, however long the trials. The worst person is in brackets."""
    cases = (
        ("Later repetitions", later_repetitions, "right"),
        ("Task left out", task_left_out, "right"),
        ("Combing, left out", combing, "right"),
        ("Left arm, drinking", left_arm, "left"),
    )
    rows = [("Scored on", "People", *PREDICTORS, "Confidence")]
    for title, case, side in cases:
        if scores := [case(data, person) for person in people(data, side)]:
            *errors, confidence = np.transpose(scores)
            cells = [f"{each.mean():.1f}° ({each.max():.1f}°)" for each in errors]
            rows.append((title, len(scores), *cells, f"{confidence.mean():.2f}"))
    return rows


def confidence_table(data):
    """Whether the personal model knows when it is wrong, over all frames of tasks left out."""
    errors, confidences = [], []
    for person in people(data):
        for task in TASKS:
            model = fit_swivel(trials(data, person, other_than(task), (1,)))
            for r in trials(data, person, (task,), (2, 3)):
                swivel, confidence = model.predict_with_confidence(r.shoulder, r.wrist, r.chest)
                errors.append(np.degrees(np.abs(wrap(swivel - r.swivel))))
                confidences.append(confidence)
    errors, bands = np.concatenate(errors), np.digitize(np.concatenate(confidences), (0.1, 0.9))
    bands, errors = bands[np.isfinite(errors)], errors[np.isfinite(errors)]
    return [("Confidence", "Frames", "Error")] + [
        (title, f"{np.mean(bands == band):.0%}", f"{errors[bands == band].mean():.1f}°")
        for band, title in enumerate(("Below 0.1", "0.1 to 0.9", "Above 0.9"))
    ]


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
            cells = [error_on(model, down)]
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
    print_table("The personal model on a task left out, by confidence", confidence_table(data))
    print_table("Kim's wrist-orientation offset, on drinking", wrist_offset_table(data))


if __name__ == "__main__":
    main()
