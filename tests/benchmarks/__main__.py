"""Run every benchmark, or those named, each in a process of its own."""

import subprocess
import sys
from pathlib import Path

NAMES = sorted(path.stem for path in Path(__file__).parent.glob("[!_]*.py"))


def main(names):
    if unknown := set(names) - set(NAMES):
        return f"There is no benchmark {min(unknown)}. Choose from: {', '.join(NAMES)}."
    failed = []
    for name in names or NAMES:
        print(f"\n== {name}", flush=True)
        if subprocess.call([sys.executable, "-X", "faulthandler", "-m", f"{__package__}.{name}"]):
            failed.append(name)
    return f"Failed: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
