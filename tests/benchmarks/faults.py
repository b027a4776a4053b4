"""The fault campaign: seeded runs on both benches, judged by the simulators' own physics.

`python -m tests.benchmarks.faults [RUNS [FIRST_SEED]]`
"""

import logging
import os
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor

from tests.campaign.run import Plan, play

RUNS, MOST_FALSE_STOPS = 1000, 0.01


def summary(title, outcomes):
    def worst(name):
        return max(outcome.figures[name] for outcome in outcomes)

    unsafe, stops = (sum(bool(getattr(o, n)) for o in outcomes) for n in ("unsafe", "stop"))
    print(
        f"{title:28}{len(outcomes):6}{unsafe:7}{stops:7}{1000 * worst('speed'):7.0f}"
        f"{worst('force'):7.1f}{worst('range'):7.1f}{1000 * worst('late'):7.0f}"
    )


def main(runs=RUNS, first=0):
    logging.disable(logging.WARNING)  # every stop would be logged
    groups = defaultdict(list)
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for outcome in pool.map(play, map(Plan.drawn, range(first, first + runs))):
            plan = outcome.plan
            for title in ("all", f"bench: {plan.bench}", f"fault: {plan.fault}"):
                groups[title].append(outcome)
            if outcome.unsafe or (plan.fault == "none" and outcome.stop):
                print(outcome, flush=True)
    print("SIMULATED. The worst: mm/s driven, N while driving, ° past the range, ms to let go")
    print(f"{'':28}  runs unsafe  stops   mm/s      N      °     ms")
    for title, outcomes in sorted(groups.items()):
        summary(title, outcomes)
    calm = groups["fault: none"]
    too_many = sum(bool(outcome.stop) for outcome in calm) >= MOST_FALSE_STOPS * max(len(calm), 1)
    return int(too_many or any(outcome.unsafe for outcome in groups["all"]))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
