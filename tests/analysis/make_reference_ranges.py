"""Remake the reference ranges: python -m tests.analysis.make_reference_ranges DATA_FOLDER"""

import json
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

import brachia_resources
from brachia.analysis import MEASURES, drinking_task, measure_reach, split_reaches
from brachia.analysis.drinking import DRINK_MEASURES, drink_values
from brachia.analysis.reference_ranges import RESOURCE
from brachia.motion import read_landmarks

CREDIT = "UE-ADL database, Mia Huang, San Francisco State University, 2021 (MIT licence)"
# These mean something else where there is a cue and a target, as in every exercise.
CUED = {"posture_speed", "initial_direction_error"}


def outward_reach(arm):
    """Measured as an imported one is. The first long one, since a hand may first just shift."""
    parts = split_reaches(arm.time, arm.wrist)
    lengths = [np.linalg.norm(arm.wrist[part][-1] - arm.wrist[part][0]) for part in parts]
    at = next(n for n, length in enumerate(lengths) if length > max(lengths) / 2)
    out = arm[parts[at]]
    return vars(measure_reach(out.time, out.wrist, chest=out.chest)) | {"length": lengths[at]}


def drink(arm):
    found = drinking_task(arm)
    home, cup = arm.wrist[np.searchsorted(arm.time, found.phases["reach"])]
    return drink_values(found) | {"length": np.linalg.norm(cup - home)}


def summary(files, measure, keys, conditions):
    by_person = defaultdict(list)
    for path in files:
        by_person[path.name.partition("_")[0]].append(measure(read_landmarks(path)))

    def means(key):
        each = ([one[key] for one in own if np.isfinite(one[key])] for own in by_person.values())
        return [np.mean(values) for values in each if values]

    def spread(values):
        figures = (float(f"{figure:.4g}") for figure in np.percentile(values, [0, 50, 100]))
        return dict(zip(("lowest", "median", "highest"), figures, strict=True), people=len(values))

    lengths = 1000 * np.round(means("length"), 2)
    return {
        "conditions": conditions.format(f"{lengths.min():.0f}–{lengths.max():.0f} mm"),
        "recordings": len(files),
        "measures": {key: spread(means(key)) for key in keys if means(key)},
    }


def reference_ranges(data):
    def files(*tasks):
        return sorted(path for task in tasks for path in data.glob(f"reaching/*_{task}_*.csv"))

    keys = [key for key in MEASURES if key not in CUED]
    reaches, drinks = "in free reaches of {} at a table", "drinking with a reach of {}"
    return {
        "credit": CREDIT,
        "reaching": summary(files("forward", "across"), outward_reach, keys, reaches),
        "drinking": summary(files("drink"), drink, DRINK_MEASURES, drinks),
    }


if __name__ == "__main__":
    text = json.dumps(reference_ranges(Path(sys.argv[1])), indent=1, ensure_ascii=False)
    Path(brachia_resources.__file__).with_name(RESOURCE).write_text(text + "\n", "utf-8")
