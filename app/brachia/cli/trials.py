"""`brachia trials`"""

import argparse
import json
from typing import Any

from brachia.cli.output import print_table, say

KEYS = (
    *("id", "status", "seconds", "simulated", "subject", "started", "task", "mode", "bench"),
    *("reason", "lost_samples"),
)


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("trials", help="list the stored trials")
    parser.add_argument("--json", action="store_true", help="print the list as JSON")
    parser.add_argument("--all", action="store_true", help="also list those that are set aside")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.records.store import Store

    trials = Store(arguments.data).trials(aside=arguments.all)
    if arguments.json:
        listed = [
            {key: getattr(trial, key) for key in KEYS}
            | {"energy_j": trial.energy, "guided_speed_m_per_s": trial.guided_speed}
            | ({"set_aside": trial.aside} if arguments.all else {})
            for trial in trials
        ]
        print(json.dumps(listed))
    elif trials:
        print_table([trials[0].HEADINGS, *(trial.cells() for trial in trials)])
    else:
        say("There are no trials yet. `brachia demo` records some.")
    return 0
