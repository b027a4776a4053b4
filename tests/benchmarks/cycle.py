"""The processor time of one control cycle, on each simulated bench and in each kind of help.

The `realtime` benchmark gives the same by the wall clock, with the window drawing.
"""

import gc
from tempfile import TemporaryDirectory
from time import process_time, thread_time

import numpy as np

from brachia.control import Wearer
from brachia.sessions.demo import simulated_calibration
from tests.workstations import handle_bench, preview_everything, reaching, ready_workstation

CYCLES, RUNS = 20_000, 5
CASES = {
    "Exoskeleton, swivel support": (None, "swivel support"),
    "Exoskeleton, guided": (None, "guided"),
    "Handle and JR3, following the hand": (handle_bench(), "transparent"),
    "Handle and Net F/T, guided": (handle_bench(sensor="netft"), "guided"),
    "Handle on the stock server, guided": (handle_bench("stock"), "guided"),
}


def measure(calibration, choice, mode):
    """Microseconds: the median, the 99th percentile, and the recorder's thread for each cycle."""
    with (
        TemporaryDirectory() as folder,
        ready_workstation(calibration, choice=choice, folder=folder) as workstation,
    ):
        preview_everything(workstation)
        workstation.start(reaching(workstation, "V shape", rounds=100), mode)
        stage, loop, times = workstation.runtime.stage, workstation.runtime.loop, []
        gc.freeze()  # as the control process does
        elsewhere = process_time() - thread_time()
        for cycle in range(CYCLES):
            stage.step()
            began = thread_time()
            loop.tick(stage.now)
            times.append(thread_time() - began)
            if cycle % 25 == 0:
                assert loop.snapshot().play
        recorder = (process_time() - thread_time() - elsewhere) / CYCLES
    return 1e6 * np.array([*np.percentile(times, [50, 99]), recorder])


def main():
    calibration = simulated_calibration(Wearer())
    # Taken in turn, so that a slow spell of the machine falls on every case alike.
    runs = [[measure(calibration, *case) for case in CASES.values()] for _ in range(RUNS)]
    print(f"µs; the middle of {RUNS} runs, and their range")
    for title, figures in zip(CASES, np.swapaxes(runs, 0, 1), strict=True):
        (median, tail, recorder), tails = np.median(figures, axis=0), figures[:, 1]
        print(
            f"{title}: median {median:.0f}, 99th percentile {tail:.0f} "
            f"({tails.min():.0f}–{tails.max():.0f}); recorder {recorder:.0f}"
        )


if __name__ == "__main__":
    main()
