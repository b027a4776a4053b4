"""Mihelj's method beside SwivelTracker, on signals simulated from recorded arm movements.

python -m tests.benchmarks.tracking [FOLDER of landmark CSVs]
"""

import argparse
import time
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from brachia.estimation import MiheljTracker, SwivelTracker
from brachia.geometry import wrap
from brachia.kinematics import Posture
from tests.conftest import DATA
from tests.estimation.signals import DISTANCES, made_rigid, read_smoothed, rms, sense

SPEEDS = (0.25, 0.5, 1.0, 2.0)
FAULTS = {
    "None": {},
    "Strap turned 5° about the arm": {"turn": np.radians(5)},
    "Strap turned 10°": {"turn": np.radians(10)},
    "Strap 20 mm down the arm": {"slide": 0.02},
    "Offsets of 30 mg": {"offset": 0.03},
    "Shoulder moves, and its position is measured": {"shoulder": "followed"},
    "Shoulder moves, and is taken as fixed": {"shoulder": "assumed"},
}


def ours(signals):
    return SwivelTracker(signals.arm, DISTANCES).update(*signals.samples).swivel


def mihelj(signals, sensors=2):
    tracker = MiheljTracker(signals.arm, DISTANCES[:sensors])
    samples = zip(signals.time, signals.wrist, signals.along[:, :sensors], strict=True)
    return np.array([tracker.update(*sample) for sample in samples])


def simulate(movements, **conditions):
    rng = np.random.default_rng(0)
    return [sense(movement, rng, **conditions) for movement in movements]


def score(trials, method):
    return f"{rms(np.concatenate([each.errors(method(each)) for each in trials])):.1f}°"


def joint_errors(movement, signals):
    """Degrees, in clinical angles, for a hand that holds a handle in line with the forearm."""
    forearm = movement.elbow - movement.wrist
    hinge = np.cross(movement.elbow - movement.shoulder, -forearm)
    hand = np.stack([hinge, np.cross(forearm, hinge), forearm], axis=-1)
    hand = Rotation.from_matrix(hand / np.linalg.norm(hand, axis=1, keepdims=True)).as_matrix()
    truth = Posture.from_points(
        movement.shoulder, movement.elbow, movement.wrist, hand, movement.side
    )
    tracker, angles = SwivelTracker(signals.arm, DISTANCES), []
    for i, sample in enumerate(zip(*signals.samples, strict=True)):
        tracker.update(*sample)
        angles.append(tracker.angles(signals.wrist[i], hand[i]))
    pose = signals.arm.forward(angles)
    found = Posture.from_pose(pose, movement.side)
    return np.degrees(wrap(found.clinical_angles() - truth.clinical_angles()))


def table(*header):
    print("\n| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def by_speed(movements):
    table("Speed", "Peak wrist speed", "Mihelj, one sensor", "Mihelj, two", "SwivelTracker")
    for speed in SPEEDS:
        trials = simulate(movements, speed=speed)
        velocities = (np.gradient(each.wrist, each.time, axis=0) for each in trials)
        peak = np.median([np.linalg.norm(v, axis=1).max() for v in velocities])
        scores = (score(trials, method) for method in (lambda s: mihelj(s, 1), mihelj, ours))
        row(f"×{speed:g}", f"{peak:.2f} m/s", *scores)


def by_fault(rigid, recorded):
    table("Fault", "Mihelj, two sensors", "SwivelTracker")
    for name, fault in FAULTS.items():
        trials = simulate(rigid, **fault)
        row(name, score(trials, mihelj), score(trials, ours))
    trials = simulate(recorded)
    row("Segment lengths vary as recorded", score(trials, mihelj), score(trials, ours))


def by_joint(paths, **arms):
    table(
        "Arm",
        "Flexion",
        "Abduction",
        "Rotation",
        "Elbow",
        "Pronation",
        "Wrist flexion",
        "Deviation",
    )
    notes = []
    for name, movements in arms.items():
        trials = simulate(movements)
        estimates = [SwivelTracker(s.arm, DISTANCES).update(*s.samples) for s in trials]
        swivels = [estimate.swivel for estimate in estimates]
        joints = np.concatenate(list(map(joint_errors, movements, trials)))
        row(name, *(f"{rms(errors):.1f}°" for errors in joints.T))
        errors = [s.errors(swivel) for s, swivel in zip(trials, swivels, strict=True)]
        each, every = np.array(list(map(rms, errors))), np.abs(np.concatenate(errors))
        doubt = np.degrees(np.concatenate([estimate.uncertainty for estimate in estimates]))
        people = {}
        for path, trial in zip(paths, errors, strict=True):
            people.setdefault(path.stem.split("_")[0], []).extend(trial)
        notes += [
            f"{name}: {(each <= 2).sum()} of {len(each)} recordings within 2°; the worst is "
            f"{each.max():.1f}° ({paths[each.argmax()].stem}); the largest error is "
            f"{np.nanmax(every):.0f}°; {np.mean((every < 2 * doubt)[np.isfinite(every)]):.0%} of "
            "errors are within 2σ.",
            "  " + ", ".join(f"{who} {rms(theirs):.1f}°" for who, theirs in people.items()),
        ]
    print("", *notes, sep="\n")


def cost(signals):
    tracker, durations = SwivelTracker(signals.arm, DISTANCES), []
    for sample in zip(*signals.samples, strict=True):
        start = time.perf_counter()
        tracker.update(*sample)
        durations.append(time.perf_counter() - start)
    median, slow = np.percentile(durations, [50, 99]) * 1e6
    print(f"\nOne update: median {median:.0f} µs, 99th percentile {slow:.0f} µs")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=DATA / "reaching")
    folder = parser.parse_args().folder
    if len(paths := sorted(folder.glob("*.csv"))) < 2:
        parser.error(f"{folder} holds fewer than two landmark CSVs.")
    recorded = [read_smoothed(path) for path in paths]
    rigid = [made_rigid(movement) for movement in recorded]
    print(f"Simulated from {len(paths)} recordings; 3 mg noise, ±10 mg offsets; RMS errors.")
    by_speed(rigid)
    by_fault(rigid, recorded)
    by_joint(paths, Rigid=rigid, Recorded=recorded)
    cost(simulate(rigid[:1])[0])


if __name__ == "__main__":
    main()
