"""What tuning adds to force feedback, on simulated builds worn by real recordings."""

import sys

import numpy as np

from brachia.motion import read_landmarks
from brachia_devices.exoskeleton.build import Build
from tests.conftest import DATA
from tests.machines import MachineDriver, worn
from tests.tuning import tuned_options

BUILDS = (1, 2, 3, 4)
RECORDINGS = ("ADL001_forward_right_1", "ADL004_across_right_1", "ADL005_forward_right_2")


def main():
    if not (DATA / "reaching").is_dir():
        return print("Skipped: BRACHIA_TEST_DATA has no recordings.")
    print("Simulated. Untuned and tuned: the saving, a stiff wearer's N RMS above 4 Hz, and alarms")
    rows = []
    for number in BUILDS:
        build = Build.numbered(number)
        both = {}, tuned_options(MachineDriver(build))
        print(f"Build {number}: friction {build.friction:.2f} N·m, {both[1]}")
        for name in RECORDINGS:
            recording = read_landmarks(DATA / "reaching" / f"{name}.csv")
            alone, row = worn(recording, build, "transparent")[0], []
            for options in both:
                usual, stiff = (
                    worn(recording, build, "force feedback", condition, options=options)
                    for condition in ("healthy", "stiff")
                )
                alarms = (
                    stop or each.loop.snapshot().refusals for *_, each, stop in (usual, stiff)
                )
                row.append((1 - usual[0] / alone, stiff[1], sum(map(bool, alarms))))
            rows.append(np.transpose(row).ravel())
            print(" ", name, rows[-1].round(2), flush=True)
    for each in (np.mean, np.min, np.max):
        print(each.__name__, each(rows, axis=0).round(2))
    return None


if __name__ == "__main__":
    sys.exit(main())
