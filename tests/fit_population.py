"""Fit the shipped swivel model to other people's reaching: `python -m tests.fit_population`."""

import argparse
import json
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

import brachia_resources
from brachia.estimation.posture_fit import POPULATION_FILE, Frames, fit_population
from brachia.motion import read_landmarks
from tests.conftest import DATA

CREDIT = (
    "Fitted by `python -m tests.fit_population` to the right arms of {} healthy adults in the "
    "UE-ADL database (Mia Huang, San Francisco State University, 2021, MIT licence; "
    "github.com/MiaH-kin/UE_ADLdatabase). It holds none of the recordings."
)


def people(data, side="right"):
    return sorted(path.name.split("_")[0] for path in data.glob(f"reaching/*_drink_{side}_1.csv"))


@cache
def recording(data, name):
    """With the hand's rotation, where the data has it."""
    arm = read_landmarks(data / "reaching" / name, name.split("_")[2])
    if not (path := data / "hand-rotation" / name).exists():
        return arm
    quaternions = np.genfromtxt(path, delimiter=",", skip_header=1)[:, 1:]
    seen, hand = np.isfinite(quaternions).all(axis=1), np.full((len(arm), 3, 3), np.nan)
    hand[seen] = Rotation.from_quat(quaternions[seen]).as_matrix()
    return replace(arm, hand_rotation=hand)


@cache
def frames(data, person):
    names = sorted(path.name for path in data.glob(f"reaching/{person}_*_right_*.csv"))
    return Frames.of([recording(data, name) for name in names])


@cache
def population(data, without=None):
    return fit_population([frames(data, each) for each in people(data) if each != without])


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of real recordings")
    data = parser.parse_args(arguments).data
    if not (people(data) and (data / "hand-rotation").is_dir()):
        parser.error(f"{data} lacks reaching/ or hand-rotation/. Give --data.")
    stored = {"credit": CREDIT.format(len(people(data))), "model": asdict(population(data))}
    path = Path(brachia_resources.__file__).with_name(POPULATION_FILE)
    text = json.dumps(stored).replace("], [", "],\n[").replace(', "', ',\n"')
    path.write_text(text + "\n", encoding="utf-8")
    print(f"Wrote {path}")


if __name__ == "__main__":
    main()
