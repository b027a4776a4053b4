"""What the handle's felt mass and damping cost a simulated wearer, and whether it shakes."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
from scipy.signal import butter, sosfiltfilt

from brachia.benches.handle import bench, movement
from brachia.control import STEP
from brachia.sessions.unattended import await_trial
from brachia.signals.cues import Wander
from tests.handle_bench import handle_workstation, run, short_reach

# m/s. At the usual pace it is mostly the limit on the handle's speed that is felt.
MOVEMENTS = {"slow reach": 0.1, "usual reach": 0.35, "wandering": 0.08}
# kg and N·s/m. The last lies below what the settings allow, to show the margin.
FEELS = ((4, 20), (2, 10), (0.5, 2.5))


def felt(name, mass, damping, condition):
    """The physics' own joules at the grip, its force's RMS above 4 Hz, and any stop."""

    def admittance(handle, *arguments):
        changed = replace(handle, felt_mass=mass, felt_damping=damping)
        return movement.admittance(changed, *arguments)

    def wrench():
        force, torque = true_wrench()
        rows.append((*force, *torque, *robot.twist))
        return force, torque

    with (
        TemporaryDirectory() as folder,
        patch.object(bench, "admittance", admittance),
        handle_workstation(condition=condition, folder=Path(folder)) as both,
    ):
        (workstation, robot), rows = both, []
        intent, true_wrench = robot.person.intent, robot.person.wrench
        intent.condition = replace(intent.condition, speed=MOVEMENTS[name])
        if name == "wandering":
            workstation.start(short_reach(robot, (0.3, 0.0, 0.3)))
            workstation.cue(Wander())
            run(workstation, 1.5)
            robot.person.wrench = wrench
            run(workstation, 4)
        else:
            robot.person.wrench = wrench
            workstation.start(short_reach(robot, (0.1, 0.08, 0.08)))
            await_trial(workstation)
        stop = workstation.stop_reason
    wrenches, twists = np.split(np.array(rows), 2, axis=1)
    quick = sosfiltfilt(butter(2, 4, "high", fs=1 / STEP, output="sos"), wrenches[:, :3], axis=0)
    joules = STEP * np.abs((wrenches * twists).sum(axis=1)).sum()
    return joules, float(np.sqrt((quick**2).sum(axis=1).mean())), stop


def main():
    print("Simulated. kg, N·s/m, joules, saving, and a stiff wearer's N RMS above 4 Hz")
    for name in MOVEMENTS:
        first = None
        for feel in FEELS:
            joules, (_, shaking, stop) = felt(name, *feel, "healthy")[0], felt(name, *feel, "stiff")
            first = first or joules
            figures = f"{joules:.2f}", f"{1 - joules / first:.0%}", f"{shaking:.2f}"
            print(name, *feel, *figures, stop, sep="\t")


if __name__ == "__main__":
    main()
