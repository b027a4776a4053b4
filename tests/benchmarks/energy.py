"""What swivel support does to exchanged energy on the simulated exoskeleton, over eight people.

Each simulated person has habits of their own, and plays the demo's study.
"""

from tempfile import TemporaryDirectory

from brachia.analysis import study_table
from brachia.records.store import Store
from brachia.sessions.demo import run_demo

PEOPLE = 8


def main():
    values = []
    for seed in range(PEOPLE):
        with TemporaryDirectory() as folder:
            for row in run_demo(Store(folder), None, False, seed, lambda message: None):
                values += [(str(seed), row.name, True, joules) for joules in row.with_support]
                values += [(str(seed), row.name, False, joules) for joules in row.without_support]
    print("SIMULATED: joules without support, with it, and the saving with its 95 % interval")
    for row in study_table(values):
        saving = row.saving
        print(
            f"{row.name:16}{row.without_support.mean:6.2f}{row.with_support.mean:6.2f}"
            f"{saving.mean:7.2f} ({saving.low:.2f} to {saving.high:.2f}){row.improvement:7.1f} %"
        )


if __name__ == "__main__":
    main()
