"""What each controller does to exchanged energy, by the simulated machine's own physics.

Each of the ten recorded people wears a build of their own, and repeats each of their tasks. The
recordings are in BRACHIA_TEST_DATA.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from brachia.analysis import summarise
from brachia.estimation import fit_swivel
from brachia.motion import read_landmarks
from brachia_devices.exoskeleton.build import Build
from tests.conftest import DATA
from tests.machines import MachineDriver, worn
from tests.tuning import tuned_options

PEOPLE, TASKS = range(1, 11), ("forward", "across", "drink")
FEEDBACK, SWIVEL = "force feedback", "swivel support"
PACES = (1.0, 0.8, 0.65, 0.5)


def recording(person, task, repetition):
    return read_landmarks(DATA / "reaching" / f"ADL{person:03}_{task}_right_{repetition}.csv")


def savings(person):
    """Joules for each task and condition, and the shaking of a stiff wearer without and with."""
    build, calibration = Build.numbered(person), [recording(person, task, 1) for task in TASKS]
    kims, ours = (fit_swivel(calibration, method) for method in ("criterion", "personal"))
    tuning = tuned_options(MachineDriver(build))
    conditions = {
        "Transparent": ("transparent", {}),
        "Swivel support, Kim's criterion": (SWIVEL, {"swivel_model": kims}),
        "Swivel support, personal model": (SWIVEL, {"swivel_model": ours}),
        "Force feedback": (FEEDBACK, {}),
        "Force feedback, tuned": (FEEDBACK, tuning),
        "Tuned, with personal swivel support": (
            [FEEDBACK, SWIVEL],
            tuning | {"swivel_model": ours},
        ),
    }
    joules = {title: [] for title in conditions}
    for task in TASKS:
        movement = recording(person, task, 2)
        for pace in PACES:  # the quickest at which no condition passes a safety limit
            runs = []
            for help, options in conditions.values():
                runs.append(worn(movement, build, help, seed=person, pace=pace, options=options))
                if runs[-1][3]:
                    break
            else:
                break
        else:
            sys.exit(f"Person {person}, {task}: {runs[-1][3]}")
        for title, run in zip(conditions, runs, strict=True):
            joules[title].append(run[0])
    stiff = recording(person, TASKS[person % len(TASKS)], 2)
    runs = [worn(stiff, build, help, "stiff", person) for help in ("transparent", FEEDBACK)]
    return joules, [np.nan if stop else shaking for _, shaking, _, stop in runs]


def main():
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        people, shaking = zip(*pool.map(savings, PEOPLE), strict=True)
    alone = np.array([each["Transparent"] for each in people])
    print("SIMULATED: joules; per cent saved, its 95 % interval over people, its least and most")
    for title in people[0]:
        joules = np.array([each[title] for each in people])
        saved = 100 * (1 - joules / alone)
        mean = summarise(saved.mean(axis=1))
        print(
            f"{title:38}{joules.mean():6.2f}{mean.mean:7.1f} ({mean.low:.1f} to {mean.high:.1f})"
            f"{saved.min():7.1f}{saved.max():7.1f}"
        )
    print("Five times as stiff, N RMS above 4 Hz; NaN where a limit stopped it")
    for title, newtons in zip(("transparent", FEEDBACK), np.transpose(shaking), strict=True):
        print(f"{title:16}", np.round(newtons, 2))


if __name__ == "__main__":
    main()
