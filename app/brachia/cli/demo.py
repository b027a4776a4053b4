"""`brachia demo`"""

import argparse
import json
import logging
from pathlib import Path
from typing import Any

from brachia.cli.options import seed
from brachia.cli.output import print_table, say


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("demo", help="run and store a short study on the simulators")
    parser.add_argument("--wearer", type=Path, metavar="FILE", help="a landmark CSV to follow")
    parser.add_argument("--realtime", action="store_true", help="run by the wall clock")
    parser.add_argument("--seed", type=seed, default=0, metavar="N", help="default: 0")
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.records.store import Store
    from brachia.sessions.demo import DemoRow, run_demo

    # The reason for a stop comes in the error, so the workstation's log would only say it twice.
    logging.getLogger("brachia.sessions").addHandler(logging.NullHandler())
    store = Store(arguments.data)
    rows = run_demo(store, arguments.wearer, arguments.realtime, arguments.seed, say)
    if arguments.json:
        sets = [
            {
                "name": r.swivel.name,
                "with_support_j": r.swivel.with_support,
                "without_support_j": r.swivel.without_support,
                "with_force_feedback_j": r.with_feedback,
            }
            for r in rows
        ]
        print(json.dumps({"simulated": True, "sets": sets}))
    else:
        print("SIMULATED energy exchanged between wearer and exoskeleton (mean and SD)")
        print_table([list(DemoRow.HEADINGS), *(row.cells() for row in rows)])
    say(f"The trials are stored in {store.folder}")
    return 0
