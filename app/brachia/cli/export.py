"""`brachia export`"""

import argparse
from pathlib import Path
from typing import Any

from brachia.cli.output import say, show_progress


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("export", help="write trials as CSV, for OpenSim, or as BIDS")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="nothing in it is replaced")
    parser.add_argument(
        "--format", choices=("csv", "opensim", "bids"), default="csv", help="default: csv"
    )
    parser.add_argument(
        "--personal",
        action="store_true",
        help="add names, births, ages, sexes, dominant hands, heights, masses, notes, diagnoses, "
        "onsets, precautions and clinical scores",
    )
    only = parser.add_argument_group("choosing trials", "Each may be repeated. The default is all.")
    only.add_argument(
        "--trial", action="append", default=[], type=int, metavar="ID", help="a trial"
    )
    only.add_argument("--subject", action="append", default=[], metavar="CODE", help="a subject's")
    only.add_argument("--study", action="append", default=[], metavar="NAME", help="a study's")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.export import choose_trials, export
    from brachia.records.store import Store

    store = Store(arguments.data)
    trials = choose_trials(store, arguments.trial, arguments.subject, arguments.study)
    with show_progress("Exporting") as progress:
        done = export(
            store, trials, arguments.format, arguments.folder, arguments.personal, progress
        )
    for line in done.describe():
        say(line)
    return 1 if done.unreadable or done.damaged else 0
