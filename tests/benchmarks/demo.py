"""How many times faster `brachia demo` runs than the time that it simulates."""

import json
import subprocess
import sys
import time
from tempfile import TemporaryDirectory

BRACHIA = [sys.executable, "-m", "brachia"]


def once():
    """The seconds of its stored trials, and those of the whole command, calibration included."""
    with TemporaryDirectory() as folder:
        began = time.perf_counter()
        subprocess.run([*BRACHIA, "demo", "--data", folder], check=True, capture_output=True)
        took = time.perf_counter() - began
        listing = subprocess.check_output([*BRACHIA, "trials", "--json", "--data", folder])
    return sum(trial["seconds"] for trial in json.loads(listing)), took


def main(runs=3):
    subprocess.run([*BRACHIA, "compile"], check=True, capture_output=True)
    results = sorted((once() for _ in range(runs)), key=lambda result: result[1])
    simulated, took = results[runs // 2]
    print(f"{simulated:.0f} s of trials in {took:.1f} s: {simulated / took:.1f} times real time")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
